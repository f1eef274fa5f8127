package kernel

import "math/bits"

// degrees are the numbers of neighbours that the vertices have in one set, in the graph of one frame.
//
// Nearly every rule of the search asks for them, and from one node to the next the set changes little. So for bitsets of
// one word or two they are kept in counters, and corrected by the rows of the vertices that come or go. Wider searches
// soon delegate their branches, and count only on demand.
type degrees[S bitset] struct {
	graph      matrix[S]
	set        S
	counters   [maxCountedWords]counters
	sixtyFours [maxCountedWords]uint64 // the seventh binary digit, which degrees up to 127 need
}

const maxCountedWords = 2

// restart begins with the empty set in a graph.
func (d *degrees[S]) restart(graph matrix[S]) { *d = degrees[S]{graph: graph} }

// add puts v in the set.
func (d *degrees[S]) add(v int) {
	add(&d.set, v)
	d.countRow(v)
}

func (d *degrees[S]) countRow(v int) {
	switch row := &d.graph[v]; len(*row) {
	case 1:
		d.counters[0].increment((*row)[0])
	case 2:
		d.sixtyFours[0] ^= d.counters[0].increment((*row)[0])
		d.sixtyFours[1] ^= d.counters[1].increment((*row)[len(*row)-1])
	}
}

// follow makes another set the one that is counted. That is a part of the last one, unless the last one is empty.
func (d *degrees[S]) follow(set S) {
	gone := minus(d.set, set)
	isNew := isEmpty(d.set) || size(gone) > size(set)
	d.set = set
	switch {
	case len(set) > maxCountedWords:
	case isNew:
		d.counters, d.sixtyFours = [maxCountedWords]counters{}, [maxCountedWords]uint64{}
		for v := range each(set) {
			if len(set) == 1 {
				d.counters[0].increment(d.graph[v][0])
			} else {
				d.countRow(v)
			}
		}
	case len(set) == 1:
		for v := range each(gone) {
			d.counters[0].decrement(d.graph[v][0])
		}
	default:
		for v := range each(gone) {
			d.sixtyFours[0] ^= d.counters[0].decrement(d.graph[v][0])
			d.sixtyFours[1] ^= d.counters[1].decrement(d.graph[v][len(set)-1])
		}
	}
}

// atLeast returns those of from that have at least the given number of neighbours in the set.
func (d *degrees[S]) atLeast(from S, neighbours int) S {
	switch len(from) {
	case 1:
		from[0] &= d.counters[0].atLeast(neighbours)
	case 2:
		for i := range len(from) {
			if neighbours < 64 {
				from[i] &= d.sixtyFours[i] | d.counters[i].atLeast(neighbours)
			} else {
				from[i] &= d.sixtyFours[i] & d.counters[i].atLeast(neighbours-64)
			}
		}
	default:
		return d.graph.atLeast(from, d.set, neighbours)
	}
	return from
}

// leastDegree returns the vertex of from with the fewest neighbours in the set.
func (d *degrees[S]) leastDegree(from S) int {
	switch len(from) {
	case 1:
		return bits.TrailingZeros64(d.counters[0].least(from[0]))
	case 2: // one of each word is left to compare
		for i := range len(from) {
			least := d.counters[i].least(preferZeros(from[i], d.sixtyFours[i]))
			from[i] = least & -least
		}
	}
	return d.graph.leastDegree(from, d.set)
}

// violators returns the members of the set that miss more than k of it. With none, it is a k-plex.
func (d *degrees[S]) violators(k int) S { return minus(d.set, d.atLeast(d.set, size(d.set)-k)) }

// joiners is [matrix.joiners] for the set. Of the saturated members, it looks only at those in some.
func (d *degrees[S]) joiners(from, some S, k int) S {
	unsaturated := d.atLeast(or(from, some), size(d.set)-k+1)
	from = and(from, unsaturated)
	if isEmpty(from) {
		return from
	}
	return d.graph.commonNeighbours(from, minus(some, unsaturated))
}
