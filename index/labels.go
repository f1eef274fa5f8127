package index

import (
	"math"
	"sort"
	"strings"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// maxPageSize bounds the items in a page that decoders accept.
const maxPageSize = 1 << 16

// A labelDirectory names two lists of pages: the labels by vertex, where a forgotten vertex has an
// empty one, and the living vertices in the byte order of their labels.
type labelDirectory struct {
	pageSize        int
	numbers, living int
	names           []store.ID // all but the last are full
	order           []orderPage
}

// An orderPage need not be full, so that a new label changes only the page that it falls in.
type orderPage struct {
	id  store.ID
	end temporal.Rank // the first rank of the next page
}

// firstRank returns the first rank in the page of the order at a position.
func (d labelDirectory) firstRank(position int) temporal.Rank {
	if position == 0 {
		return 0
	}
	return d.order[position-1].end
}

func (d labelDirectory) encode() []byte {
	var b wire.Buffer
	b.Count(0) // format 1 begins with the page size
	b.Count(d.pageSize)
	b.Count(d.numbers)
	b.Count(d.living)
	for _, id := range d.names {
		b.Uint(uint64(id))
	}
	for position, page := range d.order {
		b.Uint(uint64(page.id))
		b.Uint(uint64(page.end - d.firstRank(position)))
	}
	return b
}

func decodeLabelDirectory(r *wire.Reader) labelDirectory {
	pageSize := r.Uint()
	hasCounts := pageSize == 0 // in format 1 the pages of the order are full too
	if hasCounts {
		pageSize = r.Uint()
	}
	numbers, living := r.Uint(), r.Uint()
	if !r.Require(0 < pageSize && pageSize <= maxPageSize && living <= numbers && numbers <= min(pageSize*uint64(r.Left()), math.MaxInt32)) {
		return labelDirectory{}
	}
	d := labelDirectory{pageSize: int(pageSize), numbers: int(numbers), living: int(living)}
	for range (numbers + pageSize - 1) / pageSize {
		d.names = append(d.names, store.ID(r.Uint()))
	}
	for end := uint64(0); end < living && !r.Failed(); {
		id, most := store.ID(r.Uint()), min(pageSize, living-end)
		count := most
		if hasCounts {
			count = r.Uint()
		}
		r.Require(0 < count && count <= most)
		end += count
		d.order = append(d.order, orderPage{id, temporal.Rank(end)})
	}
	return d
}

// A namePage holds the labels of consecutive vertices end to end, which takes two allocations for all of them.
type namePage struct {
	text string
	ends []uint32 // with a 0 before the first
}

func (p namePage) at(i int) string { return p.text[p.ends[i]:p.ends[i+1]] }

func decodeNames(r *wire.Reader, n int) namePage {
	var text strings.Builder
	text.Grow(max(r.Left()-n, 0))
	ends := make([]uint32, n+1)
	for i := range n {
		text.Write(r.Bytes())
		ends[i+1] = uint32(text.Len())
	}
	return namePage{text.String(), ends}
}

func encodeOrder(order []vertex) []byte {
	var b wire.Buffer
	before := int64(0)
	for _, v := range order {
		b.Int(int64(v) - before)
		before = int64(v)
	}
	return b
}

func decodeOrder(r *wire.Reader, n, numbers int) []vertex {
	order := make([]vertex, n)
	v := int64(0)
	for i := range order {
		v += r.Int()
		r.Require(0 <= v && v < int64(numbers))
		order[i] = vertex(v)
	}
	return order
}

// Labels translates between vertices and labels, and reads only the pages that it needs.
// It is not safe for concurrent use.
type Labels struct {
	reader store.Reader
	dir    labelDirectory
	names  []namePage
	order  [][]vertex
}

// OpenLabels returns the labels of an index.
func OpenLabels(r store.Reader, root Root) (*Labels, error) {
	if root.Labels == 0 {
		return &Labels{reader: r}, nil
	}
	dir, err := store.Load(r, root.Labels, "the directory of labels", decodeLabelDirectory)
	if err != nil {
		return nil, err
	}
	return &Labels{reader: r, dir: dir, names: make([]namePage, len(dir.names)), order: make([][]vertex, len(dir.order))}, nil
}

// Living returns the number of vertices that have a label, so every rank is below it.
func (l *Labels) Living() int { return l.dir.living }

// Numbers returns how many vertex numbers have been given out. Those of forgotten vertices are not given out again.
func (l *Labels) Numbers() int { return l.dir.numbers }

// Label returns the label of v, which is empty if v has been forgotten.
func (l *Labels) Label(v temporal.Vertex) (label string, err error) {
	if int(v) >= l.dir.numbers {
		return "", store.Damaged("vertex %d has no label", v)
	}
	page, at := v/vertex(l.dir.pageSize), v%vertex(l.dir.pageSize)
	if l.names[page].ends == nil {
		n := min(l.dir.pageSize, l.dir.numbers-int(v-at))
		l.names[page], err = store.Load(l.reader, l.dir.names[page], "labels", func(r *wire.Reader) namePage { return decodeNames(r, n) })
		if err != nil {
			return "", err
		}
	}
	return l.names[page].at(int(at)), nil
}

// orderAt returns the vertices in the page of the order at a position.
func (l *Labels) orderAt(position int) (vertices []vertex, err error) {
	if l.order[position] == nil {
		page := l.dir.order[position]
		n := int(page.end - l.dir.firstRank(position))
		l.order[position], err = store.Load(l.reader, page.id, "the order of labels",
			func(r *wire.Reader) []vertex { return decodeOrder(r, n, l.dir.numbers) })
	}
	return l.order[position], err
}

// vertexRanked returns the vertex of a rank.
func (l *Labels) vertexRanked(rank temporal.Rank) (vertex, error) {
	position := sort.Search(len(l.dir.order), func(i int) bool { return l.dir.order[i].end > rank })
	vertices, err := l.orderAt(position)
	if err != nil {
		return 0, err
	}
	return vertices[rank-l.dir.firstRank(position)], nil
}

// LabelRanked returns the label of a rank.
func (l *Labels) LabelRanked(rank temporal.Rank) (string, error) {
	v, err := l.vertexRanked(rank)
	if err != nil {
		return "", err
	}
	return l.Label(v)
}

// search returns the rank of the first label that is not below the given one, and whether it is that one.
func (l *Labels) search(label string) (rank temporal.Rank, found bool, err error) {
	low, end := temporal.Rank(0), temporal.Rank(l.dir.living)
	for low < end {
		middle := low + (end-low)/2
		other, err := l.LabelRanked(middle)
		switch {
		case err != nil:
			return 0, false, err
		case other < label:
			low = middle + 1
		case other > label:
			end = middle
		default:
			return middle, true, nil
		}
	}
	return low, false, nil
}

// Lookup returns the vertex with the given label, if there is one.
func (l *Labels) Lookup(label string) (v temporal.Vertex, found bool, err error) {
	rank, found, err := l.search(label)
	if !found {
		return 0, false, err
	}
	v, err = l.vertexRanked(rank)
	return v, true, err
}

// Ranking returns the order of all labels.
func (l *Labels) Ranking() (temporal.Ranking, error) {
	const bytesPerVertex = 16 // here, and in the search that it serves
	if err := resources.RequireHeap("the vertices of the database", bytesPerVertex*int64(l.dir.numbers)); err != nil {
		return temporal.Ranking{}, err
	}
	r := temporal.Ranking{Vertices: make([]vertex, 0, l.dir.living), Ranks: make([]temporal.Rank, l.dir.numbers)}
	for position := range l.dir.order {
		vertices, err := l.orderAt(position)
		if err != nil {
			return temporal.Ranking{}, err
		}
		first := len(r.Vertices)
		r.Vertices = append(r.Vertices, vertices...)
		l.order[position] = r.Vertices[first:] // so that the order is held once
	}
	for rank, v := range r.Vertices {
		r.Ranks[v] = temporal.Rank(rank)
	}
	return r, nil
}
