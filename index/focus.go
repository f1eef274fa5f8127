package index

import (
	"context"
	"iter"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A Focus reads only the segments of a view that hold some vertices, to which more can be added at any time.
type Focus struct {
	view     *View
	segments *roaring.Bitmap // their numbers
}

// Focus returns a Focus on no vertex. The view's Δ must be 0, or gaps of up to Δ between contacts are closed.
func (v *View) Focus() *Focus { return &Focus{v, roaring.New()} }

// Add includes the segments of a vertex.
func (f *Focus) Add(v temporal.Vertex) error {
	presence := f.view.presence
	if presence.dir.pageSize == 0 {
		f.segments.AddRange(0, uint64(presence.numbers))
		return nil
	}
	runs, err := presence.of(v)
	for _, run := range runs {
		f.segments.AddRange(uint64(run.first), uint64(run.last)+1)
	}
	return err
}

// Each visits the segments that overlap some ticks, in order of time.
func (f *Focus) Each(ctx context.Context, within temporal.Interval, visit func(*Segment) error) error {
	if within.Empty() {
		return nil
	}
	for e := range f.view.dir.overlapping(within).entries() {
		if !f.segments.Contains(e.number) {
			continue
		}
		if err := context.Cause(ctx); err != nil {
			return err
		}
		s, err := f.view.segment(e, true)
		if err != nil {
			return err
		}
		if err := visit(&Segment{Pairs: s.pairs, stored: s, within: within, since: s.periodSince(within.From)}); err != nil {
			return err
		}
	}
	return nil
}

// A Segment is the contacts of some pairs, cut to the ticks that were asked for.
type Segment struct {
	Pairs []temporal.Pair[temporal.Vertex] // which must not be changed

	stored *chainedSegment
	within interval
	since  uint32   // the first period that reaches into within
	ends   []uint64 // once they are needed: both ends of each pair, in order, with its position in the low 32 bits
}

// PairsOf yields the pairs with an end among the vertices, each once and with its position.
func (s *Segment) PairsOf(vertices []temporal.Vertex) iter.Seq2[int, temporal.Pair[temporal.Vertex]] {
	if s.ends == nil {
		for at, pair := range s.Pairs {
			u, v := pair.Ends()
			s.ends = append(s.ends, uint64(u)<<32|uint64(at), uint64(v)<<32|uint64(at))
		}
		slices.Sort(s.ends)
	}
	positions := roaring.New()
	for _, v := range vertices {
		for i, _ := slices.BinarySearch(s.ends, uint64(v)<<32); i < len(s.ends) && vertex(s.ends[i]>>32) == v; i++ {
			positions.Add(uint32(s.ends[i]))
		}
	}
	return func(yield func(int, vertexPair) bool) {
		positions.Iterate(func(at uint32) bool { return yield(int(at), s.Pairs[at]) })
	}
}

// Ticks returns those at which the pair at a position is in contact. It overwrites into.
func (s *Segment) Ticks(at int, into temporal.IntervalSet) temporal.IntervalSet {
	into = into[:0]
	for _, ticks := range s.stored.stretches(s.stored.runsSinceAt(at, s.within.From), s.since) {
		if ticks.From > s.within.To {
			break
		}
		into.Add(ticks.Within(s.within))
	}
	return into
}

// Slabs cuts some ticks into the stretches that are stored together, and leaves out those between, which have no contact.
func (v *View) Slabs(within temporal.Interval) (slabs []temporal.Interval) {
	for _, s := range v.dir.overlapping(within) {
		slabs = append(slabs, s.Within(within))
	}
	return slabs
}

// ContactsOf reports when each pair with an end among the vertices is in contact within some ticks, as [View.Focus] reads it.
// A pair may come several times, in order of time. The set is reused for the next.
func (v *View) ContactsOf(ctx context.Context, vertices []temporal.Vertex, within temporal.Interval, visit func(temporal.Pair[temporal.Vertex], temporal.IntervalSet) error) error {
	focus := v.Focus()
	var wanted temporal.Numbering[vertex]
	for _, u := range slices.Sorted(slices.Values(vertices)) { // neighbours in number share a page of presence
		wanted.Number(u)
		if err := focus.Add(u); err != nil {
			return err
		}
	}
	var ticks temporal.IntervalSet
	return focus.Each(ctx, within, func(s *Segment) error {
		for at, pair := range s.Pairs {
			if low, high := pair.Ends(); wanted.Find(low) < 0 && wanted.Find(high) < 0 {
				continue
			}
			if ticks = s.Ticks(at, ticks); len(ticks) == 0 {
				continue
			}
			if err := visit(pair, ticks); err != nil {
				return err
			}
		}
		return nil
	})
}
