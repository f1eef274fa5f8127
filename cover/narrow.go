package cover

import (
	"context"

	"github.com/tplexdb/tplex/internal/temporal"
)

// Around gives sink a part of the cover that has all plexes of the wanted stretches, and maybe some of others.
// A stretch is a longest interval in which every tick is in some plex, and is wanted if isWanted is true of one of
// its plexes. Those must hold in one of the given frames.
func (s *Search) Around(ctx context.Context, frames temporal.IntervalSet, isWanted func(temporal.Plex[temporal.Rank]) bool, sink Sink) error {
	if s.MinSize <= s.K { // the trivial sets make all time one stretch
		return s.All(ctx, sink)
	}
	w := s.newSweep(ctx)
	defer w.close()
	var done, stretches, wanted temporal.IntervalSet
	use := func(p plex) error {
		stretches.Insert(s.ticksOf(p.Interval))
		if isWanted(p) {
			wanted.Insert(s.ticksOf(p.Interval))
		}
		return sink.Add(p)
	}
	for todo := frames; len(todo) > 0; todo = s.framesToClose(stretches, wanted, done) {
		if err := w.coverFrames(todo, &done, use); err != nil {
			return err
		}
	}
	return sink.Flush()
}

// coverFrames gives use the plexes of the blocks that hold some frames and are not done yet, and adds those to done.
func (w *sweep) coverFrames(frames temporal.IntervalSet, done *temporal.IntervalSet, use func(plex) error) error {
	all := w.Graph.Frames()
	frames = frames.Within(all)
	progress := func(block interval) error {
		w.report(frames.LenWithin(interval{From: all.From, To: block.To}), frames.LenWithin(all))
		return nil
	}
	for _, next := range frames {
		for _, rest := range (temporal.IntervalSet{next}).Minus(done.Since(next.From), nil) {
			started, err := w.start(rest, use, progress)
			if err != nil {
				return err
			}
			done.Insert(started)
		}
	}
	return w.jobs.Finish()
}

// framesToClose returns frames that are not done, but must be before the wanted stretches are known to be whole.
// Each stretch that may go on gets half as long again, so that a long one takes few rounds.
func (s *Search) framesToClose(stretches, wanted, done temporal.IntervalSet) temporal.IntervalSet {
	var needed []interval
	for _, ticks := range stretches {
		// The frames that hold a tick next to the stretch, and the one before, whose block looks one frame ahead.
		near := s.widen(interval{From: ticks.From - s.Graph.Delta(), To: ticks.To}, 2)
		if wanted.Overlaps(ticks) && done.LenWithin(near) < near.Len() {
			needed = append(needed, s.widen(near, near.Len()/4))
		}
	}
	return temporal.SetOf(needed...).Minus(done, nil)
}
