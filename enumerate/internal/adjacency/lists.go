package adjacency

import (
	"math"
	"math/bits"
	"sort"

	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A list is a Cursor's view of one adjacency list. Its links lie in this order: those that ended long ago, those that were
// the last to end, the live ones with the fresh ones last, and those still to come.
type list struct {
	id                       int32 // its position in the epoch plus 1, or 0 for an empty slot
	ended, live, future, end int32 // in listCache.links
	nextEdge                 int32 // of the first future link
	estimates                int32 // how often Degree has counted links that may have ended
	earliestEnd              int64 // of the live links
}

const listBytes, linkBytes = 40, 8

// A listCache is a direct-mapped cache of the lists that a Cursor has read. Dropping the links that have ended takes a
// copy of the list, which can be evicted and made anew from the epoch. So the workers share one large epoch, and each
// copies only the part that it is busy with.
type listCache struct {
	lists     []list // by the low bits of their positions
	links     []Link // the epoch's if that keeps all edges, and otherwise the copies
	copies    []Link // scratch
	maxLinks  int    // in the copies
	isPartial bool   // not all lists fit
}

// CopyBytes returns what a Cursor needs to hold all lists of the epoch.
func (ep *Epoch) CopyBytes() int64 {
	if ep.keepsAllEdges {
		return listBytes * int64(len(ep.offsets))
	}
	return listBytes*int64(len(ep.offsets)) + linkBytes*int64(len(ep.links))
}

// reset empties the cache, and sizes it for an epoch and a budget of bytes.
func (c *listCache) reset(ep *Epoch, bytes int64) {
	lists := 1 << bits.Len(uint(len(ep.offsets)-1))
	c.maxLinks = len(ep.links)
	c.isPartial = ep.CopyBytes() > bytes
	if c.isPartial {
		lists = min(lists, 1<<bits.Len64(uint64(bytes/4/listBytes)|1))
		c.maxLinks = min(c.maxLinks, int(bytes/2/linkBytes))
	}
	c.lists = scratch.Resize(c.lists, lists)
	clear(c.lists)
	c.copies = c.copies[:0]
	if !ep.keepsAllEdges {
		c.copies = scratch.Resize(c.copies, c.maxLinks)[:0]
	}
}

// slot returns where the cache keeps the list at position i of the epoch. Another list may be there.
func (c *listCache) slot(i int) *list { return &c.lists[i&(len(c.lists)-1)] }

func (l *list) is(i int) bool { return l.id == int32(i)+1 }

// fetch puts a list of the epoch in its slot.
func (c *Cursor) fetch(i int) {
	ep := c.epoch
	begin, end := ep.offsets[i], ep.offsets[i+1]
	if !ep.keepsAllEdges {
		begin, end = c.copyLinks(ep.list(i))
	}
	l := c.slot(i)
	*l = list{id: int32(i) + 1, ended: begin, live: begin, future: begin, end: end, earliestEnd: temporal.Never}
	if ep.keepsAllEdges { // when its links end is of no interest
		l.future += int32(ep.linksBefore(i, c.started))
	}
}

// copyLinks returns where a copy of some links begins and ends. If the cache is full, it evicts all lists and takes new
// memory, so that the slices that the Cursor has returned stay valid.
func (c *listCache) copyLinks(links []Link) (begin, end int32) {
	if len(c.copies)+len(links) > cap(c.copies) {
		clear(c.lists)
		c.copies = make([]Link, 0, c.maxLinks+len(links))
	}
	c.copies = append(c.copies, links...)
	c.links = c.copies
	return int32(len(c.copies) - len(links)), int32(len(c.copies))
}

// list returns the links of the list at a position.
func (ep *Epoch) list(i int) []Link { return ep.links[ep.offsets[i]:ep.offsets[i+1]] }

// linksBefore returns how many links of a list have an edge before the one at a position.
func (ep *Epoch) linksBefore(i int, edge int32) int {
	links := ep.list(i)
	switch int(edge) { // as in a static graph
	case 0:
		return 0
	case len(ep.Edges):
		return len(links)
	}
	return sort.Search(len(links), func(j int) bool { return links[j].Edge >= edge })
}

// updated returns a list whose live part is right. It is valid until another list is asked for.
func (c *Cursor) updated(i int) *list {
	l := c.slot(i)
	if !l.is(i) || l.nextEdge < c.started {
		c.admit(i)
	}
	if l.earliestEnd < c.now {
		c.dropEnded(l)
	}
	return l
}

// admitted is like updated, but the live part of its list may still have links that have ended.
func (c *Cursor) admitted(i int) *list {
	l := c.slot(i)
	if !l.is(i) || l.nextEdge < c.started {
		c.admit(i)
	}
	return l
}

// admit makes the links of a list live that have started since it was last read.
func (c *Cursor) admit(i int) {
	l := c.slot(i)
	if !l.is(i) {
		c.fetch(i)
	}
	for _, link := range c.links[l.future:l.end] {
		if link.Edge >= c.started {
			l.nextEdge = link.Edge
			return
		}
		l.future++
		l.earliestEnd = min(l.earliestEnd, c.End(link.Edge))
	}
	l.nextEdge = math.MaxInt32
}

// dropEnded moves the live links to the back of their part, in their order, and those that have just ended before them.
// Which ones those are is unpredictable, so each link is moved and only the bounds depend on it, which takes no branch.
func (c *Cursor) dropEnded(l *list) {
	links, edges, now := c.links[l.live:l.future], c.epoch.Edges, c.now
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
	l.earliestEnd, l.estimates = now+int64(least), 0
}
