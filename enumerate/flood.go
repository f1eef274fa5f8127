package enumerate

import (
	"context"
	"errors"

	"github.com/tplexdb/tplex/internal/spill"
)

// Sorting a start's plexes means finding them all, and one start can have more than anyone will wait for.
// In an eager sweep a task with too many is given up as flooded. The collector then searches it again by
// itself, which makes the order the same for any number of workers, and passes on each batch when it is full.

var errFlooded = errors.New("the task is flooded")

// watchFlood ends a task when its workers together have found more than a batch.
func (w *worker) watchFlood(found int64) {
	if total := w.task.found.Add(found); w.Eager && !w.pouring && total > w.limits.Sizes.EagerPlexes {
		w.task.flooded.Store(true)
		w.fail(errFlooded)
	}
}

// pour searches a flooded task and gives its plexes to the sink: start by start, and a large start batch by batch.
func (r *sweepRun) pour(ctx context.Context, t *task) error {
	t.close()
	r.found.Add(-t.found.Load())
	w := r.newWorker(ctx)
	w.pouring, w.results = true, spill.NewKeys(ctx, r.budget)
	defer w.results.Close()
	w.begin(&task{epoch: t.epoch})
	for first := t.first; first < t.end && !w.halted(); first = w.added {
		fresh := w.advance(first)
		w.linked() // drops the links that have ended, whose number depends on where the task began
		w.searchStart(fresh)
		w.pourBatch()
	}
	return w.finish()
}

func (w *worker) pourBatch() {
	if !w.halted() {
		w.fail(drain(w.sink, &w.listed, w.results))
	}
	w.results.Close()
	w.batched = 0
}
