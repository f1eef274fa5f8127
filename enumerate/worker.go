package enumerate

import (
	"cmp"
	"context"
	"errors"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/enumerate/internal/assign"
	"github.com/tplexdb/tplex/enumerate/internal/kernel"
	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/enumerate/internal/seeds"
)

// A worker searches tasks. It moves its cursor from start to start. For each seed there, the finder builds a
// neighbourhood, a kernel searches that, and the reporter takes the plexes.
type worker struct {
	ctx  context.Context
	plan *plan

	cursor    adjacency.Cursor
	orderer   *orderer
	seedOrder seeds.Order
	split     *assign.Split // nil unless other parts search some seeds of the start
	finder    *neighbourhood.Finder
	reporter  reporter
}

func newWorker(ctx context.Context, p *plan) *worker {
	w := &worker{ctx: ctx, plan: p, orderer: newOrderer(p), reporter: reporter{plan: p, sample: p.sweep.sample, criteria: p.criteria}}
	kernels := kernel.New(kernel.Setting{
		Cursor: &w.cursor, Subgraphs: adjacency.NewSubgraphs(&w.cursor, p.graph), Order: &w.seedOrder,
		Criteria: &w.reporter.criteria, Reporter: &w.reporter,
		Frames: p.graph.Frames(), Delta: p.graph.Delta(), CountOnly: p.budget == nil, BitsetShift: p.limits.Sizes.BitsetShift,
	})
	w.finder = neighbourhood.NewFinder(&w.cursor, &w.seedOrder, &w.reporter.criteria, p.limits.Sizes.Neighbourhood, kernels)
	return w
}

// errRetired stops one worker without failing the sweep.
var errRetired = errors.New("retired")

func (w *worker) work(jobs <-chan job) error {
	for job := range jobs {
		if err := job(w); err != nil {
			return err
		}
	}
	return nil
}

// do searches a task, or some seeds of it if it has a seedQueue.
func (w *worker) do(t *task, sub *subtask) error {
	w.reporter.begin(t, sub)
	if err := w.search(t); err != nil && !errors.Is(err, errOverflow) {
		return err
	}
	t.finishSubtask()
	return nil
}

// search goes through the starts of a task, and returns why it is incomplete, if it is.
func (w *worker) search(t *task) error {
	w.cursor.Enter(t.epoch, cursorBytes(t.epoch, w.plan.limits))
	defer w.cursor.Leave()
	edges := t.epoch.Edges
	for first := t.first; first < t.end && !w.reporter.Stopped(); {
		end := first + 1
		for end < t.end && edges[end].From == edges[first].From {
			end++
		}
		w.searchStart(t, first, end)
		first = end
	}
	err := w.reporter.finish()
	return cmp.Or(context.Cause(w.ctx), err)
}

// searchStart searches the start whose fresh edges are those from first up to end.
func (w *worker) searchStart(t *task, first, end int) {
	split, isAssigned := t.assignment.Of(t.epoch.Edges[first].From)
	if !isAssigned {
		return
	}
	w.split = split
	w.cursor.MoveTo(first, end)
	w.reporter.moveTo(w.cursor.Now())
	if w.reporter.criteria.Through > w.plan.graph.Frames().To {
		return
	}
	fresh, minDegree := t.epoch.Edges[first:end], w.reporter.criteria.MinDegree()
	defer w.seedOrder.End()
	if t.seedQueue == nil {
		order := w.orderer.order(&w.cursor, fresh, minDegree, split)
		w.seedOrder.Begin(order, len(t.epoch.Vertices))
		for i := 0; i < len(order) && !w.reporter.Stopped(); i++ {
			w.searchSeed(t, order, i)
		}
		return
	}
	queue := t.seedQueue
	queue.ordered.Do(func() {
		order := newOrderer(w.plan).order(&w.cursor, fresh, minDegree, split) // the worker's own would keep its large buffers
		queue.begin(order, w.cursor.Now(), t.epoch.Vertices, w.plan.sweep.Headway)
	})
	w.seedOrder.Begin(queue.order, len(t.epoch.Vertices))
	for w.searchQueuedSeed(t) {
	}
}

// searchQueuedSeed searches the next seed of the task's queue, and reports whether to go on.
func (w *worker) searchQueuedSeed(t *task) bool {
	sub, order := w.reporter.subtask, t.seedQueue.order
	sub.searching.Lock()
	defer sub.searching.Unlock()
	started := t.seedQueue.next()
	if started >= len(order) {
		return false
	}
	w.searchSeed(t, order, started)
	if done := t.seedQueue.done(started); started > 0 && int(1000*done) > int(1000*t.seedQueue.done(started-1)) {
		w.plan.counter.advance(t.progress.at(done)) // a static graph shows progress only here
	}
	sub.incomplete = w.reporter.Stopped()
	return !sub.incomplete
}

// searchSeed searches the next seed of a start, given how many have been started before it.
func (w *worker) searchSeed(t *task, order []seeds.Seed, started int) {
	position := started
	if w.plan.topBound.rises() { // the last seeds are the densest part, whose plexes raise the bound soonest
		position = len(order) - 1 - started
		w.reporter.followBound()
		if w.reporter.beaten {
			return
		}
	}
	seed := t.epoch.Vertices[order[position].Vertex]
	if !w.split.Has(seed) {
		return
	}
	w.seedOrder.SetCurrent(position)
	if sample := w.plan.sweep.sample; sample != nil {
		fresh, degree := int(order[position].Fresh), w.cursor.Degree(order[position].Vertex)
		w.reporter.Fail(sample.search(w.cursor.Now(), seed, fresh, degree, w.finder.SearchSeed))
	} else {
		w.finder.SearchSeed()
	}
}
