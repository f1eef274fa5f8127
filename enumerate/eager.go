package enumerate

import (
	"context"
	"errors"

	"github.com/tplexdb/tplex/internal/spill"
)

// To sort the plexes of a start means to find them all, and one start can have more than anyone will wait for.
// So in an eager sweep a task with too many plexes overflows, and is given up. The collector then searches
// it again by itself, which makes the order the same for any number of workers. It passes on the plexes of a
// start that overflows alone in small sorted batches, as it finds them.

var errOverflow = errors.New("the task has too many plexes to sort")

// searchEagerly searches a task that has overflowed start by start, and gives its plexes to the sink.
func (c *collector) searchEagerly(ctx context.Context, t *task) error {
	t.discard()
	c.plan.tally.plexes.Add(-t.plexes.Load())
	w := newWorker(ctx, c.plan)
	for first := t.first; first < t.end; {
		end := t.history.EdgesBefore(t.history.Edges[first].From + 1)
		start := func() *task { return &task{history: t.history, hand: t.hand, first: first, end: end, share: t.share} }
		err := errOverflow
		if first > t.first || end < t.end { // the other starts may have been the cause
			err = c.searchAlone(w, start(), false)
		}
		if errors.Is(err, errOverflow) {
			// The order of a search depends on where its window has been, so this one gets a new worker.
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
	w.reporter.begin(t, &stint{sorter: sorter})
	if inBatches {
		w.reporter.passOn = func() error {
			defer sorter.Close()
			return c.drain(sorter)
		}
	}
	if err := w.search(t); err != nil {
		c.plan.tally.plexes.Add(-t.plexes.Load())
		return err
	}
	return c.drain(sorter)
}
