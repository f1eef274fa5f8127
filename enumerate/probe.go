package enumerate

import (
	"context"
	"errors"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

// probeMinSize returns a minimum size that all plexes in the Top of a sweep are known to have.
//
// The topBound rises only as starts go by, so each dense group before the largest is searched in full, where a high
// minimum size would prune it at once. So sizes are tried from the degeneracy bound downwards, until enough plexes have
// one. Each try reads all contacts once, which pays only where plexes are large.
func probeMinSize(ctx context.Context, g Graph, s Sweep, limits resources.Limits) (int, error) {
	p := newPlan(g, s, limits)
	if !p.topBound.rises() || s.Top.Longest {
		return s.MinSize, nil
	}
	starts, err := p.possibleStarts(ctx)
	if err != nil || len(starts) == 0 || starts.Hull().Len() == 1 { // within a start, the densest seeds go first anyway
		return s.MinSize, err
	}
	var epochs []temporal.Interval
	for _, e := range p.epochPlans(starts) {
		epochs = append(epochs, e.starts)
	}
	small := max(s.MinSize, limits.Sizes.SmallPlex)
	degree, err := degeneracyWithin(ctx, g, epochs, small-s.K, limits)
	if err != nil {
		return 0, err
	}
	s.Starts = starts
	bound := min(degree+s.K, p.criteria.MaxSize)
	for size := nextTry(bound); size > small; size = nextTry(size) {
		filled, err := fillsTop(ctx, g, s, size, limits)
		if err != nil {
			return 0, err
		}
		if filled {
			return size, nil
		}
	}
	return s.MinSize, nil
}

// nextTry goes down by a fixed ratio, so that a high bound takes only a few more tries than a low one.
func nextTry(size int) int { return size * 5 / 6 }

// fillsTop reports whether the plexes of at least a size are enough for the Top of a sweep. It counts no further than that.
func fillsTop(ctx context.Context, g Graph, s Sweep, size int, limits resources.Limits) (bool, error) {
	enough := s.Top.N
	s.MinSize = size
	s.MaxPlexes = enough
	s.Top = Top{}
	s.Progress = nil
	s.Blame = nil
	s.Eager = false
	found, err := Count(ctx, g, s, limits)
	if err != nil && !errors.Is(err, ErrTooMany) {
		return false, err
	}
	return found >= enough, nil
}
