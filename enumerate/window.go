package enumerate

import (
	"slices"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

const (
	hubDegree  = 256 // the length from which a list of links is not walked just to learn the degree
	lookupCost = 32  // the links that can be walked in the time that one pair is looked up
)

// A link is an edge as one of its ends sees it.
type link struct {
	until int64 // its last frame
	other int32
	edge  int32 // its position in the epoch, which tells whether it is fresh
}

type linkList struct {
	links   []link
	soonest int64 // no link ends earlier
	listed  bool  // in window.active
}

// A window is the graph of the frames now-1 and now, as adjacency lists that slide over an epoch.
// Links that have ended are dropped when their list is next read.
type window struct {
	epoch      *history
	now        int64
	firstFresh int32 // the edges from here up to added start now
	added      int
	lists      []linkList
	active     []int32 // the vertices with links, and some that have lost them
	arena      []link
	looked     []link // the result of lookUp
}

// enter empties the window and gives each vertex room for all its pairs in the epoch.
func (w *window) enter(epoch *history) {
	w.epoch, w.added, w.active = epoch, 0, w.active[:0]
	w.lists = resources.Resize(w.lists, len(epoch.Vertices))
	room := make([]int32, len(w.lists))
	for _, pair := range epoch.Pairs.Keys {
		u, v := pair.Ends()
		room[u]++
		room[v]++
	}
	w.arena = resources.Resize(w.arena, len(epoch.Pairs.Keys)*5/2)
	free := w.arena
	for v, n := range room {
		n += n / 4 // so that a full list frees many places at once
		w.lists[v], free = linkList{links: free[:0:n], soonest: temporal.Never}, free[n:]
	}
}

// advance moves to the start of the given edge, and returns the edges that start there.
func (w *window) advance(first int) []temporal.Edge {
	edges := w.epoch.Edges
	w.now, w.firstFresh = edges[first].From, int32(first)
	for ; w.added < len(edges) && edges[w.added].From <= w.now; w.added++ {
		if e := &edges[w.added]; e.To >= w.now-1 {
			w.link(e.U, link{e.To, e.V, int32(w.added)})
			w.link(e.V, link{e.To, e.U, int32(w.added)})
		}
	}
	return edges[first:w.added]
}

func (w *window) link(v int32, l link) {
	list := &w.lists[v]
	if len(list.links) == cap(list.links) {
		list.dropEnded(w.now)
	}
	list.links, list.soonest = append(list.links, l), min(list.soonest, l.until)
	if !list.listed {
		list.listed, w.active = true, append(w.active, v)
	}
}

// linked returns the vertices that have a link.
func (w *window) linked() []int32 {
	w.active = slices.DeleteFunc(w.active, func(v int32) bool {
		w.lists[v].listed = len(w.links(v)) > 0
		return !w.lists[v].listed
	})
	return w.active
}

func (list *linkList) dropEnded(now int64) {
	kept, soonest := list.links[:0], int64(temporal.Never)
	for _, l := range list.links {
		if l.until >= now-1 {
			kept, soonest = append(kept, l), min(soonest, l.until)
		}
	}
	list.links, list.soonest = kept, soonest
}

// links returns the links of v, oldest first.
func (w *window) links(v int32) []link {
	list := &w.lists[v]
	if list.soonest < w.now-1 {
		list.dropEnded(w.now)
	}
	return list.links
}

// degree returns a bound on the neighbours of v.
func (w *window) degree(v int32) int {
	if n := len(w.lists[v].links); n > hubDegree {
		return n
	}
	return len(w.links(v))
}

func (w *window) live(l link) bool  { return l.until >= w.now }
func (w *window) fresh(l link) bool { return l.edge >= w.firstFresh }

// linksAmong returns the links from v to others, and perhaps more. It is valid until the next call.
func (w *window) linksAmong(v int32, others []int32) []link {
	if len(w.lists[v].links) <= lookupCost*len(others) {
		return w.links(v)
	}
	return w.lookUp(v, others)
}

func (w *window) lookUp(v int32, others []int32) []link {
	w.looked = w.looked[:0]
	for _, other := range others {
		if runs := w.epoch.RunsSince(v, other, w.now-1); len(runs) > 0 && runs[0].From <= w.now {
			l := link{until: runs[0].To, other: other, edge: w.firstFresh}
			if runs[0].From < w.now {
				l.edge--
			}
			w.looked = append(w.looked, l)
		}
	}
	return w.looked
}
