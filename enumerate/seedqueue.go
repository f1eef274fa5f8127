package enumerate

import (
	"sync"
	"sync/atomic"

	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A seedQueue distributes the seeds of one heavy start among all workers.
type seedQueue struct {
	ordered sync.Once
	order   []seeds.Seed
	work    []float64 // for each position in the order, an estimate of the work up to and including it
	started atomic.Int32
}

// next claims a seed, and returns how many were claimed before it.
func (q *seedQueue) next() int { return int(q.started.Add(1)) - 1 }

// begin fills the queue. It skips the seeds that an earlier sweep has finished, if they are the first of this order too.
func (q *seedQueue) begin(order []seeds.Seed, start int64, ranks []temporal.Rank, earlier *temporal.Headway) {
	q.order = order
	q.work = make([]float64, 0, len(order))
	work := 0.0
	for _, seed := range order {
		forward := float64(seed.Forward + 1)
		work += forward * forward * forward
		q.work = append(q.work, work)
	}
	if earlier == nil || earlier.Turns < 0 || earlier.Turns > len(order) {
		return
	}
	if q.headway(earlier.Turns, start, ranks) == *earlier {
		q.started.Store(int32(earlier.Turns))
	}
}

// done estimates which share of the work is done with the seed at a position.
func (q *seedQueue) done(position int) float64 { return q.work[position] / q.work[len(q.work)-1] }

// headway returns the checkpoint after the first count seeds. Their plexes are those with a fresh edge at any of them, so
// the digest does not depend on their order.
func (q *seedQueue) headway(count int, start int64, ranks []temporal.Rank) temporal.Headway {
	h := temporal.Headway{Start: start, Turns: count}
	for _, seed := range q.order[:count] {
		h.Digest += temporal.Scatter(temporal.Scatter(uint64(ranks[seed.Vertex]) + 1))
	}
	return h
}
