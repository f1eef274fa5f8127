// Package seeds splits the search of one start into subproblems, so that each plex is found once.
//
// A plex of more than k vertices that starts now was no plex in the frame before, so it holds a fresh edge: one that
// starts now. The ends of the fresh edges are the seeds. They are put in an order, and a plex belongs to the first seed
// that has a fresh edge inside it. For later seeds that edge is forbidden: its ends cannot both be members. Any order
// gives the same plexes, and a good one gives them much sooner. Where all edges are fresh, this is the outer loop of
// Eppstein, Löffler and Strash (2010).
package seeds

import (
	"math"

	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Seed is a vertex with fresh edges.
type Seed struct {
	Vertex  temporal.Local
	Fresh   int32 // the number of those edges
	Forward int32 // of those, the ones to later seeds; 0 where that is not known
	InBatch bool  // it is in the batch of the seed before it; see [Batcher]
}

const notASeed = math.MaxInt32

// An Order is the seeds of a start, and which of them is being searched.
type Order struct {
	seeds     []Seed
	positions []int32 // for each vertex, where in seeds it is
	current   int32
	batch     int32 // where the batch of the current seed begins
	before    int   // the number of seeds of all earlier starts
}

// Begin takes the seeds of a start, which must stay as they are until End, and the number of vertices in the epoch.
func (o *Order) Begin(seeds []Seed, vertices int) {
	if len(o.positions) < vertices {
		o.positions = scratch.AtLeast(o.positions, vertices)
		for v := range o.positions {
			o.positions[v] = notASeed
		}
	}
	o.seeds = seeds
	for i, seed := range seeds {
		o.positions[seed.Vertex] = int32(i)
	}
}

// End forgets the seeds.
func (o *Order) End() {
	for _, seed := range o.seeds {
		o.positions[seed.Vertex] = notASeed
	}
	o.before += len(o.seeds)
	o.seeds = nil
}

// SetCurrent makes the seed at a position the one that is being searched.
func (o *Order) SetCurrent(position int) {
	o.current, o.batch = int32(position), int32(position)
	for o.seeds[o.batch].InBatch {
		o.batch--
	}
}

// Seed returns the current seed.
func (o *Order) Seed() temporal.Local { return o.seeds[o.current].Vertex }

// Batch returns the seeds of the current batch, which may be just one, and a number above 0 that no other batch has.
func (o *Order) Batch() (seeds []Seed, id int) {
	end := int(o.current) + 1
	for end < len(o.seeds) && o.seeds[end].InBatch {
		end++
	}
	return o.seeds[o.batch:end], o.before + end
}

// IsEarlier reports whether v is a seed before the current one, so that all its fresh edges are forbidden.
func (o *Order) IsEarlier(v temporal.Local) bool { return o.positions[v] < o.current }

// IsLater reports whether v is a seed after the current one.
func (o *Order) IsLater(v temporal.Local) bool {
	return o.current < o.positions[v] && o.positions[v] != notASeed
}

// ForbiddenEdges returns a lower bound on the forbidden edges of v, which holds for every seed of the current batch.
func (o *Order) ForbiddenEdges(v temporal.Local) int {
	if position := o.positions[v]; position < o.batch {
		return int(o.seeds[position].Fresh)
	}
	return 0
}
