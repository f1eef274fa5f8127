package enumerate

import (
	"context"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// fittingEpochs returns the epochs of a graph, with those that are too large cut into parts.
func fittingEpochs(g Graph, limits resources.Limits) (parts []temporal.Interval) {
	for _, epoch := range g.Epochs() {
		parts = append(parts, fitting(g, epoch, limits)...)
	}
	return parts
}

// fitting cuts frames into ranges whose epochs are likely to fit in memory. Each reads a whole
// Δ-window besides its own frames, so it is cheaper to put a range of 2Δ on disk than to cut it.
func fitting(g Graph, frames temporal.Interval, limits resources.Limits) (parts []temporal.Interval) {
	const maxCuts = 64
	length := frames.Len()
	if runs := g.MaxRuns(frames); runs > maxRuns(limits) && length/2 > g.Delta() {
		cuts := min(2*runs/maxRuns(limits)+1, maxCuts)
		length = max(length/cuts, 2*g.Delta()) + 1
	}
	for ; frames.Len() > length; frames.From += length {
		parts = append(parts, temporal.Interval{From: frames.From, To: frames.From + length - 1})
	}
	return append(parts, frames)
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

// A leg is the part of a sweep that one epoch serves.
type leg struct {
	starts temporal.Interval
	frames temporal.Interval // to load: the starts, and some more to look ahead into
	runs   int64             // at most
	share  share
}

// A share is a stretch of the whole sweep's work, which goes from 0 to 1.
type share struct{ from, to float64 }

// at returns how far the sweep is when so much of the share is done.
func (s share) at(done float64) float64 { return s.from + (s.to-s.from)*done }

// legs returns the epochs that have some of the starts.
func (p *plan) legs(starts temporal.IntervalSet) (legs []leg) {
	total := 0.0
	for _, epoch := range fittingEpochs(p.graph, p.limits) {
		within := starts.Within(epoch)
		if len(within) == 0 {
			continue
		}
		l := leg{starts: within.Hull(), frames: p.withLookAhead(within.Hull())}
		l.runs = min(p.graph.MaxRuns(l.frames), maxRuns(p.limits))
		l.share = share{total, total + float64(l.runs+1)}
		total = l.share.to
		legs = append(legs, l)
	}
	for i, l := range legs {
		legs[i].share = share{l.share.from / total, l.share.to / total}
	}
	return legs
}

// withLookAhead adds the frames that most plexes of the last starts end in. Beyond those, runs are
// read for one neighbourhood at a time. A clique ends with one of its first edges, and needs none.
func (p *plan) withLookAhead(starts temporal.Interval) temporal.Interval {
	if p.sweep.K > 1 {
		starts.To += min(max(p.graph.Delta()+1, starts.Len()/8), p.graph.Frames().To-starts.To)
	}
	return starts
}
