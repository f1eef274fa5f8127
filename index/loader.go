package index

import (
	"context"
	"errors"
	"slices"

	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// An epochLoader reads runs and numbers their vertices. The view keeps a few, for their scratch space.
type epochLoader struct {
	view     *View
	runs     joiner
	vertices []vertex         // by Local
	locals   []temporal.Local // by vertex: its Local plus 1, or 0
	unsorted []temporal.Edge
	offsets  []int32
}

func (v *View) loader() *epochLoader {
	select {
	case l := <-v.idle:
		return l
	default:
		return &epochLoader{view: v, locals: make([]temporal.Local, len(v.ranking.Ranks))}
	}
}

func (l *epochLoader) release() {
	for _, v := range l.vertices {
		l.locals[v] = 0
	}
	l.vertices = l.vertices[:0]
	l.runs.edges = nil // they are the caller's now
	select {
	case l.view.idle <- l:
	default:
	}
}

// localOf returns the number of v within the epoch, and gives it the next one if it has none.
func (l *epochLoader) localOf(v vertex) temporal.Local {
	if l.locals[v] == 0 {
		l.vertices = append(l.vertices, v)
		l.locals[v] = temporal.Local(len(l.vertices))
	}
	return l.locals[v] - 1
}

// withFrameBefore returns the frames whose runs are in an epoch.
func withFrameBefore(epoch interval) interval { return interval{From: epoch.From - 1, To: epoch.To} }

// Load reads the epoch of the given frames. If that has more than maxRuns runs, they go to the Space.
func (v *View) Load(ctx context.Context, frames temporal.Interval, maxRuns int64, space *spill.Space) (*temporal.Epoch, error) {
	l := v.loader()
	defer l.release()
	edges, err := l.loadSmall(ctx, frames, maxRuns, space)
	if errors.Is(err, errLarge) {
		l.runs, l.unsorted = joiner{}, nil
		edges, err = l.loadLarge(ctx, frames, space)
	}
	if err != nil {
		return nil, err
	}
	return &temporal.Epoch{Frames: frames, Vertices: v.ranking.RanksOf(l.vertices), Edges: edges}, nil
}

var errLarge = errors.New("the epoch is too large for a joiner")

// loadSmall returns the runs of an epoch in order of their first frames, or errLarge.
func (l *epochLoader) loadSmall(ctx context.Context, frames interval, maxRuns int64, space *spill.Space) ([]temporal.Edge, error) {
	v := l.view
	slabs := v.dir.overlapping(v.ticksOf(withFrameBefore(frames)))
	if slices.ContainsFunc(slabs, slab.isWide) {
		return nil, errLarge
	}
	likely := min(maxRuns, v.MaxRuns(frames), slabs.weight())
	l.runs.reset(v, withFrameBefore(frames), make([]temporal.Edge, 0, likely))
	isInNextEpoch := func(e entry) bool { return e.To >= frames.To && frames.To < v.frames.To }
	unread := slabs
	err := v.eachSegment(ctx, slabs, isInNextEpoch, func(s *chainedSegment) error {
		l.add(s)
		l.runs.endSlab(unread)
		unread = unread[1:]
		if int64(len(l.runs.edges)) > maxRuns {
			return errLarge
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return l.runs.edges, v.findTrueEnds(ctx, frames, l.runs.edges, l.vertices, space)
}

// add takes all pairs of a segment, and leaves the runs in order of their first frames.
func (l *epochLoader) add(s *chainedSegment) {
	since := s.periodSince(l.runs.ticks.From)
	l.runs.periods = scratch.Resize(l.runs.periods, len(s.runs))[:0]
	for i, pair := range s.pairs {
		u, v := pair.Ends()
		l.runs.add(s, s.runsAt(i), since, l.localOf(u), l.localOf(v))
	}
	if len(s.periods) > 1 {
		l.sortByPeriod(len(s.periods))
	}
}

// sortByPeriod sorts the newest runs by their first periods, with a counting sort.
func (l *epochLoader) sortByPeriod(periods int) {
	l.offsets = scratch.Resize(l.offsets, periods+1)
	clear(l.offsets)
	for _, period := range l.runs.periods {
		l.offsets[period+1]++
	}
	accumulate(l.offsets)
	newest := l.runs.newest()
	l.unsorted = append(l.unsorted[:0], newest...)
	for i, period := range l.runs.periods {
		newest[l.offsets[period]] = l.unsorted[i]
		l.offsets[period]++
	}
}

// accumulate turns counts into prefix sums.
func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}
