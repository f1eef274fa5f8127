package maximum

import "slices"

// reduceByPartition reports whether the partition bound (Jiang and others 2021) reaches q, and drops the candidates with
// which it would not (Gao and others 2024). The candidates that a chosen vertex misses are a part, of which no more can
// join than its slack. The part that loses most for its slack is taken first.
func (w *worker) reduceByPartition(n node, q int) bool {
	copy(w.rest, n.candidates)
	owners := w.parts[:0]
	for u := range n.chosen.each() {
		if w.inAll[u] > w.K && w.slack(u) > 0 {
			owners = append(owners, u)
		}
	}
	w.parts = owners
	bound := n.chosen.size()
	for {
		owner, size, slack := -1, 1, 1
		for _, u := range owners {
			if missed := w.rest.common(w.missedBy(u)); missed*slack > size*w.slack(u) {
				owner, size, slack = u, missed, w.slack(u)
			}
		}
		if owner < 0 {
			break
		}
		bound += slack
		w.rest.removeAll(w.missedBy(owner))
	}
	bound += w.rest.size()
	if bound < q {
		return false
	}
	for v := range n.candidates.each() {
		allowed := w.slack(v)
		if !w.rest.has(v) { // its part has counted it
			allowed--
		}
		if bound-w.rest.common(w.missedBy(v))+allowed < q {
			n.candidates.remove(v)
		}
	}
	return true
}

// canShedExcess is the bound for near-cliques, where only a few candidates may go. The excess of a vertex is how many
// more than k it misses, and a plex has none. A candidate that goes takes away its own, and one from each vertex that it
// misses. Those that take most must make up the whole.
func (w *worker) canShedExcess(n node, q int) bool {
	excess := 0
	clear(w.rest)
	for v := range w.all.each() {
		if w.inAll[v] > w.K {
			excess += w.inAll[v] - w.K
			w.rest.add(v)
		}
	}
	w.gain = w.gain[:0]
	for v := range n.candidates.each() {
		gain := w.rest.common(w.missedBy(v))
		if w.rest.has(v) {
			gain += w.inAll[v] - w.K - 1
		}
		w.gain = append(w.gain, gain)
	}
	slices.Sort(w.gain)
	for _, gain := range w.gain[max(q-n.chosen.size(), 0):] {
		excess -= gain
	}
	return excess <= 0
}
