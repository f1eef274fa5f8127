package query

import (
	"math"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A Filter selects plexes.
type Filter struct {
	Starts, Ends     temporal.Interval
	MinSize, MaxSize int
	MinSpan          int64
	Groups           []Group // a plex has a member in each
	Without          Group   // and none in this
}

// A Group is a set of vertices. The zero Group is empty.
type Group struct {
	bitmap   *roaring.Bitmap
	low, end vertex // most groups are one vertex, so this range rules out nearly all others
}

// GroupOf returns the Group of the given vertices.
func GroupOf(vertices ...temporal.Vertex) Group {
	if len(vertices) == 0 {
		return Group{}
	}
	return Group{roaring.BitmapOf(vertices...), slices.Min(vertices), slices.Max(vertices) + 1}
}

func (g Group) has(v vertex) bool { return v-g.low < g.end-g.low && g.bitmap.Contains(v) }

func (g Group) hasAny(vertices []vertex) bool {
	for _, v := range vertices {
		if g.has(v) {
			return true
		}
	}
	return false
}

func (g Group) vertices() []vertex {
	if g.bitmap == nil {
		return nil
	}
	return g.bitmap.ToArray()
}

// Everything returns a Filter that selects all plexes.
func Everything() Filter { return Filter{Starts: always, Ends: always, MaxSize: math.MaxInt} }

// Matches reports whether f selects p.
func (f *Filter) Matches(p temporal.Plex) bool {
	return f.matchesShape(p.Interval, len(p.Members)) && f.matchesMembers(p.Members)
}

func (f *Filter) matchesShape(span interval, size int) bool {
	return f.Starts.From <= span.From && span.From <= f.Starts.To && f.Ends.From <= span.To && span.To <= f.Ends.To &&
		f.MinSize <= size && size <= f.MaxSize && span.To-span.From >= f.MinSpan
}

func (f *Filter) matchesMembers(members []vertex) bool {
	for _, group := range f.Groups {
		if !group.hasAny(members) {
			return false
		}
	}
	return f.Without == Group{} || !f.Without.hasAny(members)
}

// AnyMembers reports whether f selects by times and sizes alone.
func (f *Filter) AnyMembers() bool { return len(f.Groups) == 0 && f.Without == Group{} }

// mayMatch reports whether f can select a plex that s covers.
func (f *Filter) mayMatch(s summary) bool {
	return f.Starts.Overlaps(s.starts) && f.Ends.Overlaps(interval{From: s.starts.From, To: s.lastEnd}) &&
		f.MinSize <= s.maxSize && s.minSize <= f.MaxSize && s.longest >= f.MinSpan
}

// matchesAll reports whether f selects every plex that s covers.
func (f *Filter) matchesAll(s summary) bool {
	return f.AnyMembers() && f.matchesShape(interval{From: s.starts.From, To: s.starts.From}, s.minSize) &&
		f.matchesShape(interval{From: s.starts.To, To: s.lastEnd}, s.maxSize)
}

// mayMatchChunk reports whether a chunk has a vertex of each group.
func (f *Filter) mayMatchChunk(e chunkEntry) (bool, error) {
	if len(f.Groups) == 0 {
		return true, nil
	}
	members, err := e.members()
	return err == nil && !slices.ContainsFunc(f.Groups, func(g Group) bool { return g == Group{} || !g.bitmap.Intersects(members) }), err
}

// candidates returns the blocks of a chunk that the postings allow.
func (f *Filter) candidates(c *chunk) (*roaring.Bitmap, error) {
	blocks, err := c.union(c.bySize, func(size uint32) bool { return f.MinSize <= int(size) && int(size) <= f.MaxSize })
	for _, group := range f.Groups {
		var having *roaring.Bitmap
		if err == nil {
			having, err = c.union(c.byVertex, group.has)
		}
		if err == nil {
			blocks.And(having)
		}
	}
	return blocks, err
}
