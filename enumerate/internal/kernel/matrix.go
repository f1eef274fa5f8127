package kernel

import (
	"math"
	"math/bits"

	"github.com/tplexdb/tplex/enumerate/internal/window"
	"github.com/tplexdb/tplex/internal/scratch"
)

// A matrix is the graph of a neighbourhood in one frame: for each vertex, its neighbours.
// No vertex is its own neighbour, so each member of a set misses at least itself.
type matrix[S bitset] []S

// atLeast returns those of from that have at least so many neighbours in set.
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
	var room [64]*S
	rows := room[:0]
	for v := range each(set) {
		rows = append(rows, &m[v])
	}
	for i := range len(from) {
		if from[i] == 0 {
			continue
		}
		var sums counts
		for _, row := range rows {
			sums.increment((*row)[i])
		}
		from[i] &= sums.atLeast(neighbours)
	}
	return from
}

// weakest returns the vertex of from with the fewest neighbours in set.
func (m matrix[S]) weakest(from, set S) int {
	const placeBits = 16
	least := math.MaxInt
	for v := range each(from) {
		least = min(least, common(&set, &m[v])<<placeBits|v)
	}
	return least % (1 << placeBits)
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

// core returns what is left of set when vertices with fewer than so many neighbours in it go, one after another.
func (m matrix[S]) core(set S, neighbours int) S {
	for {
		left := m.atLeast(set, set, neighbours)
		if left == set {
			return set
		}
		set = left
	}
}

// joiners returns those of from that can join every k-plex within set. Such a vertex misses fewer than k
// of set, and only members that miss fewer than k themselves. If set is a plex, no other can join it.
func (m matrix[S]) joiners(from, set S, k int) S {
	roomy := size(set) - k + 1
	full := minus(set, m.atLeast(set, set, roomy))
	return m.atLeast(m.commonNeighbours(from, full), set, roomy)
}

// blank returns a matrix of n vertices without edges, in the room of m if it fits.
func (m matrix[S]) blank(n int) matrix[S] {
	m = scratch.Resize(m, n)
	clear(m)
	return m
}

// toggle adds the edge between u and v, or removes it.
func (m matrix[S]) toggle(u, v window.Place) {
	toggle(&m[u], int(v))
	toggle(&m[v], int(u))
}

// toggleAll toggles the edges of another matrix, in the rows of some vertices.
func (m matrix[S]) toggleAll(edges matrix[S], rows S) {
	for v := range each(rows) {
		m[v] = xor(m[v], edges[v])
	}
}
