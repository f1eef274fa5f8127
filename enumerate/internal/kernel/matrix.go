package kernel

import (
	"math"
	"math/bits"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/scratch"
)

// A matrix is the adjacency matrix of a neighbourhood in one frame. No vertex is its own neighbour, so each member of a
// set misses at least itself.
type matrix[S bitset] []S

// atLeast returns those of from that have at least the given number of neighbours in set.
func (m matrix[S]) atLeast(from, set S, neighbours int) S {
	if len(from) > 1 && neighbours <= 0 {
		return from
	}
	if members := size(set); len(from) > 1 && members < 64 && 3*members < size(from) {
		return m.atLeastOfFew(from, set, neighbours)
	}
	for i := range len(from) {
		var short uint64
		for word := from[i]; word != 0; word &= word - 1 {
			bit := bits.TrailingZeros64(word)
			short |= oneIf(common(&set, &m[i<<6+bit]) < neighbours) << bit
		}
		from[i] &^= short
	}
	return from
}

// atLeastOfFew is atLeast for a set that is much smaller than from. It adds up the rows of the set.
func (m matrix[S]) atLeastOfFew(from, set S, neighbours int) S {
	var buffer [64]*S
	rows := buffer[:0]
	for v := range each(set) {
		rows = append(rows, &m[v])
	}
	for i := range len(from) {
		if from[i] == 0 {
			continue
		}
		var sums counters
		for _, row := range rows {
			sums.increment((*row)[i])
		}
		from[i] &= sums.atLeast(neighbours)
	}
	return from
}

// leastDegree returns the vertex of from with the fewest neighbours in set.
func (m matrix[S]) leastDegree(from, set S) int {
	const indexBits = 16
	least := math.MaxInt
	for v := range each(from) {
		least = min(least, common(&set, &m[v])<<indexBits|v)
	}
	return least % (1 << indexBits)
}

// commonNeighbours returns those of from that are adjacent to all of set.
func (m matrix[S]) commonNeighbours(from, set S) S {
	for v := range each(set) {
		from = and(from, m[v])
		if isEmpty(from) {
			break
		}
	}
	return from
}

// core returns the largest part of set in which every vertex has the given number of neighbours.
func (m matrix[S]) core(set S, neighbours int) S {
	for {
		left := m.atLeast(set, set, neighbours)
		if left == set {
			return set
		}
		set = left
	}
}

// joiners returns those of from that can join every k-plex within set. Such a vertex misses fewer than k of set, and no
// saturated member: one that misses k already. If set is a plex, no other can join it.
func (m matrix[S]) joiners(from, set S, k int) S {
	minDegree := size(set) - k + 1
	saturated := minus(set, m.atLeast(set, set, minDegree))
	return m.atLeast(m.commonNeighbours(from, saturated), set, minDegree)
}

// blank returns a matrix of n vertices without edges, in the memory of m if it fits.
func (m matrix[S]) blank(n int) matrix[S] {
	m = scratch.Resize(m, n)
	clear(m)
	return m
}

// toggle adds the edge between u and v, or removes it.
func (m matrix[S]) toggle(u, v adjacency.Index) {
	toggle(&m[u], int(v))
	toggle(&m[v], int(u))
}

// toggleAll toggles the edges of another matrix, in the rows of some vertices.
func (m matrix[S]) toggleAll(edges matrix[S], rows S) {
	for v := range each(rows) {
		m[v] = xor(m[v], edges[v])
	}
}
