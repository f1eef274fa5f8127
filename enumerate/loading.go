package enumerate

import (
	"context"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/enumerate/internal/assign"
	"github.com/tplexdb/tplex/internal/spill"
)

// A loadedEpoch is ready to be cut into tasks.
type loadedEpoch struct {
	epoch      *adjacency.Epoch
	assignment *assign.Assignment
	space      *spill.Space
}

// loadAhead starts loading the first of the planned epochs, and up to one for each worker while memory allows.
func (s *scheduler) loadAhead(ctx context.Context, plans []epochPlan, loading []chan loadedEpoch) ([]chan loadedEpoch, error) {
	for len(loading) < min(len(plans), s.plan.limits.Workers) {
		e := plans[len(loading)]
		if len(loading) > 0 && !s.runBudget.TryAcquire(e.runs) {
			break
		}
		if len(loading) == 0 && s.runBudget.Acquire(ctx, e.runs) != nil {
			return nil, context.Cause(ctx)
		}
		loaded := make(chan loadedEpoch, 1)
		if err := send(ctx, s.jobs, s.loader(ctx, e, loaded)); err != nil {
			return nil, err
		}
		loading = append(loading, loaded)
	}
	return loading, nil
}

func (s *scheduler) loader(ctx context.Context, e epochPlan, loaded chan<- loadedEpoch) job {
	assignEpoch := s.nextAssignment(ctx, e.starts)
	space := newSpace(s.plan.limits)
	s.spaces = append(s.spaces, space)
	return func(*worker) error {
		epoch, err := s.plan.graph.Load(ctx, e.frames, maxRuns(s.plan.limits), space)
		if err != nil {
			return err
		}
		assignment, err := assignEpoch(epoch) // before the epoch is peeled
		if err != nil {
			return err
		}
		reduced := adjacency.Reduce(epoch, s.plan.reduction(e.starts))
		if err := reduced.BuildLists(space); err != nil {
			return err
		}
		loaded <- loadedEpoch{reduced, assignment, space}
		return nil
	}
}

// retireSurplus stops, for the rest of the sweep, the workers for which the vertices of an epoch leave no memory.
func (s *scheduler) retireSurplus(ctx context.Context, epoch *adjacency.Epoch) error {
	fitting, err := workersFor(len(epoch.Vertices), s.plan.limits)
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

// endOf returns the task that frees an epoch, once all tasks before it have been collected.
func (s *scheduler) endOf(e epochPlan, loaded loadedEpoch) *task {
	t := &task{next: e.starts.To + 1, progress: e.progress, done: make(chan struct{})}
	t.collected = func() {
		loaded.epoch.Release()
		loaded.space.Close()
		s.runBudget.Release(e.runs)
	}
	close(t.done)
	return t
}
