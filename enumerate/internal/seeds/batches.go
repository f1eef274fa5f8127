package seeds

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Batcher finds seeds that have nearly the same neighbours, as people in one room do, and makes them consecutive. One
// neighbourhood can then serve the whole batch, where each seed would have spent most of its time building its own.
type Batcher struct {
	LeastDegree int // of the first seed of a batch

	cursor *adjacency.Cursor
	marks  []int32 // the cursor's: see isNear
	near   []temporal.Local
	batch  []int32
	order  []Seed
}

// The mark of a seed that is not yet in the new order is its position in the given order plus 1. The mark of any vertex
// also has the bit isNear while it is adjacent to the batch that is being built.
const isNear = math.MinInt32

// Batch returns the seeds with each batch moved up behind its first seed. The result is valid until the next call.
func (b *Batcher) Batch(cursor *adjacency.Cursor, seeds []Seed) []Seed {
	const leastSeeds = 4
	if len(seeds) < leastSeeds {
		return seeds
	}
	b.cursor, b.marks, b.order = cursor, cursor.Marks(), scratch.Resize(b.order, len(seeds))[:0]
	for i, seed := range seeds {
		b.marks[seed.Vertex] = int32(i) + 1
	}
	for _, seed := range seeds {
		if b.marks[seed.Vertex] > 0 {
			b.emit(seed)
			for _, position := range b.batchOf(seed.Vertex, len(seeds)) {
				other := seeds[position]
				other.InBatch = true
				b.emit(other)
			}
		}
	}
	return b.order
}

func (b *Batcher) emit(seed Seed) {
	b.marks[seed.Vertex] = 0
	b.order = append(b.order, seed)
}

// batchOf returns the positions, in order, of those neighbours of a seed that bring few further neighbours with them.
func (b *Batcher) batchOf(first temporal.Local, seeds int) []int32 {
	const linksPerSeed = 16 // a hub with more than that is not worth a walk
	if degree := b.cursor.Degree(first); degree < b.LeastDegree || degree > linksPerSeed*seeds {
		return nil
	}
	degree := b.cursor.ExactDegree(first)
	most := min(degree+degree/2, 1<<bits.Len(uint(degree)|63)-1) // and no more than the same width of bitset holds
	b.batch = b.batch[:0]
	for _, links := range b.cursor.Links(first) {
		for _, l := range links {
			position := b.marks[l.Other] &^ isNear
			if position == 0 || !isAbout(b.cursor.Degree(l.Other), degree) {
				continue
			}
			if len(b.near) == 0 {
				b.addNeighbours(first, degree)
			}
			if b.addNeighbours(l.Other, min(degree/4+1, most-len(b.near))) {
				b.batch = append(b.batch, position-1)
			}
		}
	}
	b.truncateNear(0)
	slices.Sort(b.batch)
	return b.batch
}

func isAbout(a, b int) bool { return 4*min(a, b) >= 3*max(a, b) }

// addNeighbours marks the neighbours of v as near, unless that would mark more than allowed new ones.
func (b *Batcher) addNeighbours(v temporal.Local, allowed int) bool {
	before := len(b.near)
	for _, links := range b.cursor.Links(v) {
		for _, l := range links {
			if b.marks[l.Other]&isNear != 0 {
				continue
			}
			if len(b.near)-before >= allowed {
				b.truncateNear(before)
				return false
			}
			b.marks[l.Other] |= isNear
			b.near = append(b.near, l.Other)
		}
	}
	return true
}

// truncateNear unmarks all but the first kept of the near vertices.
func (b *Batcher) truncateNear(kept int) {
	for _, v := range b.near[kept:] {
		b.marks[v] &^= isNear
	}
	b.near = b.near[:kept]
}
