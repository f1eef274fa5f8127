package enumerate

import (
	"context"

	"golang.org/x/sync/semaphore"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A job is something for any worker to do. Jobs are taken in the order of time, so a window never moves back.
type job func(*worker) error

// A scheduler has the workers load the legs of a sweep, as far ahead as memory allows, and cuts each into tasks.
type scheduler struct {
	plan  *plan
	jobs  chan job
	tasks chan *task // in order of start, for the collector

	room    *semaphore.Weighted // for runs
	edges   int                 // in all tasks so far
	workers int                 // that have not been retired
	spaces  []*spill.Space      // of all legs so far
	dealing dealing
}

func newScheduler(p *plan) *scheduler {
	lead := 16 * p.limits.Workers // so that a slow task does not leave the other workers idle
	return &scheduler{
		plan: p, jobs: make(chan job, lead), tasks: make(chan *task, lead),
		room: semaphore.NewWeighted(maxRuns(p.limits)), workers: p.limits.Workers, dealing: newDealing(p.sweep.Part),
	}
}

func (s *scheduler) schedule(ctx context.Context) error {
	starts, err := s.plan.possibleStarts(ctx)
	if err != nil {
		return err
	}
	legs := s.plan.legs(starts)
	var loading []chan loadedLeg // for the legs from the current one on
	for i, l := range legs {
		loading, err = s.loadAhead(ctx, legs[i:], loading)
		if err != nil {
			return err
		}
		loaded, err := receive(ctx, loading[0])
		if err != nil {
			return err
		}
		loading = loading[1:]
		if err := s.retireSurplus(ctx, loaded.history); err != nil {
			return err
		}
		if err := s.cut(ctx, l, loaded, starts.Within(l.starts)); err != nil {
			return err
		}
		if err := send(ctx, s.tasks, s.endOf(l, loaded)); err != nil {
			return err
		}
	}
	return nil
}

// cut queues the starts of a leg. The first tasks of a sweep are small, so that results come early.
func (s *scheduler) cut(ctx context.Context, l leg, loaded loadedLeg, starts temporal.IntervalSet) error {
	h, workers := loaded.history, s.plan.limits.Workers
	low, high := h.EdgesBefore(l.starts.From), h.EdgesBefore(l.starts.To+1)
	usual := min((high-low)/(32*workers), 1024) // edges in a task
	shareBefore := func(edge int) float64 { return l.share.at(float64(edge-low) / float64(high-low)) }
	for _, some := range starts {
		stop := h.EdgesBefore(some.To + 1)
		for first := h.EdgesBefore(some.From); first < stop; {
			lastStart := h.Edges[min(first+min(usual, s.edges/8), stop-1)].From
			lastFirst, end := h.EdgesBefore(lastStart), h.EdgesBefore(lastStart+1)
			isHeavy := end-lastFirst > 8*usual
			t := &task{history: h, hand: loaded.hand, first: first, end: end}
			switch {
			case isHeavy && lastFirst == first:
				t.agenda = new(agenda)
			case isHeavy: // it gets the next task to itself
				t.end = lastFirst
			}
			t.next = h.Edges[t.end-1].From + 1
			t.share = share{shareBefore(first), shareBefore(t.end)}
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
	stints := 1
	if t.agenda != nil {
		stints = s.plan.limits.Workers
	}
	t.done = make(chan struct{})
	t.unfinished.Store(int32(stints))
	t.stints = make([]stint, stints)
	if s.plan.budget != nil {
		for i := range t.stints {
			t.stints[i].sorter = spill.NewKeys(ctx, s.plan.budget)
		}
	}
	if err := send(ctx, s.tasks, t); err != nil {
		return err
	}
	for i := range t.stints {
		if err := send(ctx, s.jobs, func(w *worker) error { return w.do(t, &t.stints[i]) }); err != nil {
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
