package kernel

import (
	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A cliqueNode is a node of a cliqueSearch, with the last frames of its clique and of each extension.
type cliqueNode[S bitset] struct {
	node[S]
	members  int     // the number of chosen vertices
	end      int64   // the last frame in which they are a clique
	endsWith []int64 // for each open vertex, the last frame of the clique with it added
	lasting  S       // the open vertices that can join until the clique's own end

	child *cliqueNode[S] // reused for each clique that has one more member
}

func newCliqueNode[S bitset](members int) *cliqueNode[S] {
	c := &cliqueNode[S]{members: members}
	c.endsWith = make([]int64, 64*len(c.chosen))
	return c
}

// exclude leaves the cliques without the candidate v.
func (c *cliqueNode[S]) exclude(v int) {
	toggle(&c.candidates, v)
	add(&c.excluded, v)
}

// updateEnds sets the last frames of a new node, in which all open vertices still count as lasting. It takes the endsWith
// of the parent, and the ends of the newest member's edges.
func (c *cliqueNode[S]) updateEnds(newest int, endsWith, ends []int64) {
	var lasting S
	end, lowered := endsWith[newest], c.endsWith
	for v := range each(c.lasting) {
		withBoth := min(endsWith[v], ends[v])
		lowered[v] = min(end, withBoth)
		addIf(&lasting, v, withBoth >= end)
	}
	c.end, c.lasting = end, lasting
}

// longest returns the open vertices with the latest endsWith.
func (c *cliqueNode[S]) longest() (longest S) {
	open, latest := c.open(), int64(-temporal.Never)
	for v := range each(open) {
		latest = max(latest, c.endsWith[v])
	}
	for v := range each(open) {
		addIf(&longest, v, c.endsWith[v] == latest)
	}
	return longest
}

// edgeEnds are the last frames of the edges that have an eligible end.
type edgeEnds struct {
	// A clique that ends with the earliest edge cannot end sooner, so below it endsWith is not kept up. If all edges end
	// together, as in a static graph, the table is not made.
	earliest, latest int64
	vertices         int
	table            []int64
}

// of returns the last frames of the edges of an eligible vertex, by their other ends.
func (e *edgeEnds) of(v int) []int64 { return e.table[v*e.vertices:][:e.vertices] }

// fill makes the table. One more row takes what is written for the excluded vertices, which saves a branch.
func (e *edgeEnds) fill(cursor *adjacency.Cursor, edges []adjacency.InducedEdge, nb neighbourhood.Neighbourhood) {
	n := len(nb.Vertices)
	table := scratch.Resize(e.table, (nb.Eligible+1)*n)
	for _, e := range edges {
		u, v, end := int(e.U), int(e.V), cursor.End(e.Edge)
		table[min(u, nb.Eligible)*n+v] = end
		table[min(v, nb.Eligible)*n+u] = end
	}
	e.table, e.vertices = table, n
}
