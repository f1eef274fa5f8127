package seeds

import (
	"math"
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/window"
	"github.com/tplexdb/tplex/internal/temporal"
)

// ByYield orders the seeds of ordinary starts. First come those that take many fresh edges for a
// small neighbourhood, such as a newcomer to a group. The zero value is ready for use.
type ByYield struct {
	// Exact makes the order the same wherever the window has been before, at the price of walking hubs.
	Exact bool

	fresh []int32  // the window's marks: for each vertex, its fresh edges
	keys  []uint64 // a vertex in the low half, and its cost for each fresh edge in the high half
	order []Seed
}

// Order returns the seeds of the window's fresh edges. It leaves out the edges with an end that has
// too few neighbours to be in a plex. The result is valid until the next call.
func (b *ByYield) Order(w *window.Window, fresh []temporal.Edge, minDegree int) []Seed {
	b.fresh = w.Marks()
	b.keys = b.keys[:0]
	for _, e := range fresh {
		if b.degree(w, e.U) >= minDegree && b.degree(w, e.V) >= minDegree {
			b.count(e.U)
			b.count(e.V)
		}
	}
	for i, key := range b.keys {
		v := temporal.Local(key)
		degree := uint64(b.degree(w, v))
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

func (b *ByYield) degree(w *window.Window, v temporal.Local) int {
	if b.Exact {
		return w.ExactDegree(v)
	}
	return w.Degree(v)
}

func (b *ByYield) count(v temporal.Local) {
	if b.fresh[v] == 0 {
		b.keys = append(b.keys, uint64(v))
	}
	b.fresh[v]++
}
