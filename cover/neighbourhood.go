package cover

import (
	"cmp"
	"slices"
)

// A neighbourhood is the vertices that may share a witness with one vertex, its centre, in a frame.
type neighbourhood struct {
	*frameGraph
	k, q int

	vertices []vertex // in order
	places   []int32  // by vertex: its position in vertices plus 1, or 0
	excluded []bool   // by vertex: it is left out
	counts   []int32  // by vertex: scratch for addSecondHop, otherwise 0
	reached  []vertex // scratch
}

func newNeighbourhood(g *frameGraph, k, q int) neighbourhood {
	n := g.size()
	return neighbourhood{frameGraph: g, k: k, q: q, places: make([]int32, n), excluded: make([]bool, n), counts: make([]int32, n)}
}

// around makes the neighbourhood that of a centre. It is empty if the centre surely has no witness.
func (n *neighbourhood) around(centre vertex) {
	n.keep(func(vertex) bool { return false })
	if n.q < 2*n.k-1 { // such a plex need not be connected
		for v := range n.size() {
			n.admit(v)
		}
		return
	}
	for _, neighbour := range n.neighbours(centre) {
		n.admit(neighbour.vertex)
	}
	// Two adjacent members share q-2k neighbours.
	for before := 0; before != len(n.vertices); {
		before = len(n.vertices)
		n.keep(func(v vertex) bool { return n.hasNeighboursInside(v, n.q-2*n.k) })
	}
	if len(n.vertices) < n.q-n.k {
		n.keep(func(vertex) bool { return false })
		return
	}
	if n.k > 1 {
		n.addSecondHop(centre)
	}
	n.admit(centre)
	slices.Sort(n.vertices)
	n.keep(func(vertex) bool { return true })
}

func (n *neighbourhood) has(v vertex) bool { return n.places[v] != 0 }

// admit adds a vertex, unless it cannot be in a witness.
func (n *neighbourhood) admit(v vertex) {
	if !n.has(v) && !n.excluded[v] && n.hasDegree(v, n.q-n.k) {
		n.vertices = append(n.vertices, v)
		n.places[v] = int32(len(n.vertices))
	}
}

// keep drops the vertices that fail a test, and numbers the others anew.
func (n *neighbourhood) keep(passes func(vertex) bool) {
	kept := 0
	for _, v := range n.vertices {
		if !passes(v) {
			n.places[v] = 0
			continue
		}
		n.vertices[kept] = v
		kept++
		n.places[v] = int32(kept)
	}
	n.vertices = n.vertices[:kept]
}

// neighboursInside yields those of u in the neighbourhood. A hub has too many to go through, so they are looked up.
func (n *neighbourhood) neighboursInside(u vertex) func(yield func(vertex) bool) {
	const stepsPerLookup = 16
	return func(yield func(vertex) bool) {
		if n.degreeBound(u) > stepsPerLookup*len(n.vertices) {
			for _, v := range n.vertices {
				if n.has(v) && n.adjacent(u, v, n.frame) && !yield(v) {
					return
				}
			}
			return
		}
		for _, neighbour := range n.neighbours(u) {
			if n.has(neighbour.vertex) && !yield(neighbour.vertex) {
				return
			}
		}
	}
}

func (n *neighbourhood) hasNeighboursInside(u vertex, needed int) bool {
	if needed <= 0 {
		return true
	}
	for range n.neighboursInside(u) {
		if needed--; needed == 0 {
			return true
		}
	}
	return false
}

// addSecondHop adds, to the neighbours of the centre, the vertices that it may miss. Each has q-2k+2 neighbours among
// those, so it is reached even if all but one of that number are passed over: the hubs, in which it is then looked up.
func (n *neighbourhood) addSecondHop(centre vertex) {
	needed := n.q - 2*n.k + 2
	slices.SortFunc(n.vertices, func(u, v vertex) int { return cmp.Compare(n.degreeBound(v), n.degreeBound(u)) })
	hubs, others := n.vertices[:needed-1], n.vertices[needed-1:]
	n.reached = n.reached[:0]
	for _, u := range others {
		for _, neighbour := range n.neighbours(u) {
			if n.counts[neighbour.vertex]++; n.counts[neighbour.vertex] == 1 {
				n.reached = append(n.reached, neighbour.vertex)
			}
		}
	}
	for _, v := range n.reached {
		missing := needed - int(n.counts[v])
		n.counts[v] = 0
		if v == centre || n.has(v) || n.degreeBound(v) < n.q-n.k {
			continue
		}
		for i := 0; 0 < missing && missing <= len(hubs)-i; i++ {
			if n.adjacent(v, hubs[i], n.frame) {
				missing--
			}
		}
		if missing <= 0 {
			n.admit(v)
		}
	}
}
