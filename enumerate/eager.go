package enumerate

import (
	"context"
	"errors"

	"github.com/tplexdb/tplex/internal/spill"
)

// Sorting the plexes of a start means finding them all, and one start can have more than anyone will wait for. So an
// eager sweep gives up a task that overflows, and the collector searches it again on one goroutine, which makes the order
// the same for any number of workers. The plexes of a start that overflows alone are passed on in small sorted batches.

var errOverflow = errors.New("the task has too many plexes to sort")

// searchEagerly searches a task that has overflowed start by start, and gives its plexes to the sink.
func (c *collector) searchEagerly(ctx context.Context, t *task) error {
	t.discard()
	c.plan.counter.plexes.Add(-t.plexes.Load())
	w := newWorker(ctx, c.plan)
	for first := t.first; first < t.end; {
		end := t.epoch.EdgesBefore(t.epoch.Edges[first].From + 1)
		start := func() *task {
			return &task{epoch: t.epoch, assignment: t.assignment, first: first, end: end, progress: t.progress}
		}
		err := errOverflow
		if first > t.first || end < t.end { // the other starts may have been the cause
			err = c.searchAlone(w, start(), false)
		}
		if errors.Is(err, errOverflow) {
			// The order of a search depends on where its cursor has been, so this one gets a new worker.
			err = c.searchAlone(newWorker(ctx, c.plan), start(), true)
		}
		if err != nil {
			return err
		}
		first = end
	}
	return nil
}

// searchAlone gives the sink all plexes of a task, or none if it overflows. In batches it cannot.
func (c *collector) searchAlone(w *worker, t *task, inBatches bool) error {
	sorter := spill.NewKeys(w.ctx, c.plan.budget)
	defer sorter.Close()
	w.reporter.begin(t, &subtask{sorter: sorter})
	if inBatches {
		w.reporter.flushBatch = func() error {
			defer sorter.Close()
			return c.drain(sorter)
		}
	}
	if err := w.search(t); err != nil {
		c.plan.counter.plexes.Add(-t.plexes.Load())
		return err
	}
	return c.drain(sorter)
}
