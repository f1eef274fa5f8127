package enumerate

import (
	"context"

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
	if c.members == nil && (starts.Hull().Len() == 1 || c.size <= limits.Sizes.SmallPlex) {
		if c.size < s.MinSize {
			return nil
		}
		return list(ctx, g, s, limits, sink) // within a start, the densest seeds go first anyway
	}
	if c.members != nil && s.Top.N == 1 && s.Top.AnyTie && g.Frames().Len() == 1 && len(s.Without) == 0 && s.mustReach(starts[0].From) == starts[0].From {
		return sink.Add(temporal.Plex[temporal.Rank]{Interval: g.Frames(), Members: c.members}) // nothing can join a largest plex
	}

	found := sortingSink{sorter: spill.NewKeys(ctx, limits.Part(2).SortBudget())}
	defer found.sorter.Close()
	for size, width := c.size, 1; size >= s.MinSize && found.plexes < s.Top.N; size, width = size-width, min(2*width, size/6+1) {
		if c.members == nil && size <= limits.Sizes.SmallPlex {
			width = size
		}
		some := s
		some.MinSize, some.MaxSize = max(size-width+1, s.MinSize), size
		some.Top.N -= found.plexes
		if err := list(ctx, g, some, limits, &found); err != nil {
			return err
		}
	}
	return (&collector{sink: sink}).drain(found.sorter)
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
