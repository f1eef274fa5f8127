package enumerate

import (
	"context"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// fittingEpochs returns the epochs of a graph, cut so that each is likely to fit in memory. An epoch reads Δ ticks besides
// its own frames, so it is cheaper to put one of 2Δ frames on disk than to cut it further.
func fittingEpochs(g Graph, limits resources.Limits) (epochs []temporal.Interval) {
	const maxCuts = 64
	for _, frames := range g.Epochs() {
		length := frames.Len()
		if runs := g.MaxRuns(frames); runs > maxRuns(limits) && length/2 > g.Delta() {
			cuts := min(2*runs/maxRuns(limits)+1, maxCuts)
			length = max(length/cuts, 2*g.Delta()) + 1
		}
		for ; frames.Len() > length; frames.From += length {
			epochs = append(epochs, temporal.Interval{From: frames.From, To: frames.From + length - 1})
		}
		epochs = append(epochs, frames)
	}
	return epochs
}

// withEpoch reads an epoch, which is valid until use returns.
func withEpoch(ctx context.Context, g Graph, frames temporal.Interval, limits resources.Limits, use func(*temporal.Epoch, *spill.Space) error) error {
	space := newSpace(limits)
	defer space.Close()
	epoch, err := g.Load(ctx, frames, maxRuns(limits), space)
	if err != nil {
		return err
	}
	return use(epoch, space)
}

// An epochPlan says what to load for the starts of one epoch.
type epochPlan struct {
	starts   temporal.Interval
	frames   temporal.Interval // to load: the starts, and some more to look ahead into
	runs     int64             // an upper bound, capped at what fits in memory
	progress progressRange
}

// A progressRange is a stretch of the whole sweep's work, which goes from 0 to 1.
type progressRange struct{ from, to float64 }

// at returns the progress of the sweep when the fraction done of the range is finished.
func (s progressRange) at(done float64) float64 { return s.from + (s.to-s.from)*done }

// epochPlans returns a plan for each epoch that has some of the starts.
func (p *plan) epochPlans(starts temporal.IntervalSet) (plans []epochPlan) {
	total := 0.0
	for _, epoch := range fittingEpochs(p.graph, p.limits) {
		within := starts.Within(epoch)
		if len(within) == 0 {
			continue
		}
		e := epochPlan{starts: within.Hull(), frames: p.withLookAhead(within.Hull())}
		e.runs = min(p.graph.MaxRuns(e.frames), maxRuns(p.limits))
		e.progress = progressRange{total, total + float64(e.runs+1)}
		total = e.progress.to
		plans = append(plans, e)
	}
	for i, e := range plans {
		plans[i].progress = progressRange{e.progress.from / total, e.progress.to / total}
	}
	return plans
}

// withLookAhead adds the frames that most plexes of the last starts end in. Beyond those, runs are
// read for one neighbourhood at a time. A clique ends with one of its first edges, and needs none.
func (p *plan) withLookAhead(starts temporal.Interval) temporal.Interval {
	if p.sweep.K > 1 {
		starts.To += min(max(p.graph.Delta()+1, starts.Len()/8), p.graph.Frames().To-starts.To)
	}
	return starts
}
