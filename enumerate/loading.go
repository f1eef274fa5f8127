package enumerate

import (
	"context"

	"github.com/tplexdb/tplex/enumerate/internal/deal"
	"github.com/tplexdb/tplex/enumerate/internal/window"
	"github.com/tplexdb/tplex/internal/spill"
)

// A loadedLeg is ready to be cut into tasks.
type loadedLeg struct {
	history *window.History
	hand    *deal.Hand
	space   *spill.Space
}

// loadAhead makes sure that the first of some legs is being loaded, and up to one for each worker if they have room.
func (s *scheduler) loadAhead(ctx context.Context, legs []leg, loading []chan loadedLeg) ([]chan loadedLeg, error) {
	for len(loading) < min(len(legs), s.plan.limits.Workers) {
		l := legs[len(loading)]
		if len(loading) > 0 && !s.room.TryAcquire(l.runs) {
			break
		}
		if len(loading) == 0 && s.room.Acquire(ctx, l.runs) != nil {
			return nil, context.Cause(ctx)
		}
		loaded := make(chan loadedLeg, 1)
		if err := send(ctx, s.jobs, s.loader(ctx, l, loaded)); err != nil {
			return nil, err
		}
		loading = append(loading, loaded)
	}
	return loading, nil
}

func (s *scheduler) loader(ctx context.Context, l leg, loaded chan<- loadedLeg) job {
	dealLeg := s.dealing.next(ctx, l)
	space := newSpace(s.plan.limits)
	s.spaces = append(s.spaces, space)
	return func(*worker) error {
		epoch, err := s.plan.graph.Load(ctx, l.frames, maxRuns(s.plan.limits), space)
		if err != nil {
			return err
		}
		hand, err := dealLeg(epoch) // before the epoch is peeled
		if err != nil {
			return err
		}
		history, err := window.NewHistory(epoch, s.plan.relevance(l.starts), space)
		if err != nil {
			return err
		}
		loaded <- loadedLeg{history, hand, space}
		return nil
	}
}

// retireSurplus leaves, for the rest of the sweep, only the workers that have room for the vertices of a history.
func (s *scheduler) retireSurplus(ctx context.Context, h *window.History) error {
	fitting, err := workersFor(len(h.Vertices), s.plan.limits)
	if err != nil {
		return err
	}
	for ; s.workers > fitting; s.workers-- {
		if err := send(ctx, s.jobs, func(*worker) error { return errRetired }); err != nil {
			return err
		}
	}
	return nil
}

// endOf returns the task that gives back the room of a leg, when all before it have been collected.
func (s *scheduler) endOf(l leg, loaded loadedLeg) *task {
	t := &task{next: l.starts.To + 1, share: l.share, done: make(chan struct{})}
	t.collected = func() {
		loaded.history.Release()
		loaded.space.Close()
		s.room.Release(l.runs)
	}
	close(t.done)
	return t
}

// closeSpaces removes the files of the legs that were not finished. All workers must have ended.
func (s *scheduler) closeSpaces() {
	for _, space := range s.spaces {
		space.Close()
	}
}
