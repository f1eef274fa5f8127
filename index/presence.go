package index

import (
	"slices"
	"sync"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/wire"
)

// A presenceDirectory names the pages that hold, for each vertex, the numbers of the segments that it is in.
// A page without any vertex is not stored.
type presenceDirectory struct {
	pageSize int
	pages    []store.ID
}

func (d presenceDirectory) encode() []byte {
	var b wire.Buffer
	b.Count(d.pageSize)
	b.Count(len(d.pages))
	for _, id := range d.pages {
		b.Uint(uint64(id))
	}
	return b
}

func decodePresenceDirectory(r *wire.Reader) presenceDirectory {
	pageSize := r.Uint()
	r.Require(0 < pageSize && pageSize <= maxPageSize)
	d := presenceDirectory{int(pageSize), make([]store.ID, r.Count())}
	for i := range d.pages {
		d.pages[i] = store.ID(r.Uint())
	}
	return d
}

// A presencePage has a set of segment numbers for each of its vertices. They stay encoded until one is needed.
type presencePage [][]byte

func (p presencePage) encode() []byte {
	var b wire.Buffer
	for _, set := range p {
		b.Bytes(set)
	}
	return b
}

func decodePresencePage(r *wire.Reader, size int) presencePage {
	page := make(presencePage, size)
	for i := range page {
		page[i] = r.Bytes()
	}
	return page
}

// appendSegments appends the runs of segment numbers of the vertex at a position. They must be below bound.
func (p presencePage) appendSegments(runs []numberRun, at int, bound uint32) ([]numberRun, error) {
	if len(p[at]) == 0 {
		return runs, nil
	}
	r := wire.NewReader(p[at])
	runs = appendRuns(runs, r, uint64(bound))
	if !r.Done() {
		return nil, store.Damaged("the presence of a vertex is malformed")
	}
	return runs, nil
}

// A presence tells which segments hold a vertex. It is safe for concurrent use.
type presence struct {
	reader  store.Reader
	dir     presenceDirectory // zero in format 1, where any segment may hold any vertex
	numbers uint32            // every segment number is below this

	mu     sync.Mutex
	recent [16]struct { // vertices that meet have mostly arrived together, so a few pages serve many questions
		id   store.ID
		page presencePage
	}
}

func openPresence(r store.Reader, root Root, segments directory) (p *presence, err error) {
	p = &presence{reader: r, numbers: segments.numbers()}
	if root.Presence == 0 {
		return p, nil
	}
	p.dir, err = store.Load(r, root.Presence, "the directory of presence", decodePresenceDirectory)
	return p, err
}

// page returns the page at a position, which the caller must not change.
func (p *presence) page(position int) (presencePage, error) {
	if position >= len(p.dir.pages) || p.dir.pages[position] == 0 {
		return make(presencePage, p.dir.pageSize), nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	id, slot := p.dir.pages[position], &p.recent[position%len(p.recent)]
	if slot.id == id {
		return slot.page, nil
	}
	page, err := store.Load(p.reader, id, "the presence of vertices", func(r *wire.Reader) presencePage { return decodePresencePage(r, p.dir.pageSize) })
	if err != nil {
		return nil, err
	}
	slot.id, slot.page = id, page
	return page, nil
}

// of returns the numbers of the segments that hold v.
func (p *presence) of(v vertex) ([]numberRun, error) {
	page, err := p.page(int(v) / p.dir.pageSize)
	if err != nil {
		return nil, err
	}
	return page.appendSegments(nil, int(v)%p.dir.pageSize, p.numbers)
}

// A segmentFilter says which segments are worth reading.
type segmentFilter func(entry) bool

func everySegment(entry) bool { return true }

// holdingAny chooses the segments that hold any of the vertices.
func (p *presence) holdingAny(vertices []vertex) (segmentFilter, error) {
	return p.holding(1, vertices)
}

// holdingPair chooses the segments that hold two of the vertices, which must be distinct, and so perhaps an edge between them.
func (p *presence) holdingPair(vertices []vertex) (segmentFilter, error) {
	return p.holding(2, vertices)
}

func (p *presence) holding(least int, vertices []vertex) (segmentFilter, error) {
	if p.dir.pageSize == 0 {
		return everySegment, nil
	}
	once, twice := roaring.New(), roaring.New()
	for _, v := range slices.Sorted(slices.Values(vertices)) {
		runs, err := p.of(v)
		if err != nil {
			return nil, err
		}
		segments := bitmapOf(runs)
		twice.Or(roaring.And(once, segments))
		once.Or(segments)
	}
	chosen := []*roaring.Bitmap{once, twice}[least-1]
	return func(e entry) bool { return chosen.Contains(e.number) }, nil
}
