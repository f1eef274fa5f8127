package enumerate

import (
	"context"
	"errors"

	"github.com/tplexdb/tplex/internal/spill"
)

// Sorting a start's plexes means finding them all, and one start can have more than anyone will wait for.
// In an eager sweep a task with too many is given up as flooded. The collector then searches it again by itself,
// which makes the order the same for any number of workers, and passes on such a start in small batches.

const pourBatch = 4096 // plexes

var errFlooded = errors.New("the task is flooded")

// watchFlood ends a task when its workers together have found too many.
func (w *worker) watchFlood(found int64) {
	if total := w.task.found.Add(found); w.Eager && !w.pouring && total > w.limits.Sizes.EagerPlexes {
		w.task.flooded.Store(true)
		w.fail(errFlooded)
	}
}

// pour searches a flooded task start by start, and gives its plexes to the sink.
func (r *sweepRun) pour(ctx context.Context, t *task) (err error) {
	w := r.newWorker(ctx)
	w.results = spill.NewKeys(ctx, r.budget)
	defer w.results.Close()
	t.close()
	r.found.Add(-t.found.Load())
	for first := t.first; first < t.end && err == nil; first = w.added {
		if err = errFlooded; t.epoch.Edges[t.first].From < t.next-1 { // it has other starts, which may be the cause
			err = w.searchAlone(t.epoch, first, false)
		}
		if errors.Is(err, errFlooded) {
			err = w.searchAlone(t.epoch, first, true)
		}
	}
	return err
}

// searchAlone gives the sink the plexes of the start of one edge: all, or none if it is flooded and not pouring.
func (w *worker) searchAlone(epoch *history, first int, pouring bool) error {
	w.begin(&task{epoch: epoch})
	w.results.Close()
	w.pouring, w.batched = pouring, 0
	fresh := w.advance(first)
	w.linked() // drops the links that have ended, whose number depends on where the task began
	w.searchStart(fresh)
	err := w.finish()
	if err != nil {
		w.found.Add(-w.task.found.Load())
		return err
	}
	return w.passOn()
}

func (w *worker) passOn() error {
	defer w.results.Close()
	return drain(w.sink, &w.listed, w.results)
}
