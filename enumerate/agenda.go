package enumerate

import (
	"sync"
	"sync/atomic"

	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/internal/temporal"
)

// An agenda hands out the turns of one heavy start to all workers, so that each is taken once.
type agenda struct {
	ordered sync.Once
	order   []seeds.Seed
	work    []float64 // for each turn, a guess at that of all up to it
	taken   atomic.Int32
}

// next returns how many turns were handed out before this one.
func (a *agenda) next() int { return int(a.taken.Add(1)) - 1 }

// begin takes the order of the seeds, whose ranks it is given. If an earlier sweep has made
// some headway in this start, and its turns were those of the same seeds, they are left out.
func (a *agenda) begin(order []seeds.Seed, start int64, ranks []temporal.Rank, earlier *temporal.Headway) {
	a.order = order
	a.work = make([]float64, 0, len(order))
	work := 0.0
	for _, seed := range order {
		untaken := float64(seed.Untaken + 1)
		work += untaken * untaken * untaken
		a.work = append(a.work, work)
	}
	if earlier == nil || earlier.Turns < 0 || earlier.Turns > len(order) {
		return
	}
	if a.headway(earlier.Turns, start, ranks) == *earlier {
		a.taken.Store(int32(earlier.Turns))
	}
}

// done guesses the share of the work that the turns up to one are.
func (a *agenda) done(turn int) float64 { return a.work[turn] / a.work[len(a.work)-1] }

// headway describes the first so many turns. Their plexes are those with a fresh edge at one of their seeds,
// so it does not matter in which order those came.
func (a *agenda) headway(turns int, start int64, ranks []temporal.Rank) temporal.Headway {
	h := temporal.Headway{Start: start, Turns: turns}
	for _, seed := range a.order[:turns] {
		h.Digest += temporal.Scatter(temporal.Scatter(uint64(ranks[seed.Vertex]) + 1))
	}
	return h
}
