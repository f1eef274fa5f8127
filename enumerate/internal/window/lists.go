package window

import (
	"math"
	"math/bits"
	"sort"

	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A list is what a Window knows about one list of its history. Its links lie in this order: those that ended
// long ago, those that were the last to end, the live ones with the fresh ones last, and those still to come.
type list struct {
	name                     int32 // its position in the history plus 1, or 0 if there is no list here
	ended, live, future, end int32 // in listCache.links
	nextEdge                 int32 // of the first future link
	guesses                  int32 // how often Degree has counted links that may have ended
	earliestEnd              int64 // of the live links
}

const listBytes, linkBytes = 40, 8

// A listCache holds the lists that a Window has looked at. To drop the links that have ended it needs a copy of
// each, but only as long as there is room: any list can be made anew from the history. So the workers share one
// large history, and each holds only the part that it is busy with.
type listCache struct {
	lists     []list // each has one place, by the low bits of its position
	links     []Link // the history's if that is steady, and otherwise the copies
	copies    []Link // scratch
	room      int    // for links in the copies
	isPartial bool   // there is no room for all lists
}

// CopyBytes returns what a Window needs to hold all lists of the history.
func (h *History) CopyBytes() int64 {
	if h.steady {
		return listBytes * int64(len(h.offsets))
	}
	return listBytes*int64(len(h.offsets)) + linkBytes*int64(len(h.links))
}

// reset empties the cache, and gives it about so many bytes for the lists of a history.
func (c *listCache) reset(h *History, bytes int64) {
	lists := 1 << bits.Len(uint(len(h.offsets)-1))
	c.room = len(h.links)
	c.isPartial = h.CopyBytes() > bytes
	if c.isPartial {
		lists = min(lists, 1<<bits.Len64(uint64(bytes/4/listBytes)|1))
		c.room = min(c.room, int(bytes/2/linkBytes))
	}
	c.lists = scratch.Resize(c.lists, lists)
	clear(c.lists)
	c.copies = c.copies[:0]
	if !h.steady {
		c.copies = scratch.Resize(c.copies, c.room)[:0]
	}
}

// place returns where the list at a position of the history is, if the cache has it.
func (c *listCache) place(i int) *list { return &c.lists[i&(len(c.lists)-1)] }

func (l *list) is(i int) bool { return l.name == int32(i)+1 }

// fetch puts a list of the history in its place, with all links admitted that have started.
func (w *Window) fetch(i int) {
	h := w.history
	begin, end := h.offsets[i], h.offsets[i+1]
	if !h.steady {
		begin, end = w.copyLinks(h.list(i))
	}
	l := w.place(i)
	*l = list{name: int32(i) + 1, ended: begin, live: begin, future: begin, end: end, earliestEnd: temporal.Never}
	if h.steady { // when its links end is of no interest
		l.future += int32(h.linksBefore(i, w.started))
	}
}

// copyLinks returns where a copy of some links begins and ends. If there is no room, it forgets
// all lists and takes new memory, so that the slices that the Window has returned stay valid.
func (c *listCache) copyLinks(links []Link) (begin, end int32) {
	if len(c.copies)+len(links) > cap(c.copies) {
		clear(c.lists)
		c.copies = make([]Link, 0, c.room+len(links))
	}
	c.copies = append(c.copies, links...)
	c.links = c.copies
	return int32(len(c.copies) - len(links)), int32(len(c.copies))
}

// list returns the links of the list at a position.
func (h *History) list(i int) []Link { return h.links[h.offsets[i]:h.offsets[i+1]] }

// linksBefore returns how many links of a list have an edge before the one at a position.
func (h *History) linksBefore(i int, edge int32) int {
	links := h.list(i)
	switch int(edge) { // as in a static graph
	case 0:
		return 0
	case len(h.Edges):
		return len(links)
	}
	return sort.Search(len(links), func(j int) bool { return links[j].Edge >= edge })
}

// updated returns a list whose live part is right. It is valid until another list is asked for.
func (w *Window) updated(i int) *list {
	l := w.place(i)
	if !l.is(i) || l.nextEdge < w.started {
		w.admit(i)
	}
	if l.earliestEnd < w.now {
		w.dropEnded(l)
	}
	return l
}

// admitted is updated for a list whose live part may still have some links that have ended.
func (w *Window) admitted(i int) *list {
	l := w.place(i)
	if !l.is(i) || l.nextEdge < w.started {
		w.admit(i)
	}
	return l
}

func (w *Window) admit(i int) {
	l := w.place(i)
	if !l.is(i) {
		w.fetch(i)
	}
	for _, link := range w.links[l.future:l.end] {
		if link.Edge >= w.started {
			l.nextEdge = link.Edge
			return
		}
		l.future++
		l.earliestEnd = min(l.earliestEnd, w.End(link.Edge))
	}
	l.nextEdge = math.MaxInt32
}

// dropEnded gathers the live links at the back of their part, in their order, and those that have just ended before them.
// Which ones those are is unpredictable, so each link is moved and only the bounds depend on it, which takes no branch.
func (w *Window) dropEnded(l *list) {
	links, edges, now := w.links[l.live:l.future], w.history.Edges, w.now
	live, least := len(links), uint64(temporal.Never-now)
	for i := len(links) - 1; i >= 0; i-- {
		end := edges[links[i].Edge].To
		links[i], links[live-1] = links[live-1], links[i]
		if end >= now {
			live--
		}
		least = min(least, uint64(end-now)) // huge if it has ended
	}
	ended := live
	for i := live - 1; i >= 0; i-- {
		link := links[i]
		links[ended-1] = link
		if edges[link.Edge].To == now-1 {
			ended--
		}
	}
	l.ended, l.live = l.live+int32(ended), l.live+int32(live)
	l.earliestEnd, l.guesses = now+int64(least), 0
}
