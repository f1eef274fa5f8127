package index

import (
	"context"
	"maps"
	"slices"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A follower finds the true ends of the runs that outlast an epoch.
type follower struct {
	view  *View
	edges []temporal.Edge
	since int64 // the first tick that the epoch has not read

	// The open runs: those that may go on. A pair has one at most.
	pairs     []vertexPair // ascending
	positions []int32      // in edges
}

// findTrueEnds follows the runs that outlast an epoch of the given frames, and cuts every run at the last frame.
// The view remembers those that go on for many slabs, so that later epochs need not follow them again.
func (v *View) findTrueEnds(ctx context.Context, epoch interval, edges []temporal.Edge, vertices []vertex, space *spill.Space) (err error) {
	open := 0
	for i := range edges {
		if e := &edges[i]; e.To > v.frames.To {
			e.To = v.frames.To
		} else if v.isOpen(*e, epoch) {
			open++
		}
	}
	f := follower{view: v, edges: edges, since: v.ticksOf(epoch).To + 1}
	slabs := v.dir.since(f.since)
	if open == 0 || len(slabs) == 0 {
		return nil
	}
	if f.pairs, err = spill.Make[vertexPair](space, open); err != nil {
		return err
	}
	defer spill.Free(space, f.pairs)
	if f.positions, err = spill.Make[int32](space, open); err != nil {
		return err
	}
	defer spill.Free(space, f.positions)
	f.listOpen(epoch, vertices)

	if err := f.follow(ctx, slabs[:1]); err != nil || len(slabs) == 1 {
		return err
	}
	f.keepNear(slabs[1])
	long := f.endKnownRuns()
	if err := f.follow(ctx, slabs[1:]); err != nil {
		return err
	}
	v.remember(long, epoch.From, len(edges))
	return nil
}

func (v *View) isOpen(e temporal.Edge, epoch interval) bool {
	return epoch.To <= e.To && e.To < v.frames.To
}

func (f *follower) listOpen(epoch interval, vertices []vertex) {
	f.pairs = f.pairs[:0]
	for _, e := range f.edges {
		if f.view.isOpen(e, epoch) {
			f.pairs = append(f.pairs, temporal.PairOf(vertices[e.U], vertices[e.V]))
		}
	}
	slices.Sort(f.pairs)
	for i, e := range f.edges {
		if f.view.isOpen(e, epoch) {
			at, _ := slices.BinarySearch(f.pairs, temporal.PairOf(vertices[e.U], vertices[e.V]))
			f.positions[at] = int32(i)
		}
	}
}

// follow prolongs the open runs through the slabs, for as long as any is left. Checking every run after each slab
// would be quadratic where Δ spans many slabs, so it drops the ended runs only after reading as many pairs as there are runs.
func (f *follower) follow(ctx context.Context, slabs directory) error {
	read := len(f.pairs)
	for _, next := range slabs {
		if read >= len(f.pairs) {
			f.keepNear(next)
			read = 0
		}
		read += next.pairs
		for at := 0; at < len(f.pairs); {
			i := next.entryOf(f.pairs[at])
			if err := context.Cause(ctx); err != nil {
				return err
			}
			s, err := f.view.segment(next.entries[i], true)
			if err != nil {
				return err
			}
			end := seek(f.pairs, at, next.rangeEnd(i))
			f.prolong(s, at, end)
			at = end
		}
		if len(f.pairs) == 0 {
			break
		}
	}
	return nil
}

// prolong follows the open runs at the positions from at up to end through a segment.
func (f *follower) prolong(s *chainedSegment, at, end int) {
	v, since := f.view, s.periodSince(f.since)
	for i := 0; at < end; at++ {
		i = seek(s.pairs, i, f.pairs[at])
		if i == len(s.pairs) {
			return
		}
		if s.pairs[i] != f.pairs[at] {
			at = seek(f.pairs, at, s.pairs[i]) - 1
			continue
		}
		run := &f.edges[f.positions[at]]
		for _, span := range s.stretches(s.runsSinceAt(i, run.To+1), since) {
			if span.From-v.delta > run.To+1 {
				break
			}
			run.To = min(max(run.To, span.To), v.frames.To)
		}
	}
}

// keep leaves open only the runs that pass a test.
func (f *follower) keep(isOpen func(vertexPair, *interval) bool) {
	kept := 0
	for i, pair := range f.pairs {
		if isOpen(pair, &f.edges[f.positions[i]].Interval) {
			f.pairs[kept], f.positions[kept] = pair, f.positions[i]
			kept++
		}
	}
	f.pairs, f.positions = f.pairs[:kept], f.positions[:kept]
}

// keepNear keeps the runs that a slab is near enough to prolong.
func (f *follower) keepNear(next slab) {
	v := f.view
	f.keep(func(_ vertexPair, run *interval) bool { return run.To < v.frames.To && next.From-v.delta <= run.To+1 })
}

// A longRun goes on for several slabs, so the view keeps its end once that has been found.
type longRun struct {
	pair vertexPair
	run  *interval
}

// endKnownRuns ends the runs that an earlier epoch has followed. It returns as many of the others as the view has room for.
func (f *follower) endKnownRuns() (long []longRun) {
	v := f.view
	v.mu.Lock()
	defer v.mu.Unlock()
	f.keep(func(pair vertexPair, run *interval) bool {
		if known, ok := v.longRuns[pair]; ok && known.Overlaps(*run) {
			run.To = known.To
			return false
		}
		if len(long) < v.maxLongRuns() {
			long = append(long, longRun{pair, run})
		}
		return true
	})
	return long
}

func (v *View) maxLongRuns() int {
	const bytesPerLongRun = 64
	return int(v.limits.CacheBytes() / bytesPerLongRun)
}

// remember keeps runs that were followed to their ends. When the view holds many more than an epoch
// has, it first forgets those that ended before the given frame.
func (v *View) remember(followed []longRun, frame int64, runsInEpoch int) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if len(v.longRuns) >= min(2*runsInEpoch, v.maxLongRuns()) {
		maps.DeleteFunc(v.longRuns, func(_ vertexPair, run interval) bool { return run.To < frame })
	}
	for _, long := range followed[:min(len(followed), v.maxLongRuns()-len(v.longRuns))] {
		v.longRuns[long.pair] = *long.run
	}
}
