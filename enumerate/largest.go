package enumerate

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// listLargest is List for a Top of the largest plexes.
//
// The topBound rises only as plexes are found, so each dense group before the largest would be searched in full, where a
// high minimum size prunes it at once. So ranges of sizes are searched from a ceiling downwards, until the Top is full.
func listLargest(ctx context.Context, g Graph, s Sweep, limits resources.Limits, sink Sink) error {
	p := newPlan(g, s, limits)
	starts, err := p.possibleStarts(ctx)
	if err != nil || len(starts) == 0 {
		return err
	}
	s.Starts = starts
	c, err := p.findCeiling(ctx, starts)
	if err != nil {
		return err
	}
	switch {
	case c.size < s.MinSize:
		return nil
	case c.members == nil && starts.Hull().Len() == 1: // within a start, the densest seeds go first anyway
		return list(ctx, g, s, limits, sink)
	case len(c.members) == c.size && s.wantsAnyLargest(g.Frames()): // nothing can join a largest plex, so it is maximal
		return sink.Add(temporal.Plex[temporal.Rank]{Interval: g.Frames(), Members: c.members})
	}

	found := sortingSink{sorter: spill.NewKeys(ctx, limits.Part(2).SortBudget())}
	defer found.sorter.Close()
	for least, most := range c.sizeRanges(s.MinSize, limits.Sizes.SmallPlex) {
		some := s
		some.MinSize, some.MaxSize = least, most
		some.Top.N -= found.plexes
		if err := list(ctx, g, some, limits, &found); err != nil {
			return err
		}
		if found.plexes >= s.Top.N {
			break
		}
	}
	return (&collector{sink: sink}).drain(found.sorter)
}

// wantsAnyLargest reports whether the graph has one frame, and any largest plex of it is all that is wanted.
func (s *Sweep) wantsAnyLargest(frames temporal.Interval) bool {
	return frames.Len() == 1 && s.Top == Top{N: 1, AnyTie: true} && len(s.Without) == 0 && s.mustReach(frames.From) == frames.From
}

// sizeRanges yields the least and the most of each range of sizes, from the ceiling down to minSize. The first reaches the
// solver's plex. Those after it widen, so that they stay few, but only so far that none is much harder than the last.
func (c *ceiling) sizeRanges(minSize, small int) iter.Seq2[int, int] {
	return func(yield func(least, most int) bool) {
		for most, width := c.size, 1; most >= minSize; width *= 2 {
			width = min(width, most/6+1)
			least := most - width + 1
			switch {
			case c.members != nil:
				least = min(least, len(c.members))
			case most <= small:
				least = minSize
			default: // the degeneracy bound is seldom close
				least = most * 5 / 6
			}
			if !yield(max(least, minSize), most) {
				return
			}
			most = least - 1
		}
	}
}

// A sortingSink puts the plexes of several sweeps in order.
type sortingSink struct {
	sorter *spill.KeySorter
	plexes int64
	key    []byte
}

func (s *sortingSink) Add(p temporal.Plex[temporal.Rank]) error {
	s.plexes++
	s.key = temporal.AppendKey(s.key[:0], p)
	return s.sorter.Add(s.key)
}

func (*sortingSink) Reached(int64) error { return nil }
