package assign

import (
	"cmp"
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Split is a start whose seeds go to different parts. Which seed a plex belongs to depends on their order, so all parts
// must use the same. A part that has peeled off some seeds still agrees with the others, since those are in no plex.
type Split struct {
	order         *temporal.Numbering[temporal.Rank] // gives each seed its position
	offset, parts int                                // the offset is this part's position in the first round
}

// Sort puts some seeds of the start in their order. Their vertices have the given ranks.
func (s *Split) Sort(some []seeds.Seed, ranks []temporal.Rank) {
	slices.SortFunc(some, func(a, b seeds.Seed) int {
		return cmp.Compare(s.order.Find(ranks[a.Vertex]), s.order.Find(ranks[b.Vertex]))
	})
}

// Has reports whether a seed is the part's. A nil Split has every seed.
//
// The work rises and falls along the order. So every other round goes backwards, and the part that gets the heaviest seed
// of one round gets the lightest of the next.
func (s *Split) Has(seed temporal.Rank) bool {
	if s == nil {
		return true
	}
	position := len(s.order.Keys) - 1 - int(s.order.Find(seed))
	round, offset := position/s.parts, position%s.parts
	if round%2 == 1 {
		offset = s.parts - 1 - offset
	}
	return offset == s.offset
}

// order returns the ends of some edges in an approximate degeneracy order. Each step removes all vertices of low degree,
// and their edges with them. Unlike the exact order, that needs no adjacency lists.
func (a *Assigner) order(edges []temporal.Edge, ranks []temporal.Rank) *temporal.Numbering[temporal.Rank] {
	var left []temporal.Local
	a.countDegrees(edges)
	a.visitEnds(edges, func(v temporal.Local) { left = append(left, v) })
	a.countDegrees(edges)

	order := new(temporal.Numbering[temporal.Rank])
	order.Grow(len(left))
	var step []uint64 // a degree in the high half, and a rank in the low half
	for len(left) > 0 {
		low := a.lowDegree(left)
		step = step[:0]
		kept := left[:0]
		for _, v := range left {
			if a.degrees[v] > low {
				kept = append(kept, v)
				continue
			}
			step = append(step, uint64(a.degrees[v])<<32|uint64(ranks[v]))
			a.degrees[v] = 0
		}
		slices.Sort(step)
		for _, key := range step {
			order.Number(temporal.Rank(key))
		}
		left = kept
		edges = a.dropOrdered(edges)
	}
	return order
}

// lowDegree returns the least degree that a sixteenth of the vertices do not exceed. Each degree is below len(vertices).
func (a *Assigner) lowDegree(vertices []temporal.Local) int32 {
	counts := make([]int32, len(vertices))
	for _, v := range vertices {
		counts[a.degrees[v]]++
	}
	degree := int32(0)
	for reached := counts[0]; int(reached) <= len(vertices)/16; reached += counts[degree] {
		degree++
	}
	return degree
}

// dropOrdered moves the edges with an end that is already ordered, and so has degree 0, to the back. It returns the
// others.
func (a *Assigner) dropOrdered(edges []temporal.Edge) []temporal.Edge {
	for i := 0; i < len(edges); {
		u, v := &a.degrees[edges[i].U], &a.degrees[edges[i].V]
		if *u > 0 && *v > 0 {
			i++
			continue
		}
		*u, *v = max(*u-1, 0), max(*v-1, 0)
		last := len(edges) - 1
		edges[i], edges[last] = edges[last], edges[i]
		edges = edges[:last]
	}
	return edges
}
