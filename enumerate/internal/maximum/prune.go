package maximum

// prune applies the reductions and bounds in turn, until none gains. It reports whether the node may still have a plex of
// size q, and then leaves all, inAll and inChosen up to date.
func (w *worker) prune(n node, newest int) bool {
	for {
		q := w.q()
		if !w.reduceByDegree(n, q) {
			return false
		}
		before := n.candidates.Size()
		w.reduceByPair(n, newest, q)
		if !w.reduceByPartition(n, q) {
			return false
		}
		if n.candidates.Size() < before {
			continue
		}
		if !w.canShedExcess(n, q) {
			return false
		}
		if !w.chooseHarmless(n) {
			return true
		}
	}
}

// reduceByDegree drops the candidates with fewer than q-k neighbours in C ∪ P, and reports whether C has none such.
func (w *worker) reduceByDegree(n node, q int) bool {
	copy(w.all, n.chosen)
	w.all.Unite(w.all, n.candidates)
	for size, before := w.all.Size(), -1; size != before; {
		before = size
		for v := range w.all.Each() {
			w.inAll[v] = w.all.Common(w.missedBy(v))
			if size-w.inAll[v] >= q-w.K {
				continue
			}
			if n.chosen.Has(v) {
				return false
			}
			w.all.Remove(v)
			n.candidates.Remove(v)
			size--
		}
		if size < q {
			return false
		}
	}
	for v := range w.all.Each() {
		w.inChosen[v] = n.chosen.Common(w.missedBy(v))
	}
	return true
}

// slack returns how many more vertices one may miss. For a candidate, it is itself one of them.
func (w *worker) slack(v int) int { return w.K - w.inChosen[v] }

// reduceByPair drops the candidates that share too few neighbours with a chosen vertex u. Each further member is a
// neighbour of both, or takes from the slack of one.
func (w *worker) reduceByPair(n node, u, q int) {
	copy(w.rest, n.candidates)
	w.rest.RemoveAll(w.missedBy(u))
	most := n.chosen.Size() + w.rest.Size() + w.slack(u)
	for v := range n.candidates.Each() {
		bound := most - w.rest.Common(w.missedBy(v)) + w.slack(v)
		if !w.rest.Has(v) { // it has been counted in both slacks
			bound--
		}
		if bound < q {
			n.candidates.Remove(v)
		}
	}
}

// chooseHarmless chooses the candidates that some largest plex of the node has, and reports whether there were any. One
// that misses only vertices without excess can join any plex. One that misses a single other vertex can join too, or
// take the place of a candidate. It needs rest as canShedExcess leaves it.
func (w *worker) chooseHarmless(n node) (found bool) {
	for v := range n.candidates.Each() {
		if n.candidates.Has(v) && (w.inAll[v] <= 2 || w.rest.Common(w.missedBy(v)) == 0) {
			w.choose(n, v)
			found = true
		}
	}
	return found
}
