package seeds

import (
	"math"
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/temporal"
)

// ByCost orders the seeds of ordinary starts by a heuristic: their squared degree for each fresh edge. First come those
// that settle many fresh edges in a small neighbourhood, such as a newcomer to a group. The zero value is ready for use.
type ByCost struct {
	// Exact makes the order the same wherever the cursor has been before, at the price of walking hubs.
	Exact bool

	fresh []int32  // the cursor's marks: for each vertex, its fresh edges
	keys  []uint64 // a vertex in the low half, and its cost for each fresh edge in the high half
	order []Seed
}

// Order returns the seeds of the cursor's fresh edges. It leaves out the edges with an end that has
// too few neighbours to be in a plex. The result is valid until the next call.
func (b *ByCost) Order(cursor *adjacency.Cursor, fresh []temporal.Edge, minDegree int) []Seed {
	b.fresh = cursor.Marks()
	b.keys = b.keys[:0]
	for _, e := range fresh {
		if b.degree(cursor, e.U) >= minDegree && b.degree(cursor, e.V) >= minDegree {
			b.count(e.U)
			b.count(e.V)
		}
	}
	for i, key := range b.keys {
		v := temporal.Local(key)
		degree := uint64(b.degree(cursor, v))
		cost := min(degree*degree/uint64(b.fresh[v]), math.MaxUint32)
		b.keys[i] = cost<<32 | key
	}
	slices.Sort(b.keys)

	b.order = b.order[:0]
	for _, key := range b.keys {
		v := temporal.Local(uint32(key))
		b.order = append(b.order, Seed{Vertex: v, Fresh: b.fresh[v]})
		b.fresh[v] = 0
	}
	return b.order
}

func (b *ByCost) degree(cursor *adjacency.Cursor, v temporal.Local) int {
	if b.Exact {
		return cursor.ExactDegree(v)
	}
	return cursor.Degree(v)
}

func (b *ByCost) count(v temporal.Local) {
	if b.fresh[v] == 0 {
		b.keys = append(b.keys, uint64(v))
	}
	b.fresh[v]++
}
