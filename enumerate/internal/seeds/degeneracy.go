package seeds

import (
	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// ByDegeneracy puts the seeds in a degeneracy order of the fresh edges, with the bucket queue of Matula and Beck (1983).
// The next seed is always one with the fewest edges to the remaining ones. No seed then has more edges to later ones than
// the degeneracy, which is some dozens even where hubs have thousands. That suits starts with very many fresh edges.
type ByDegeneracy struct {
	cursor    *adjacency.Cursor
	positions []int32     // the cursor's marks: for each remaining seed, its position in states
	states    []seedState // from position 1, so that 0 can stand for none
	buckets   []int32     // by the number of edges to remaining seeds: the head of a linked list of states
	order     []Seed
}

type seedState struct {
	vertex         temporal.Local
	fresh, forward int32
	previous, next int32 // in its bucket
}

// Order returns the seeds of the cursor's fresh edges. The result is valid until the next call.
func (b *ByDegeneracy) Order(cursor *adjacency.Cursor, fresh []temporal.Edge) []Seed {
	b.cursor, b.positions = cursor, cursor.Marks()
	b.fillBuckets(fresh)
	seeds := len(b.states) - 1
	b.order = scratch.Resize(b.order, seeds)[:0]
	for fewest := 0; len(b.order) < seeds; {
		if b.buckets[fewest] == 0 {
			fewest++
			continue
		}
		b.emit(b.buckets[fewest])
		fewest = max(fewest-1, 0) // its neighbours have lost one edge each
	}
	return b.order
}

func (b *ByDegeneracy) fillBuckets(fresh []temporal.Edge) {
	b.states = scratch.Resize(b.states, 1+min(2*len(fresh), len(b.cursor.Epoch().Vertices)))[:1]
	most := int32(0)
	for _, e := range fresh {
		for _, v := range [...]temporal.Local{e.U, e.V} {
			if b.positions[v] == 0 {
				b.positions[v] = int32(len(b.states))
				b.states = append(b.states, seedState{vertex: v})
			}
			state := &b.states[b.positions[v]]
			state.fresh++
			most = max(most, state.fresh)
		}
	}
	b.buckets = scratch.Resize(b.buckets, int(most)+1)
	clear(b.buckets)
	for n := int32(1); int(n) < len(b.states); n++ {
		b.states[n].forward = b.states[n].fresh
		b.enterBucket(n)
	}
}

func (b *ByDegeneracy) enterBucket(n int32) {
	state := &b.states[n]
	first := &b.buckets[state.forward]
	state.previous, state.next = 0, *first
	b.states[*first].previous = n
	*first = n
}

func (b *ByDegeneracy) leaveBucket(n int32) {
	state := &b.states[n]
	b.states[state.next].previous = state.previous
	if state.previous == 0 {
		b.buckets[state.forward] = state.next
	} else {
		b.states[state.previous].next = state.next
	}
}

// emit appends the seed at a position of the states to the order.
func (b *ByDegeneracy) emit(n int32) {
	b.leaveBucket(n)
	state := b.states[n]
	b.positions[state.vertex] = 0
	b.order = append(b.order, Seed{Vertex: state.vertex, Fresh: state.fresh, Forward: state.forward})
	for _, links := range b.cursor.Fresh(state.vertex) {
		for _, l := range links {
			if other := b.positions[l.Other]; other != 0 {
				b.leaveBucket(other)
				b.states[other].forward--
				b.enterBucket(other)
			}
		}
	}
}
