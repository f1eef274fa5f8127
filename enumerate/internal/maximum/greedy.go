package maximum

// guessAmongNeighbours seeks a large plex greedily among a seed's neighbours, which are few whatever q is.
func (w *worker) guessAmongNeighbours(seed int32) error {
	if len(w.graph.later[seed])+1 < w.q() || !w.gatherNeighbours(seed) {
		return nil
	}
	return w.guess()
}

// guessWithinTwoHops does so in the whole neighbourhood.
func (w *worker) guessWithinTwoHops(seed int32) error {
	if !w.gatherNeighbours(seed) || !w.gatherTwoHops(seed) {
		return nil
	}
	return w.guess()
}

// guess peels the neighbourhood until it is a plex, and then puts back the vertices that fit, the last to go first.
func (w *worker) guess() error {
	root, err := w.load()
	if err != nil {
		return err
	}
	left := w.nodeAt(1).candidates
	copy(left, root.candidates)
	left.Add(0)
	for v := range left.Each() {
		w.inAll[v] = left.Common(w.missedBy(v))
	}
	peeled := w.parts[:0]
	for worst := w.missingMost(left); w.inAll[worst] > w.K; worst = w.missingMost(left) {
		left.Remove(worst)
		peeled = append(peeled, worst)
		for v := range left.EachIn(w.missedBy(worst)) {
			w.inAll[v]--
		}
	}
	w.parts = peeled
	root.candidates.Add(0)
	root.chosen.Remove(0)
	for v := range left.Each() {
		w.choose(root, v)
	}
	for i := len(peeled) - 1; i >= 0; i-- {
		if root.candidates.Has(peeled[i]) {
			w.choose(root, peeled[i])
		}
	}
	w.report(root.chosen)
	return nil
}
