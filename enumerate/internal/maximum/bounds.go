package maximum

import "slices"

// reduceByPartition reports whether the partition bound (Jiang and others 2021) reaches q, and drops the candidates with
// which it would not (Gao and others 2024). The candidates that a chosen vertex misses are a part, of which no more can
// join than its slack. The part that loses most for its slack is taken first.
func (w *worker) reduceByPartition(n node, q int) bool {
	copy(w.rest, n.candidates)
	owners := w.parts[:0]
	for u := range n.chosen.Each() {
		if w.inAll[u] > w.K && w.slack(u) > 0 {
			owners = append(owners, u)
		}
	}
	w.parts = owners
	bound := n.chosen.Size()
	for {
		owner, size, slack := -1, 1, 1
		for _, u := range owners {
			if missed := w.rest.Common(w.missedBy(u)); missed*slack > size*w.slack(u) {
				owner, size, slack = u, missed, w.slack(u)
			}
		}
		if owner < 0 {
			break
		}
		bound += slack
		w.rest.RemoveAll(w.missedBy(owner))
	}
	bound += w.rest.Size()
	if bound < q {
		return false
	}
	for v := range n.candidates.Each() {
		allowed := w.slack(v)
		if !w.rest.Has(v) { // its part has counted it
			allowed--
		}
		if bound-w.rest.Common(w.missedBy(v))+allowed < q {
			n.candidates.Remove(v)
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
	for v := range w.all.Each() {
		if w.inAll[v] > w.K {
			excess += w.inAll[v] - w.K
			w.rest.Add(v)
		}
	}
	w.gain = w.gain[:0]
	for v := range n.candidates.Each() {
		gain := w.rest.Common(w.missedBy(v))
		if w.rest.Has(v) {
			gain += w.inAll[v] - w.K - 1
		}
		w.gain = append(w.gain, gain)
	}
	slices.Sort(w.gain)
	for _, gain := range w.gain[max(q-n.chosen.Size(), 0):] {
		excess -= gain
	}
	return excess <= 0
}
