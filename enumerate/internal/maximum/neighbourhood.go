package maximum

import (
	"slices"

	"github.com/tplexdb/tplex/internal/bitset"
	"github.com/tplexdb/tplex/internal/scratch"
)

// A worker looks at one neighbourhood at a time: a seed, and the later vertices that can be in a plex with it.
type worker struct {
	*solver
	graph *graph
	marks []int32 // by vertex of the graph; all zeros between uses
	tally []int32 // the same

	vertices []int32 // of the neighbourhood, the seed first
	reached  []int32

	// The matrix is that of the complement: for each vertex, those that it misses, itself among them.
	matrix []uint64
	words  int // in a set

	nodes           []uint64   // two sets for each level of the search
	all, rest, open bitset.Set // scratch
	inAll           []int      // for each vertex, how many of C ∪ P it misses
	inChosen        []int      // and how many of C
	parts, gain     []int      // scratch
}

func newWorker(s *solver, g *graph) *worker {
	return &worker{solver: s, graph: g, marks: make([]int32, len(g.names)), tally: make([]int32, len(g.names))}
}

func (w *worker) missedBy(v int) bitset.Set { return w.matrix[v*w.words : (v+1)*w.words] }

// gatherNeighbours begins the neighbourhood with the seed and those later neighbours that share q-2k others with it. It
// reports whether they are enough for a plex.
func (w *worker) gatherNeighbours(seed int32) bool {
	q := w.q()
	w.vertices = append(append(w.vertices[:0], seed), w.graph.later[seed]...)
	for len(w.vertices) > q-w.K {
		neighbours := w.vertices[1:]
		for _, v := range neighbours {
			w.marks[v] = 1
		}
		for _, v := range neighbours {
			shared := int32(0)
			for _, u := range w.graph.later[v] {
				w.tally[u] += w.marks[u]
				shared += w.marks[u]
			}
			w.tally[v] += shared
		}
		w.vertices = w.vertices[:1]
		for _, v := range neighbours {
			if int(w.tally[v]) >= q-2*w.K {
				w.vertices = append(w.vertices, v)
			}
			w.marks[v], w.tally[v] = 0, 0
		}
		if len(w.vertices) > len(neighbours) {
			return true
		}
	}
	return false
}

// gatherTwoHops adds the later vertices that the seed may miss. Such a member shares q-2k+2 neighbours with it. It
// reports whether the neighbourhood suits a search whose every step reads the whole matrix.
func (w *worker) gatherTwoHops(seed int32) bool {
	const small, mostPerNeighbour = 256, 4
	if w.K == 1 {
		return true
	}
	neighbours := len(w.vertices)
	w.reached = w.reached[:0]
	for _, v := range w.vertices[1:] {
		for _, u := range slices.Backward(w.graph.neighbours[v]) {
			if u <= seed {
				break
			}
			if w.tally[u] == 0 {
				w.reached = append(w.reached, u)
			}
			w.tally[u]++
		}
	}
	for _, v := range w.graph.later[seed] {
		w.tally[v] = 0
	}
	for _, u := range w.reached {
		if int(w.tally[u]) >= w.q()-2*w.K+2 {
			w.vertices = append(w.vertices, u)
		}
		w.tally[u] = 0
	}
	return len(w.vertices) <= max(small, mostPerNeighbour*neighbours)
}

// load makes the matrix of the vertices, and returns the node in which the seed is chosen.
func (w *worker) load() (node, error) {
	n := len(w.vertices)
	w.words = n/64 + 1
	const setsPerVertex = 3 // a row, and a level of the search
	if int64(n)*int64(w.words)*8*setsPerVertex > w.MatrixBytes {
		return node{}, ErrTooLarge
	}
	w.matrix, w.nodes = scratch.Resize(w.matrix, n*w.words), scratch.Resize(w.nodes, 2*(n+1)*w.words)
	w.all, w.rest = scratch.Resize(w.all, w.words), scratch.Resize(w.rest, w.words)
	w.open = scratch.Resize(w.open, w.words)
	w.inAll, w.inChosen = scratch.Resize(w.inAll, n), scratch.Resize(w.inChosen, n)

	root := w.nodeAt(0)
	clear(root.chosen)
	clear(root.candidates)
	for i, v := range w.vertices {
		root.candidates.Add(i)
		w.marks[v] = int32(i) + 1
	}
	for i := range n {
		copy(w.missedBy(i), root.candidates)
	}
	for i, v := range w.vertices {
		row := w.missedBy(i)
		for _, u := range w.graph.later[v] {
			if j := int(w.marks[u]) - 1; j >= 0 {
				row.Remove(j)
				w.missedBy(j).Remove(i)
			}
		}
	}
	for _, v := range w.vertices {
		w.marks[v] = 0
	}
	w.choose(root, 0)
	return root, nil
}

// report offers a plex of the neighbourhood to the solver.
func (w *worker) report(plex bitset.Set) {
	if plex.Size() < w.q() {
		return
	}
	var members []int32
	for v := range plex.Each() {
		members = append(members, w.vertices[v])
	}
	w.offer(w.graph, members)
}
