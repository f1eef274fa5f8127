// Package window gives the search the graph of one frame at a time, and of the frames that follow it.
//
// A [History] is an epoch that has been laid out for this. It never changes, so all workers share it.
// One that is too large for memory lies in mapped files. Each worker slides a [Window] of its own over it.
package window

import (
	"sort"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Link is an edge as one of its ends sees it.
type Link struct {
	Other temporal.Local
	Edge  int32 // its position in History.Edges, so a later link never starts earlier
}

// A History is an epoch with the links of each vertex, in order of their first frames.
//
// Its vertices are numbered by rising degree, and each has two lists of links: up to higher numbers, and
// down to lower ones. Only a few vertices can have a higher degree than a hub, so every list that leads up
// is short. The edges among some vertices are found in those lists alone, whatever hubs are among them.
type History struct {
	temporal.Epoch
	links   []Link
	offsets []int32 // where each list begins, and the last one's end
	steady  bool    // no edge ends before the last frame, so no link is ever dropped
}

// upList and downList return the positions of a vertex's lists.
func upList(v temporal.Local) int   { return 2 * int(v) }
func downList(v temporal.Local) int { return 2*int(v) + 1 }

// NewHistory lays out the part of an epoch that is relevant. It takes over the epoch's memory, and adds to it in the Space.
func NewHistory(epoch *temporal.Epoch, r Relevance, space *spill.Space) (h *History, err error) {
	h = relevantPart(epoch, r)
	if h.links, err = spill.Make[Link](space, 2*len(h.Edges)); err != nil {
		return nil, err
	}
	stretch := len(h.links)
	if spill.IsMapped(space, h.links) {
		const mostPasses = 16
		stretch = max(int(space.Bytes()/linkBytes), stretch/mostPasses)
	}
	h.listLinks(stretch)
	return h, nil
}

// RelevantVertices returns those that the History of an epoch would have. It takes over the epoch's memory.
func RelevantVertices(epoch *temporal.Epoch, r Relevance) []temporal.Rank {
	return relevantPart(epoch, r).Vertices
}

// relevantPart returns a History that still lacks its links.
func relevantPart(epoch *temporal.Epoch, r Relevance) *History {
	h := &History{Epoch: *epoch}
	h.keepRelevant(r)
	h.renumberByDegree()
	return h
}

// Release lets go of the memory of a history that no window will enter again.
func (h *History) Release() { *h = History{} }

// EdgesBefore returns the number of edges that start before a frame.
func (h *History) EdgesBefore(frame int64) int {
	return sort.Search(len(h.Edges), func(i int) bool { return h.Edges[i].From >= frame })
}

// renumberByDegree forgets the vertices without edges, sorts the others by counting, and makes U the lower end of each edge.
func (h *History) renumberByDegree() {
	degrees := make([]int32, len(h.Vertices))
	for _, e := range h.Edges {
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
			vertices[next[degree]] = h.Vertices[v]
			next[degree]++
		}
	}
	h.Vertices = vertices
	for i := range h.Edges {
		e := &h.Edges[i]
		u, v := renumbered[e.U], renumbered[e.V]
		e.U, e.V = min(u, v), max(u, v)
	}
}

// listLinks fills the lists, about so many links in each pass over the edges. To write all over a file at once would be slow.
func (h *History) listLinks(stretch int) {
	// Each list is counted two places further on, so that filling it leaves its end in the next one's place.
	places := make([]int32, 2*len(h.Vertices)+2)
	earliestEnd := int64(temporal.Never)
	for _, e := range h.Edges {
		places[upList(e.U)+2]++
		places[downList(e.V)+2]++
		earliestEnd = min(earliestEnd, e.To)
	}
	accumulate(places)

	for first := 0; first < len(h.Vertices); {
		limit := int(places[upList(temporal.Local(first))+1]) + stretch
		end := first + 1 + sort.Search(len(h.Vertices)-first-1, func(i int) bool { return int(places[upList(temporal.Local(first+i+2))+1]) > limit })
		h.fillLists(temporal.Local(first), temporal.Local(end), places[1:])
		first = end
	}
	h.offsets = places[:len(places)-1]
	h.steady = earliestEnd >= h.Frames.To
}

// fillLists writes the links of the vertices from first up to end, and moves on the next place of each of their lists.
func (h *History) fillLists(first, end temporal.Local, places []int32) {
	for i, e := range h.Edges {
		if first <= e.U && e.U < end {
			h.links[places[upList(e.U)]] = Link{e.V, int32(i)}
			places[upList(e.U)]++
		}
		if first <= e.V && e.V < end {
			h.links[places[downList(e.V)]] = Link{e.U, int32(i)}
			places[downList(e.V)]++
		}
	}
}

func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}
