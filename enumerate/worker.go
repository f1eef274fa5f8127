package enumerate

import (
	"cmp"
	"context"
	"errors"

	"github.com/tplexdb/tplex/enumerate/internal/deal"
	"github.com/tplexdb/tplex/enumerate/internal/kernel"
	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/enumerate/internal/window"
)

// A worker searches tasks. It moves its window from start to start and gives each seed its turn,
// in which the finder gathers a neighbourhood, a kernel searches that, and the reporter takes the plexes.
type worker struct {
	ctx  context.Context
	plan *plan

	window   window.Window
	orderer  *orderer
	turns    seeds.Turns
	split    *deal.Split // nil unless other parts take some turns of the start
	finder   *neighbourhood.Finder
	reporter reporter
}

func newWorker(ctx context.Context, p *plan) *worker {
	w := &worker{ctx: ctx, plan: p, orderer: newOrderer(p), reporter: reporter{plan: p, criteria: p.criteria}}
	kernels := kernel.New(kernel.Setting{
		Window: &w.window, Subgraphs: window.NewSubgraphs(&w.window, p.graph), Turns: &w.turns,
		Criteria: &w.reporter.criteria, Reporter: &w.reporter,
		Frames: p.graph.Frames(), Delta: p.graph.Delta(), CountOnly: p.budget == nil, BitsetShift: p.limits.Sizes.BitsetShift,
	})
	w.finder = neighbourhood.NewFinder(&w.window, &w.turns, &w.reporter.criteria, p.limits.Sizes.Neighbourhood, kernels)
	return w
}

// errRetired is how a job tells its worker to take no more.
var errRetired = errors.New("retired")

func (w *worker) work(jobs <-chan job) error {
	for job := range jobs {
		err := job(w)
		if errors.Is(err, errRetired) {
			return nil
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// do searches the worker's stint in a task.
func (w *worker) do(t *task, p *stint) error {
	w.reporter.begin(t, p)
	if err := w.search(t); err != nil && !errors.Is(err, errOverflow) {
		return err
	}
	t.finishStint()
	return nil
}

// search goes through the starts of a task, and returns why it is incomplete, if it is.
func (w *worker) search(t *task) error {
	w.window.Enter(t.history, windowBytes(t.history, w.plan.limits))
	defer w.window.Leave()
	edges := t.history.Edges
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

// searchStart takes the turns of the start of the edges from first up to end, or those that other workers leave.
func (w *worker) searchStart(t *task, first, end int) {
	split, isDealt := t.hand.Of(t.history.Edges[first].From)
	if !isDealt {
		return
	}
	w.split = split
	w.window.MoveTo(first, end)
	w.reporter.moveTo(w.window.Now())
	if w.reporter.criteria.Through > w.plan.graph.Frames().To {
		return
	}
	fresh, minDegree := t.history.Edges[first:end], w.reporter.criteria.MinDegree()
	defer w.turns.End()
	if t.agenda == nil {
		order := w.orderer.order(&w.window, fresh, minDegree, split)
		w.turns.Begin(order, len(t.history.Vertices))
		for i := 0; i < len(order) && !w.reporter.Stopped(); i++ {
			w.takeTurn(t, order, i)
		}
		return
	}
	a := t.agenda
	a.ordered.Do(func() {
		order := newOrderer(w.plan).order(&w.window, fresh, minDegree, split) // the worker's own would stay that large
		a.begin(order, w.window.Now(), t.history.Vertices, w.plan.sweep.Headway)
	})
	w.turns.Begin(a.order, len(t.history.Vertices))
	for w.takeSharedTurn(t) {
	}
}

// takeSharedTurn takes the next turn of the task's agenda, and reports whether to go on.
func (w *worker) takeSharedTurn(t *task) bool {
	p, order := w.reporter.stint, t.agenda.order
	p.inTurn.Lock()
	defer p.inTurn.Unlock()
	taken := t.agenda.next()
	if taken >= len(order) {
		return false
	}
	w.takeTurn(t, order, taken)
	if done := t.agenda.done(taken); taken > 0 && int(1000*done) > int(1000*t.agenda.done(taken-1)) {
		w.plan.tally.advance(t.share.at(done)) // a static graph shows progress only here
	}
	p.cutShort = w.reporter.Stopped()
	return !p.cutShort
}

// takeTurn searches one more turn of a start, after so many have been taken.
func (w *worker) takeTurn(t *task, order []seeds.Seed, taken int) {
	position := taken
	if w.plan.floor.rises() { // the last seeds are the densest part, whose plexes raise the floor soonest
		position = len(order) - 1 - taken
		w.reporter.followFloor()
	}
	seed := t.history.Vertices[order[position].Vertex]
	if w.split.Has(seed) && w.plan.sweep.sample.holds(w.window.Now(), seed) {
		w.turns.Take(position)
		w.finder.SearchTurn()
	}
}
