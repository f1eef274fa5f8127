package cover

import (
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A blockCover covers every vertex of a block. It examines a vertex only where that may have gained a witness.
type blockCover struct {
	*block
	states       []state // by vertex
	waiting      []vertex
	sinceWeeding int      // edges that have started
	suspects     []vertex // those that must be examined in this frame
}

// A state is what was known of a vertex in the last frame that was visited.
type state uint8

const (
	idle    state = iota // it had too few neighbours, so only an edge of its own can give it a witness
	waiting              // it had no witness, so only one with a fresh edge can hold it
	covered
	suspect
)

// coverEveryone returns maximal plexes that hold all the person-time of a block.
func (b *block) coverEveryone(e *extender) ([]plex, error) {
	for _, pass := range b.passes() {
		c := &blockCover{block: b, states: make([]state, b.graph.size())}
		b.run(pass, c.visit)
	}
	b.improveCores()
	plexes := make([]plex, len(b.plexes))
	for i, p := range b.plexes {
		var err error
		if plexes[i], err = e.extend(b.graph.ranked(p), b.graph.frames); err != nil {
			return nil, err
		}
	}
	return plexes, nil
}

// visit leaves every vertex covered in a frame, or known to have no witness there.
func (c *blockCover) visit(started []temporal.Edge) {
	frame := c.graph.frame
	c.suspects = c.suspects[:0]
	for c.uncovered.next() <= frame {
		c.suspect(c.uncovered.pop())
	}
	for _, e := range started {
		if e.To >= frame && c.states[e.U] == idle {
			c.suspect(e.U)
		}
		if e.To >= frame && c.states[e.V] == idle {
			c.suspect(e.V)
		}
	}
	if c.sinceWeeding += len(started); c.sinceWeeding >= len(c.waiting) {
		c.weedWaiting()
	}
	// The waiting vertices are examined one by one, or else around the fresh edges if those are fewer.
	if len(c.waiting) <= len(started) {
		for _, v := range c.waiting {
			if c.states[v] == waiting {
				c.suspect(v)
			}
		}
		c.waiting = c.waiting[:0]
	} else {
		c.examineEdges(started)
	}
	slices.Sort(c.suspects)
	for _, v := range c.suspects {
		c.examine(v)
	}
	for _, v := range c.suspects {
		c.finder.excluded[v] = false
	}
}

// weedWaiting drops from the list of waiting vertices those that are covered by now, or have too few neighbours left.
func (c *blockCover) weedWaiting() {
	c.sinceWeeding = 0
	c.waiting = slices.DeleteFunc(c.waiting, func(v vertex) bool {
		if c.states[v] == waiting && !c.graph.hasDegree(v, c.minDegree()) {
			c.states[v] = idle
		}
		return c.states[v] != waiting
	})
}

func (c *blockCover) suspect(v vertex) {
	c.states[v] = suspect
	c.suspects = append(c.suspects, v)
}

// examine covers a vertex in the frame if it has a witness there.
func (c *blockCover) examine(v vertex) {
	if c.isCovered(v) || c.ctx.Err() != nil {
		return
	}
	c.states[v] = idle
	if !c.graph.hasDegree(v, c.minDegree()) {
		return
	}
	if witness := c.finder.ofVertex(v); witness != nil {
		c.cover(v, witness)
		return
	}
	c.states[v] = waiting
	c.waiting = append(c.waiting, v)
	c.finder.excluded[v] = true // from the witnesses of the other suspects
}

// examineEdges covers the waiting vertices that have a witness with one of some edges.
func (c *blockCover) examineEdges(edges []temporal.Edge) {
	var fresh []temporal.Pair[vertex]
	for _, e := range edges {
		if c.mayBeInWitness(e) {
			fresh = append(fresh, temporal.PairOf(e.U, e.V))
		}
	}
	slices.Sort(fresh)
	isWanted := func(v vertex) bool { return c.states[v] == waiting && !c.isCovered(v) }
	for _, pair := range fresh {
		u, v := pair.Ends()
		if ends := []vertex{u, v}; c.finder.shareNeighbours(u, v) && c.finder.surround(ends) {
			c.finder.ofEachWanted(ends, isWanted, c.cover)
		}
	}
}

// isCovered reports whether v is covered in the frame, and if so leaves it alone for as long as that lasts.
func (c *blockCover) isCovered(v vertex) bool {
	if !c.sleepIfCovered(v) {
		return false
	}
	c.states[v] = covered
	return true
}

// cover adds a heavy maximal plex that holds v in the frame.
func (c *blockCover) cover(v vertex, witness []vertex) {
	g, frame := c.grower, c.graph.frame
	near := c.widen(interval{From: frame, To: frame}, c.Graph.Delta()+1).Within(g.frames) // to look further is left to improveCores
	grown := g.grow(near, frame, []vertex{v}, 0)
	if grown.Members == nil {
		grown = g.grow(near, frame, witness, 0)
	}
	p := g.complete(frame, grown.Members)
	c.add(p)
	for _, member := range p.Members {
		if c.states[member] == waiting || member == v {
			c.isCovered(member)
		}
	}
}
