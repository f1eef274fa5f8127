package index

import (
	"slices"

	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A pairSorter sorts the pairs of a segment. Those have far fewer vertices than there are pairs, so it compares
// only the vertices, and then makes two counting sorts of the pairs: by their higher ends, and then by their lower ones.
type pairSorter struct {
	vertices      temporal.Numbering[vertex]
	ranks         []int32 // of the vertices among each other, by number
	lower, higher []int32 // the number of each pair's ends
	offsets       []int32
	order, spare  []int32
}

// sort returns the positions of the pairs in ascending order, which are valid until the next call, and a sorted list of their ends.
func (p *pairSorter) sort(pairs []vertexPair) (order []int32, vertices []vertex) {
	p.vertices.Clear()
	p.lower, p.higher, p.order = p.lower[:0], p.higher[:0], p.order[:0]
	for i, pair := range pairs {
		u, v := pair.Ends()
		p.lower = append(p.lower, p.vertices.Number(u))
		p.higher = append(p.higher, p.vertices.Number(v))
		p.order = append(p.order, int32(i))
	}
	vertices = slices.Clone(p.vertices.Keys)
	slices.Sort(vertices)
	p.ranks = scratch.Resize(p.ranks, len(vertices))
	for rank, v := range vertices {
		p.ranks[p.vertices.Find(v)] = int32(rank)
	}
	p.sortBy(p.higher)
	p.sortBy(p.lower)
	return p.order, vertices
}

// sortBy sorts the order by one end of each pair, and is stable.
func (p *pairSorter) sortBy(ends []int32) {
	p.offsets = scratch.Resize(p.offsets, len(p.ranks)+1)
	clear(p.offsets)
	for _, end := range ends {
		p.offsets[p.ranks[end]+1]++
	}
	accumulate(p.offsets)
	p.spare = scratch.Resize(p.spare, len(p.order))
	for _, i := range p.order {
		offset := &p.offsets[p.ranks[ends[i]]]
		p.spare[*offset] = i
		*offset++
	}
	p.order, p.spare = p.spare, p.order
}
