package query

import (
	"math"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A Filter selects plexes.
type Filter struct {
	Starts, Ends     temporal.Interval
	MinSize, MaxSize int
	MinSpan          int64
	Membership[vertex]

	// MinIsolation keeps only the plexes that have this share of their contacts inside. That is the work of Results, not of a Source.
	MinIsolation float64

	// Distinct then keeps only the plexes of which no more than the share MaxOverlap
	// lies in larger ones that are kept. That is the work of Results too.
	Distinct   bool
	MaxOverlap float64

	// Top, unless it is zero, is all that the caller will use of the plexes that match. A Source may
	// leave out those that cannot be in it, and still yields the others in order of start.
	Top Top
	// AnyTie lets a Source choose among the plexes that tie for the last places of the Top.
	AnyTie bool
}

// A Top is the first N plexes in some order.
type Top struct {
	N     int64
	Order Order
}

// Everything returns a Filter that selects all plexes.
func Everything() Filter { return Filter{Starts: always, Ends: always, MaxSize: math.MaxInt} }

// isForSource reports whether a Source can do all that f asks for.
func (f *Filter) isForSource() bool { return !f.Distinct && f.MinIsolation == 0 }

// Matches reports whether f selects p.
func (f *Filter) Matches(p plex) bool {
	return f.matchesShape(p.Interval, len(p.Members)) && f.admits(p.Members)
}

func (f *Filter) matchesShape(span interval, size int) bool {
	return f.Starts.From <= span.From && span.From <= f.Starts.To && f.Ends.From <= span.To && span.To <= f.Ends.To &&
		f.MinSize <= size && size <= f.MaxSize && span.To-span.From >= f.MinSpan
}

// mayMatch reports whether f can select a plex that s sums up.
func (f *Filter) mayMatch(s summary) bool {
	return f.Starts.Overlaps(s.starts) && f.Ends.Overlaps(interval{From: s.starts.From, To: s.lastEnd}) &&
		f.MinSize <= s.maxSize && s.minSize <= f.MaxSize && s.longest >= f.MinSpan
}

// matchesAll reports whether f selects every plex that s sums up.
func (f *Filter) matchesAll(s summary) bool {
	return f.isUnrestricted() && f.matchesShape(interval{From: s.starts.From, To: s.starts.From}, s.minSize) &&
		f.matchesShape(interval{From: s.starts.To, To: s.lastEnd}, s.maxSize)
}

// mayMatchChunk reports whether a chunk has a vertex of each group.
func (f *Filter) mayMatchChunk(e chunkEntry) (bool, error) {
	for _, group := range f.Groups {
		found, err := e.hasAny(group)
		if err != nil || !found {
			return false, err
		}
	}
	return true, nil
}

// candidates returns the blocks of a chunk that the postings allow.
func (f *Filter) candidates(c *chunk) (*roaring.Bitmap, error) {
	blocks, err := c.union(c.bySize, func(size uint32) bool { return f.MinSize <= int(size) && int(size) <= f.MaxSize })
	if err != nil {
		return nil, err
	}
	for _, group := range f.Groups {
		having, err := c.union(c.byVertex, func(v uint32) bool { return group.has(vertex(v)) })
		if err != nil {
			return nil, err
		}
		blocks.And(having)
	}
	return blocks, nil
}
