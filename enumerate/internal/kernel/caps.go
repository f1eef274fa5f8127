package kernel

import (
	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/enumerate/internal/window"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A clique is a node of a cliqueSearch, and its place in time.
type clique[S bitset] struct {
	node[S]
	members int     // the number of chosen vertices
	end     int64   // the last frame in which they are a clique
	caps    []int64 // for each open vertex, the last frame of the clique with it added
	lasting S       // the open vertices whose cap is the clique's own end

	below *clique[S] // room for the cliques that have one more member
}

func newClique[S bitset](members int) *clique[S] {
	c := &clique[S]{members: members}
	c.caps = make([]int64, 64*len(c.chosen))
	return c
}

// exclude leaves the cliques without the candidate v.
func (c *clique[S]) exclude(v int) {
	toggle(&c.candidates, v)
	add(&c.excluded, v)
}

// lowerCaps sets the times of a new clique, in which all open vertices still count as lasting.
// It takes the caps from before the newest member came, and the ends of that one's edges.
func (c *clique[S]) lowerCaps(newest int, caps, ends []int64) {
	var lasting S
	end, lowered := caps[newest], c.caps
	for v := range each(c.lasting) {
		withBoth := min(caps[v], ends[v])
		lowered[v] = min(end, withBoth)
		addIf(&lasting, v, withBoth >= end)
	}
	c.end, c.lasting = end, lasting
}

// longest returns the open vertices with the latest cap.
func (c *clique[S]) longest() (longest S) {
	open, latest := c.open(), int64(-temporal.Never)
	for v := range each(open) {
		latest = max(latest, c.caps[v])
	}
	for v := range each(open) {
		addIf(&longest, v, c.caps[v] == latest)
	}
	return longest
}

// edgeEnds are the last frames of the edges that have an inner end.
type edgeEnds struct {
	// A clique that ends with the earliest edge has nothing more to lose, so below it the caps are
	// not kept. If all edges end together, as in a static graph, neither is the table.
	earliest, latest int64
	vertices         int
	table            []int64
}

// of returns the last frames of the edges of an inner vertex, by their other ends.
func (e *edgeEnds) of(v int) []int64 { return e.table[v*e.vertices:][:e.vertices] }

// fill makes the table. One more row takes what is written for the excluded vertices, which saves a branch.
func (e *edgeEnds) fill(w *window.Window, ties []window.Tie, h neighbourhood.Neighbourhood) {
	n := len(h.Vertices)
	table := scratch.Resize(e.table, (h.Inner+1)*n)
	for _, tie := range ties {
		u, v, end := int(tie.U), int(tie.V), w.End(tie.Edge)
		table[min(u, h.Inner)*n+v] = end
		table[min(v, h.Inner)*n+u] = end
	}
	e.table, e.vertices = table, n
}
