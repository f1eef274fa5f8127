package maximum

import "github.com/tplexdb/tplex/internal/bitset"

// A node of the search stands for the plexes that hold all chosen vertices, C, and any of the candidates, P. C is a plex,
// and stays one with any single candidate.
type node struct{ chosen, candidates bitset.Set }

func (w *worker) nodeAt(level int) node {
	sets := w.nodes[2*level*w.words:]
	return node{sets[:w.words], sets[w.words : 2*w.words]}
}

// search finds the largest plex whose first member is the seed, if that beats the best.
func (w *worker) search(seed int32) error {
	if !w.gatherNeighbours(seed) {
		return nil
	}
	if !w.gatherTwoHops(seed) {
		return ErrTooLarge
	}
	if _, err := w.load(); err != nil {
		return err
	}
	w.branch(0, 0)
	return nil
}

// branch searches the node at a level, in which newest was the last vertex to be chosen by branching.
func (w *worker) branch(level, newest int) {
	n := w.nodeAt(level)
	for !w.stopped.Load() && w.prune(n, newest) {
		if w.inAll[w.missingMost(w.all)] <= w.K {
			w.report(w.all)
			return
		}
		v := w.branchingVertex(n)
		child := w.nodeAt(level + 1)
		copy(child.chosen, n.chosen)
		copy(child.candidates, n.candidates)
		if w.chooseWithDominators(child, v) {
			w.branch(level+1, v)
		}
		n.candidates.Remove(v)
	}
}

// chooseWithDominators chooses v and each candidate that has all of its neighbours, and reports whether they fit. A plex
// that has v and lacks one of those can swap the two, and is then found in the branch without v.
func (w *worker) chooseWithDominators(n node, v int) bool {
	copy(w.rest, w.all)
	w.rest.RemoveAll(w.missedBy(v))
	copy(w.open, n.candidates)
	w.open.Remove(v)
	w.choose(n, v)
	for u := range w.open.Each() {
		if itself := w.rest.Has(u); w.rest.Common(w.missedBy(u)) > oneIf(itself) {
			continue
		}
		if !n.candidates.Has(u) {
			return false
		}
		w.choose(n, u)
	}
	return true
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// branchingVertex returns a candidate that misses fewest of C, and of those most of C ∪ P. The bounds limit the other
// candidates already, and a weak one drops many if it is chosen.
func (w *worker) branchingVertex(n node) int {
	best := -1
	for v := range n.candidates.Each() {
		if best < 0 || w.slack(v) > w.slack(best) || w.slack(v) == w.slack(best) && w.inAll[v] > w.inAll[best] {
			best = v
		}
	}
	return best
}

// missingMost returns the one of some vertices that misses most of C ∪ P.
func (w *worker) missingMost(some bitset.Set) (worst int) {
	most := 0
	for v := range some.Each() {
		if w.inAll[v] > most {
			worst, most = v, w.inAll[v]
		}
	}
	return worst
}

// choose moves a candidate to C, and drops the candidates that can then no longer join.
func (w *worker) choose(n node, v int) {
	n.chosen.Add(v)
	n.candidates.Remove(v)
	for u := range n.chosen.EachIn(w.missedBy(v)) {
		if n.chosen.Common(w.missedBy(u)) == w.K {
			n.candidates.RemoveAll(w.missedBy(u))
		}
	}
	for u := range n.candidates.EachIn(w.missedBy(v)) {
		if n.chosen.Common(w.missedBy(u)) >= w.K {
			n.candidates.Remove(u)
		}
	}
}
