package adjacency

import (
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A Reduction says which vertices of an epoch to drop before the search.
//
// Both rules below look at the edges that begin by the last start, taken as one graph. That graph holds the graph of every
// start, so a plex is a plex in it too. So is a plex together with a vertex that can join it, which is why the vertices
// that are dropped are not needed to show maximality either.
type Reduction struct {
	LastStart int64
	MinDegree int // a member has this many neighbours in its plex

	// If Near is not nil, a plex has a member for which it is true, and every member is within Hops of that one.
	Near func(temporal.Rank) bool
	Hops int
}

func (ep *Epoch) keepNear(r Reduction) {
	near := make([]bool, len(ep.Vertices))
	for v, rank := range ep.Vertices {
		near[v] = r.Near(rank)
	}
	for range r.Hops {
		reached := slices.Clone(near)
		for _, e := range ep.Edges[:ep.EdgesBefore(r.LastStart+1)] {
			if reached[e.U] || reached[e.V] {
				near[e.U], near[e.V] = true, true
			}
		}
	}
	ep.Edges = slices.DeleteFunc(ep.Edges, func(e temporal.Edge) bool { return !near[e.U] || !near[e.V] })
}

// keepCore peels the graph towards its MinDegree-core, in rounds. It stops short of the exact core when a round gains
// little: to keep a vertex is never wrong.
func (ep *Epoch) keepCore(r Reduction) {
	const leastGain = 32 // another round follows if this one dropped more than 1 edge in leastGain
	degrees := make([]int32, len(ep.Vertices))
	for len(ep.Edges) > 0 {
		clear(degrees)
		for _, e := range ep.Edges[:ep.EdgesBefore(r.LastStart+1)] {
			degrees[e.U]++
			degrees[e.V]++
		}
		kept := 0
		for _, e := range ep.Edges {
			ep.Edges[kept] = e
			if int(min(degrees[e.U], degrees[e.V])) >= r.MinDegree {
				kept++
			}
		}
		dropped := len(ep.Edges) - kept
		ep.Edges = ep.Edges[:kept]
		if dropped <= kept/leastGain {
			return
		}
	}
}
