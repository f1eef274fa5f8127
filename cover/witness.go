package cover

import (
	"cmp"
	"slices"
)

// A witnessFinder seeks a plex of q members that holds given vertices in one frame, or rules that out.
type witnessFinder struct {
	neighbourhood
	matrix     matrix
	matrixSize int // the most vertices of a matrix, whose room is quadratic
}

const usualMatrixSize = 2048

func newWitnessFinder(g *frameGraph, s *Search, giveUp func() bool) *witnessFinder {
	k, q := s.K, s.witnessSize()
	return &witnessFinder{neighbourhood: newNeighbourhood(g, k, q), matrix: matrix{k: k, q: q, giveUp: giveUp}, matrixSize: cmp.Or(s.matrixSize, usualMatrixSize)}
}

// ofVertex returns a witness that holds v, or nil.
func (w *witnessFinder) ofVertex(v vertex) []vertex {
	if members := w.firstFit(v); members != nil {
		return members
	}
	return w.complete([]vertex{v})
}

// firstFit adds to a plex any neighbours of its first members that fit, which makes a witness at once in a crowd
// or beside a hub. It tries only a few, so if it returns nil there may be one all the same.
func (w *witnessFinder) firstFit(members ...vertex) []vertex {
	for i := 0; i < min(len(members), w.k); i++ {
		tries := 4 * w.q
		for _, l := range w.linksOf(members[i]) {
			if len(members) >= w.q || tries == 0 {
				break
			}
			if l.From > w.frame || l.To < w.frame || !w.hasDegree(l.neighbour, w.q-w.k) {
				continue
			}
			if tries--; w.canJoin(l.neighbour, members) {
				members = append(members, l.neighbour)
			}
		}
		if len(members) <= w.q-w.k { // too few of the first member's neighbours fit
			break
		}
	}
	if len(members) < w.q {
		return nil
	}
	return members
}

// canJoin reports whether v is no member of a plex, and can become one.
func (w *witnessFinder) canJoin(v vertex, members []vertex) bool {
	missed := 1 // itself
	for _, u := range members {
		if w.adjacent(v, u, w.frame) {
			continue
		}
		if missed++; u == v || missed > w.k || w.missedBy(u, members) == w.k {
			return false
		}
	}
	return true
}

// missedBy returns how many of some members u is not adjacent to, itself included.
func (w *witnessFinder) missedBy(u vertex, members []vertex) (n int) {
	for _, v := range members {
		if !w.adjacent(u, v, w.frame) {
			n++
		}
	}
	return n
}

// ofEachWanted gives found a witness for each wanted vertex that has one with the chosen vertices,
// whose neighbourhood must be the present one.
func (w *witnessFinder) ofEachWanted(chosen []vertex, isWanted func(vertex) bool, found func(v vertex, witness []vertex)) {
	if !slices.ContainsFunc(w.vertices, isWanted) {
		return
	}
	witnessWith := func(_ int, v vertex) []vertex {
		if slices.Contains(chosen, v) {
			return w.complete(chosen)
		}
		if w.canJoin(v, chosen) {
			return w.complete(append(chosen, v))
		}
		return nil
	}
	if len(w.vertices) <= w.matrixSize { // then one matrix serves them all
		if !w.load(chosen) {
			return
		}
		witnessWith = func(row int, _ vertex) []vertex { return w.verticesOf(w.matrix.witnessWith(row)) }
	}
	for row, v := range slices.Clone(w.vertices) {
		if !isWanted(v) {
			continue
		}
		if witness := witnessWith(row, v); witness != nil {
			found(v, witness)
		}
	}
}

// shareNeighbours reports whether adjacent vertices have the q-2k common neighbours that two members need.
func (w *witnessFinder) shareNeighbours(u, v vertex) bool {
	if w.degreeBound(u) > w.degreeBound(v) {
		u, v = v, u
	}
	needed := w.q - 2*w.k
	for _, neighbour := range w.neighbours(u) {
		if needed <= 0 {
			break
		}
		if w.hasDegree(neighbour.vertex, w.q-w.k) && w.adjacent(neighbour.vertex, v, w.frame) {
			needed--
		}
	}
	return needed <= 0
}

// leastLinked returns the one of some vertices whose neighbourhood is likely to be the smallest.
func (w *witnessFinder) leastLinked(vertices []vertex) vertex {
	return slices.MinFunc(vertices, func(u, v vertex) int { return cmp.Compare(len(w.linksOf(u)), len(w.linksOf(v))) })
}

// surround makes the neighbourhood that of one of the chosen vertices, and reports whether it has them all.
func (w *witnessFinder) surround(chosen []vertex) bool {
	w.around(w.leastLinked(chosen))
	return !slices.ContainsFunc(chosen, func(v vertex) bool { return !w.has(v) })
}

// complete returns a witness that holds the chosen vertices, which form a plex, or nil. If their neighbourhood
// is too large for a matrix, it chooses one more vertex in every way, each of which has a neighbourhood of its own.
func (w *witnessFinder) complete(chosen []vertex) []vertex {
	if len(chosen) >= w.q {
		return chosen
	}
	if !w.surround(chosen) {
		return nil
	}
	if len(w.vertices) <= w.matrixSize {
		if w.load(chosen) && w.matrix.search() {
			return w.verticesOf(w.matrix.chosenList)
		}
		return nil
	}
	branches := w.branches(chosen)
	defer func() {
		for _, v := range branches {
			w.excluded[v] = false
		}
	}()
	for _, v := range branches {
		if w.matrix.giveUp() {
			break
		}
		if w.canJoin(v, chosen) {
			if members := w.complete(append(chosen, v)); members != nil {
				return members
			}
		}
		w.excluded[v] = true
	}
	return nil
}

// branches returns vertices of which any witness has one: the neighbours of a chosen vertex that has too few, or else all.
func (w *witnessFinder) branches(chosen []vertex) []vertex {
	branches := slices.Clone(w.vertices)
	hasEnough := func(u vertex) bool { return len(chosen)-w.missedBy(u, chosen) >= w.q-w.k }
	if lacking := slices.DeleteFunc(slices.Clone(chosen), hasEnough); len(lacking) > 0 {
		branches = slices.Sorted(w.neighboursInside(w.leastLinked(lacking)))
	}
	return slices.DeleteFunc(branches, func(v vertex) bool { return slices.Contains(chosen, v) })
}

// load puts the neighbourhood into the matrix and chooses some of it. It reports whether a witness may hold those.
func (w *witnessFinder) load(chosen []vertex) bool {
	m := &w.matrix
	m.reset(len(w.vertices))
	for i, u := range w.vertices {
		row := m.row(i)
		for v := range w.neighboursInside(u) {
			row.Add(int(w.places[v] - 1))
		}
	}
	for _, v := range chosen {
		row := int(w.places[v] - 1)
		if !m.candidates().Has(row) {
			return false
		}
		m.choose(row)
	}
	return m.reduce()
}

// verticesOf returns the vertices of some rows of the matrix.
func (w *witnessFinder) verticesOf(rows []int) (vertices []vertex) {
	for _, row := range rows {
		vertices = append(vertices, w.vertices[row])
	}
	return vertices
}
