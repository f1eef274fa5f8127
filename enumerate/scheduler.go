package enumerate

import (
	"context"

	"golang.org/x/sync/semaphore"

	"github.com/tplexdb/tplex/enumerate/internal/assign"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A job is something for any worker to do. Jobs are queued in order of start, so a cursor never moves back.
type job func(*worker) error

// A scheduler has the workers load the epochs of a sweep, as far ahead as memory allows, and cuts each into tasks.
type scheduler struct {
	plan  *plan
	jobs  chan job
	tasks chan *task // in order of start, for the collector

	runBudget *semaphore.Weighted // the runs that may be in memory at once
	edges     int                 // in all tasks so far
	workers   int                 // that have not been retired
	spaces    []*spill.Space      // of all epochs so far

	assigner     *assign.Assigner
	lastAssigned chan struct{} // closed when the starts of the latest epoch have been assigned
}

func newScheduler(p *plan) *scheduler {
	lead := 16 * p.limits.Workers // so that a slow task does not leave the other workers idle
	return &scheduler{
		plan: p, jobs: make(chan job, lead), tasks: make(chan *task, lead),
		runBudget: semaphore.NewWeighted(maxRuns(p.limits)), workers: p.limits.Workers,
		assigner: assign.NewAssigner(p.sweep.Part.Index, p.sweep.Part.Of),
	}
}

func (s *scheduler) schedule(ctx context.Context) error {
	starts, err := s.plan.possibleStarts(ctx)
	if err != nil {
		return err
	}
	plans := s.plan.epochPlans(starts)
	var loading []chan loadedEpoch // for the epochs from the current one on
	for i, e := range plans {
		loading, err = s.loadAhead(ctx, plans[i:], loading)
		if err != nil {
			return err
		}
		loaded, err := receive(ctx, loading[0])
		if err != nil {
			return err
		}
		loading = loading[1:]
		if err := s.retireSurplus(ctx, loaded.epoch); err != nil {
			return err
		}
		if err := s.cut(ctx, e, loaded, starts.Within(e.starts)); err != nil {
			return err
		}
		if err := send(ctx, s.tasks, s.endOf(e, loaded)); err != nil {
			return err
		}
	}
	return nil
}

// cut queues the starts of an epoch. The first tasks of a sweep are small, so that results come early.
func (s *scheduler) cut(ctx context.Context, e epochPlan, loaded loadedEpoch, starts temporal.IntervalSet) error {
	epoch, workers := loaded.epoch, s.plan.limits.Workers
	low, high := epoch.EdgesBefore(e.starts.From), epoch.EdgesBefore(e.starts.To+1)
	usual := min((high-low)/(32*workers), 1024) // edges in a task
	progressBefore := func(edge int) float64 { return e.progress.at(float64(edge-low) / float64(high-low)) }
	for _, some := range starts {
		stop := epoch.EdgesBefore(some.To + 1)
		for first := epoch.EdgesBefore(some.From); first < stop; {
			lastStart := epoch.Edges[min(first+min(usual, s.edges/8), stop-1)].From
			lastFirst, end := epoch.EdgesBefore(lastStart), epoch.EdgesBefore(lastStart+1)
			isHeavy := end-lastFirst > 8*usual
			t := &task{epoch: epoch, assignment: loaded.assignment, first: first, end: end}
			switch {
			case isHeavy && lastFirst == first:
				t.seedQueue = new(seedQueue)
			case isHeavy: // it gets the next task to itself
				t.end = lastFirst
			}
			t.next = epoch.Edges[t.end-1].From + 1
			t.progress = progressRange{progressBefore(first), progressBefore(t.end)}
			if err := s.queue(ctx, t); err != nil {
				return err
			}
			s.edges += t.end - first
			first = t.end
		}
	}
	return nil
}

func (s *scheduler) queue(ctx context.Context, t *task) error {
	subtasks := 1
	if t.seedQueue != nil {
		subtasks = s.plan.limits.Workers
	}
	t.done = make(chan struct{})
	t.start.Store(t.epoch.Edges[t.first].From)
	t.unfinished.Store(int32(subtasks))
	t.subtasks = make([]subtask, subtasks)
	if s.plan.budget != nil {
		for i := range t.subtasks {
			t.subtasks[i].sorter = spill.NewKeys(ctx, s.plan.budget)
		}
	}
	if err := send(ctx, s.tasks, t); err != nil {
		return err
	}
	for i := range t.subtasks {
		if err := send(ctx, s.jobs, func(w *worker) error { return w.do(t, &t.subtasks[i]) }); err != nil {
			return err
		}
	}
	return nil
}

func send[T any](ctx context.Context, to chan<- T, item T) error {
	select {
	case to <- item:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func receive[T any](ctx context.Context, from <-chan T) (item T, err error) {
	select {
	case item = <-from:
		return item, nil
	case <-ctx.Done():
		return item, context.Cause(ctx)
	}
}
