package enumerate

import (
	"context"
	"errors"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Graph is a temporal graph for one Δ, read a part at a time. It is used from several goroutines.
type Graph interface {
	Frames() temporal.Interval
	Delta() int64

	// Epochs cuts the frames into ranges that are worth loading at once.
	Epochs() []temporal.Interval
	// MaxRuns returns a bound on the runs in the epoch of the given frames.
	MaxRuns(frames temporal.Interval) int64
	// Load returns the epoch of the given frames. If that has more than maxRuns runs, they go to the Space.
	Load(ctx context.Context, frames temporal.Interval, maxRuns int64, space *spill.Space) (*temporal.Epoch, error)

	// FramesWith returns frames outside which none of some vertices has a neighbour.
	FramesWith(vertices []temporal.Rank) (temporal.IntervalSet, error)

	adjacency.Future
}

// A Sweep says which maximal plexes to find. Its conditions never change which plexes are
// maximal, nor where they start and end: they select from all, and spare the search for the others.
type Sweep struct {
	K       int
	MinSize int   // more than K: smaller plexes are trivial
	MaxSize int   // 0 means no limit
	MinSpan int64 // the least that a plex's last frame is after its first

	Starts   temporal.IntervalSet // the frames at which plexes may start
	Ends     *temporal.Interval   // if not nil, the frames at which they may end
	Touching temporal.IntervalSet // if not nil, a plex must hold in or next to one of these frames

	Groups  [][]temporal.Rank // a plex has a member in each
	Without []temporal.Rank   // and none of these

	// Part, unless it is zero, leaves out the plexes that other parts find.
	Part Part

	// Top, unless it is zero, is all that the caller will use. The sweep may leave out any other plex.
	Top Top
	// Bounds, if not nil, gets the largest size so far and one that no plex exceeds, while a Top of the largest seeks it.
	Bounds func(best, bound int)

	// Headway, if not nil, is a checkpoint that a [Saver] took within a start. The sweep may skip the plexes before it.
	Headway *temporal.Headway

	// Eager lets List pass on the plexes of a start in sorted batches, as they are found, if it has too many to sort at once.
	Eager bool

	MaxPlexes int64                             // if not 0, finding more is an error
	Progress  func(share float64, plexes int64) // if not nil; called from any goroutine, one at a time
	Blame     *Blame                            // may be nil

	sample *sample // nil unless the plexes are only estimated
}

// ErrTooMany reports a sweep that found more than its MaxPlexes.
var ErrTooMany = errors.New("too many plexes")

// mustReach returns the frame through which a plex that starts at the given one has to hold.
func (s *Sweep) mustReach(start int64) int64 {
	reach := start + s.MinSpan
	if s.Ends != nil {
		reach = max(reach, s.Ends.From)
	}
	if s.Touching == nil {
		return reach
	}
	if later := s.Touching.Since(start - 1); len(later) > 0 {
		return max(reach, later[0].From-1)
	}
	return temporal.Never
}

// admits reports whether a plex of the given frames and size is wanted, whoever its members are.
func (s *Sweep) admits(frames temporal.Interval, size int) bool {
	return size >= s.MinSize && (s.MaxSize == 0 || size <= s.MaxSize) && (s.Ends == nil || frames.To <= s.Ends.To)
}

// A Sink takes the plexes of a sweep, in order.
type Sink interface {
	// Add takes a plex, whose members it may keep but not change.
	Add(temporal.Plex[temporal.Rank]) error
	// Reached says that all plexes that start before the frame have been added.
	Reached(frame int64) error
}

// Count returns the number of plexes. If it fails, it returns those that it had found.
func Count(ctx context.Context, g Graph, s Sweep, limits resources.Limits) (int64, error) {
	p := newPlan(g, s, limits)
	err := p.blame(ctx, execute(ctx, p, nil))
	return p.counter.plexes.Load(), err
}

// List gives the plexes to sink, in order of first frame, last frame and members.
func List(ctx context.Context, g Graph, s Sweep, limits resources.Limits, sink Sink) error {
	if s.Top.isTracked() && !s.Top.Longest {
		return listLargest(ctx, g, s, limits, sink)
	}
	return list(ctx, g, s, limits, sink)
}

func list(ctx context.Context, g Graph, s Sweep, limits resources.Limits, sink Sink) error {
	p := newPlan(g, s, limits)
	p.budget = limits.SortBudget()
	return p.blame(ctx, execute(ctx, p, sink))
}
