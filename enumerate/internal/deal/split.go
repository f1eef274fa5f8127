package deal

import (
	"cmp"
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Split is a start whose turns are dealt. Which turn a plex belongs to depends on the order of the seeds, so all parts
// must use the same. A part that has peeled off some seeds still agrees with the others, since those are in no plex.
type Split struct {
	order       *temporal.Numbering[temporal.Rank] // gives each seed its position
	seat, parts int                                // the seat is the place of this part in the first round
}

// Sort puts some seeds of the start in their order. Their vertices have the given ranks.
func (s *Split) Sort(some []seeds.Seed, ranks []temporal.Rank) {
	slices.SortFunc(some, func(a, b seeds.Seed) int {
		return cmp.Compare(s.order.Find(ranks[a.Vertex]), s.order.Find(ranks[b.Vertex]))
	})
}

// Has reports whether the turn of a seed is the part's. A nil Split has every turn.
//
// The work rises and falls along the order. So every other round is dealt backwards,
// and the part that gets the heaviest turn of one round gets the lightest of the next.
func (s *Split) Has(seed temporal.Rank) bool {
	if s == nil {
		return true
	}
	position := len(s.order.Keys) - 1 - int(s.order.Find(seed))
	round, seat := position/s.parts, position%s.parts
	if round%2 == 1 {
		seat = s.parts - 1 - seat
	}
	return seat == s.seat
}

// order returns the ends of some edges, nearly in the order of degeneracy. In each step, those with the fewest edges
// left take their turns, and those edges with them. Unlike the exact order, that needs no lists of neighbours.
func (d *Dealer) order(edges []temporal.Edge, ranks []temporal.Rank) *temporal.Numbering[temporal.Rank] {
	var left []temporal.Local
	d.countDegrees(edges)
	d.takeDegrees(edges, func(v temporal.Local) { left = append(left, v) })
	d.countDegrees(edges)

	order := new(temporal.Numbering[temporal.Rank])
	order.Grow(len(left))
	var step []uint64 // a degree in the high half, and a rank in the low half
	for len(left) > 0 {
		low := d.lowDegree(left)
		step = step[:0]
		kept := left[:0]
		for _, v := range left {
			if d.degrees[v] > low {
				kept = append(kept, v)
				continue
			}
			step = append(step, uint64(d.degrees[v])<<32|uint64(ranks[v]))
			d.degrees[v] = 0
		}
		slices.Sort(step)
		for _, key := range step {
			order.Number(temporal.Rank(key))
		}
		left = kept
		edges = d.dropTaken(edges)
	}
	return order
}

// lowDegree returns the least degree that a sixteenth of the vertices do not exceed. Their edges lead to each other.
func (d *Dealer) lowDegree(vertices []temporal.Local) int32 {
	counts := make([]int32, len(vertices))
	for _, v := range vertices {
		counts[d.degrees[v]]++
	}
	degree := int32(0)
	for reached := counts[0]; int(reached) <= len(vertices)/16; reached += counts[degree] {
		degree++
	}
	return degree
}

// dropTaken moves the edges with an end of degree 0, which has had its turn, to the back. It returns the others.
func (d *Dealer) dropTaken(edges []temporal.Edge) []temporal.Edge {
	for i := 0; i < len(edges); {
		u, v := &d.degrees[edges[i].U], &d.degrees[edges[i].V]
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
