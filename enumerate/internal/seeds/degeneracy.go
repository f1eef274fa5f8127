package seeds

import (
	"github.com/tplexdb/tplex/enumerate/internal/window"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// ByDegeneracy orders the seeds of starts with very many fresh edges, such as the one of a static graph.
// The next seed is always one with the fewest edges that are not yet taken. No seed then has more of
// those than the degeneracy of the graph, which is some dozens even where hubs have thousands.
type ByDegeneracy struct {
	window  *window.Window
	numbers []int32     // the window's marks: for each seed that still needs a turn, its position in states
	states  []seedState // from position 1, so that 0 can stand for none
	buckets []int32     // for each number of untaken edges, the first of a chain of the seeds that have so many
	order   []Seed
}

type seedState struct {
	vertex         temporal.Local
	fresh, untaken int32
	previous, next int32 // in its bucket
}

// Order returns the seeds of the window's fresh edges. The result is valid until the next call.
func (b *ByDegeneracy) Order(w *window.Window, fresh []temporal.Edge) []Seed {
	b.window, b.numbers = w, w.Marks()
	b.fillBuckets(fresh)
	seeds := len(b.states) - 1
	b.order = scratch.Resize(b.order, seeds)[:0]
	for fewest := 0; len(b.order) < seeds; {
		if b.buckets[fewest] == 0 {
			fewest++
			continue
		}
		b.take(b.buckets[fewest])
		fewest = max(fewest-1, 0) // its neighbours have lost one edge each
	}
	return b.order
}

func (b *ByDegeneracy) fillBuckets(fresh []temporal.Edge) {
	b.states = scratch.Resize(b.states, 1+min(2*len(fresh), len(b.window.History().Vertices)))[:1]
	most := int32(0)
	for _, e := range fresh {
		for _, v := range [...]temporal.Local{e.U, e.V} {
			if b.numbers[v] == 0 {
				b.numbers[v] = int32(len(b.states))
				b.states = append(b.states, seedState{vertex: v})
			}
			state := &b.states[b.numbers[v]]
			state.fresh++
			most = max(most, state.fresh)
		}
	}
	b.buckets = scratch.Resize(b.buckets, int(most)+1)
	clear(b.buckets)
	for n := int32(1); int(n) < len(b.states); n++ {
		b.states[n].untaken = b.states[n].fresh
		b.enterBucket(n)
	}
}

func (b *ByDegeneracy) enterBucket(n int32) {
	state := &b.states[n]
	first := &b.buckets[state.untaken]
	state.previous, state.next = 0, *first
	b.states[*first].previous = n
	*first = n
}

func (b *ByDegeneracy) leaveBucket(n int32) {
	state := &b.states[n]
	b.states[state.next].previous = state.previous
	if state.previous == 0 {
		b.buckets[state.untaken] = state.next
	} else {
		b.states[state.previous].next = state.next
	}
}

// take gives the next turn to the seed at a position of the states.
func (b *ByDegeneracy) take(n int32) {
	b.leaveBucket(n)
	state := b.states[n]
	b.numbers[state.vertex] = 0
	b.order = append(b.order, Seed{Vertex: state.vertex, Fresh: state.fresh, Untaken: state.untaken})
	for _, links := range b.window.Fresh(state.vertex) {
		for _, l := range links {
			if other := b.numbers[l.Other]; other != 0 {
				b.leaveBucket(other)
				b.states[other].untaken--
				b.enterBucket(other)
			}
		}
	}
}
