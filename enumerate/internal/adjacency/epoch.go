// Package adjacency holds the adjacency lists of a temporal graph, and gives the search one frame at a time.
//
// An [Epoch] never changes, so all workers share it. One that is too large for memory lies in mapped files. Each worker
// moves a [Cursor] of its own through it.
package adjacency

import (
	"sort"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Link is an entry of an adjacency list: an edge as one of its ends sees it.
type Link struct {
	Other temporal.Local
	Edge  int32 // its position in Epoch.Edges, so a later link never starts earlier
}

// An Epoch is a temporal.Epoch with the links of each vertex, in order of their first frames.
//
// Edges are oriented by degree (Chiba and Nishizeki 1985): vertices are numbered by rising degree, and each has one list
// of links up to higher numbers, and one down. Few vertices have a higher degree than a hub, so every list up is short.
// The subgraph that some vertices induce is found in those lists alone, whatever hubs are among them.
type Epoch struct {
	temporal.Epoch
	links         []Link
	offsets       []int32 // where each list begins, and the last one's end
	keepsAllEdges bool    // no edge ends before the last frame, so no link is ever dropped
}

// upList and downList return the positions of a vertex's lists.
func upList(v temporal.Local) int   { return 2 * int(v) }
func downList(v temporal.Local) int { return 2*int(v) + 1 }

// Reduce returns the part of an epoch that survives r, still without links. It takes over the epoch's memory.
func Reduce(epoch *temporal.Epoch, r Reduction) *Epoch {
	ep := &Epoch{Epoch: *epoch}
	if r.Near != nil {
		ep.keepNear(r)
	}
	if r.MinDegree > 1 {
		ep.keepCore(r)
	}
	ep.renumberByDegree()
	return ep
}

// BuildLists makes the adjacency lists, in the Space. A Cursor needs them.
func (ep *Epoch) BuildLists(space *spill.Space) (err error) {
	if ep.links, err = spill.Make[Link](space, 2*len(ep.Edges)); err != nil {
		return err
	}
	linksPerPass := len(ep.links)
	if spill.IsMapped(space, ep.links) {
		const mostPasses = 16
		linksPerPass = max(int(space.Bytes()/linkBytes), linksPerPass/mostPasses)
	}
	ep.listLinks(linksPerPass)
	return nil
}

// Release frees an epoch that no cursor will enter again.
func (ep *Epoch) Release() { *ep = Epoch{} }

// EdgesBefore returns the number of edges that start before a frame.
func (ep *Epoch) EdgesBefore(frame int64) int {
	return sort.Search(len(ep.Edges), func(i int) bool { return ep.Edges[i].From >= frame })
}

// renumberByDegree drops the vertices without edges, counting-sorts the others, and makes U the lower end of each edge.
func (ep *Epoch) renumberByDegree() {
	degrees := make([]int32, len(ep.Vertices))
	for _, e := range ep.Edges {
		degrees[e.U]++
		degrees[e.V]++
	}
	most := int32(0)
	for _, degree := range degrees {
		most = max(most, degree)
	}
	next := make([]int32, most+2) // for each degree, the next number to give
	for _, degree := range degrees {
		if degree > 0 {
			next[degree+1]++
		}
	}
	accumulate(next)

	vertices := make([]temporal.Rank, next[most+1])
	renumbered := make([]temporal.Local, len(degrees))
	for v, degree := range degrees {
		if degree > 0 {
			renumbered[v] = temporal.Local(next[degree])
			vertices[next[degree]] = ep.Vertices[v]
			next[degree]++
		}
	}
	ep.Vertices = vertices
	for i := range ep.Edges {
		e := &ep.Edges[i]
		u, v := renumbered[e.U], renumbered[e.V]
		e.U, e.V = min(u, v), max(u, v)
	}
}

// listLinks fills the lists in passes over the edges, since random writes all over a mapped file would be slow.
func (ep *Epoch) listLinks(linksPerPass int) {
	// List i is counted at i+2. The prefix sums then put its beginning at i+1, and filling it moves that to its end.
	offsets := make([]int32, 2*len(ep.Vertices)+2)
	earliestEnd := int64(temporal.Never)
	for _, e := range ep.Edges {
		offsets[upList(e.U)+2]++
		offsets[downList(e.V)+2]++
		earliestEnd = min(earliestEnd, e.To)
	}
	accumulate(offsets)

	for first := 0; first < len(ep.Vertices); {
		limit := int(offsets[upList(temporal.Local(first))+1]) + linksPerPass
		end := first + 1 + sort.Search(len(ep.Vertices)-first-1, func(i int) bool { return int(offsets[upList(temporal.Local(first+i+2))+1]) > limit })
		ep.fillLists(temporal.Local(first), temporal.Local(end), offsets[1:])
		first = end
	}
	ep.offsets = offsets[:len(offsets)-1]
	ep.keepsAllEdges = earliestEnd >= ep.Frames.To
}

// fillLists writes the links of the vertices from first up to end, and advances the offsets of their lists.
func (ep *Epoch) fillLists(first, end temporal.Local, offsets []int32) {
	for i, e := range ep.Edges {
		if first <= e.U && e.U < end {
			ep.links[offsets[upList(e.U)]] = Link{e.V, int32(i)}
			offsets[upList(e.U)]++
		}
		if first <= e.V && e.V < end {
			ep.links[offsets[downList(e.V)]] = Link{e.U, int32(i)}
			offsets[downList(e.V)]++
		}
	}
}

func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}
