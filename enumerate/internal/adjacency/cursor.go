package adjacency

import (
	"slices"

	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Cursor is the graph of one frame, called now, which moves forward through an Epoch.
//
// Moving costs nothing. A list of links is brought up to date only when it is read, so a worker
// pays neither for the starts that others search nor for the vertices that it never looks at.
// The slices that a Cursor returns are valid until it moves.
type Cursor struct {
	epoch      *Epoch
	now        int64
	firstFresh int32 // the edges from here up to started begin now
	started    int32
	listCache
	marks []int32

	linked   []temporal.Local // the vertices with links, and some that have lost them; see Linked
	isLinked []bool
	seen     int32 // the edges whose ends have been put in linked
}

// Enter puts the cursor in an epoch, with a budget of bytes for copies of its lists. In an epoch other than the last one,
// the cursor is then before the first start.
func (c *Cursor) Enter(ep *Epoch, bytes int64) {
	if ep != c.epoch {
		c.epoch = ep
		c.linked, c.isLinked, c.seen = c.linked[:0], nil, 0
		c.reset(ep, bytes)
		c.marks = scratch.AtLeast(c.marks, len(ep.Vertices))
	}
	c.links = c.copies
	if ep.keepsAllEdges {
		c.links = ep.links
	}
}

// Leave drops the reference to the epoch's links until the next Enter.
func (c *Cursor) Leave() { c.links = nil }

// Marks returns a scratch array by vertex, which is all zeros. It has one user at a time, who must set it back.
func (c *Cursor) Marks() []int32 { return c.marks }

// Epoch returns the one that the cursor is in.
func (c *Cursor) Epoch() *Epoch { return c.epoch }

// Now returns the cursor's frame.
func (c *Cursor) Now() int64 { return c.now }

// MoveTo moves forward to the frame in which the edges from first up to end start.
func (c *Cursor) MoveTo(first, end int) {
	c.now = c.epoch.Edges[first].From
	c.firstFresh, c.started = int32(first), int32(end)
}

// IsFresh reports whether the edge at a position, which must have started, starts now.
func (c *Cursor) IsFresh(edge int32) bool { return edge >= c.firstFresh }

// End returns the last frame of the edge at a position.
func (c *Cursor) End(edge int32) int64 { return c.epoch.Edges[edge].To }

// Up returns the live links of v to higher vertices.
func (c *Cursor) Up(v temporal.Local) []Link { return c.live(upList(v)) }

// Down returns the live links of v to lower vertices.
func (c *Cursor) Down(v temporal.Local) []Link { return c.live(downList(v)) }

// Links returns all live links of v, as two lists.
func (c *Cursor) Links(v temporal.Local) [2][]Link { return [2][]Link{c.Up(v), c.Down(v)} }

// Fresh returns the links of v that start now, as two lists. It does not walk the older ones.
func (c *Cursor) Fresh(v temporal.Local) (fresh [2][]Link) {
	for side, i := range [2]int{upList(v), downList(v)} {
		if !c.slot(i).is(i) {
			fresh[side] = c.epoch.list(i)[c.epoch.linksBefore(i, c.firstFresh):c.epoch.linksBefore(i, c.started)]
			continue
		}
		l := c.admitted(i)
		first := l.future
		for first > l.live && c.IsFresh(c.links[first-1].Edge) {
			first--
		}
		fresh[side] = c.links[first:l.future]
	}
	return fresh
}

// Degree returns the number of neighbours of v. For a hub it may be too high, so that the
// question does not cost a walk over the hub's links each time that one of them ends.
func (c *Cursor) Degree(v temporal.Local) int {
	const linksPerEstimate = 64 // each estimate pays for this many links of the next walk
	up, i := len(c.Up(v)), downList(v)
	if c.isPartial && !c.slot(i).is(i) && len(c.epoch.list(i)) > 4*linksPerEstimate { // its copy might not last long enough to pay
		return up + c.epoch.linksBefore(i, c.started)
	}
	down := c.admitted(i)
	if down.earliestEnd < c.now {
		down.estimates++
		if down.future-down.live <= down.estimates*linksPerEstimate {
			c.dropEnded(down)
		}
	}
	return up + int(down.future-down.live)
}

// ExactDegree returns the number of neighbours of v, whatever that costs.
func (c *Cursor) ExactDegree(v temporal.Local) int { return len(c.Up(v)) + len(c.Down(v)) }

// Linked returns the vertices that have a live link, in ascending order.
func (c *Cursor) Linked() []temporal.Local {
	if c.seen == c.started {
		return c.linked
	}
	if c.isLinked == nil {
		c.isLinked = make([]bool, len(c.epoch.Vertices))
	}
	for _, e := range c.epoch.Edges[c.seen:c.started] {
		for _, v := range [...]temporal.Local{e.U, e.V} {
			if !c.isLinked[v] {
				c.isLinked[v] = true
				c.linked = append(c.linked, v)
			}
		}
	}
	c.seen = c.started
	c.linked = slices.DeleteFunc(c.linked, func(v temporal.Local) bool {
		c.isLinked[v] = c.ExactDegree(v) > 0
		return !c.isLinked[v]
	})
	slices.Sort(c.linked)
	return c.linked
}

func (c *Cursor) live(i int) []Link {
	l := c.updated(i)
	return c.links[l.live:l.future]
}

// upSinceJustBefore returns the links up of v that are live, or ended in the frame before.
func (c *Cursor) upSinceJustBefore(v temporal.Local) []Link {
	l := c.updated(upList(v))
	if l.ended < l.live && c.End(c.links[l.ended].Edge) < c.now-1 {
		l.ended = l.live
	}
	return c.links[l.ended:l.future]
}
