package kernel

import "github.com/tplexdb/tplex/internal/scratch"

// A start is what happens in a neighbourhood in the frame now. It tells which plexes
// begin now rather than earlier, and which of those belong to the current turn.
type start[S bitset] struct {
	now, before matrix[S]
	fresh       matrix[S] // the edges between inner vertices that are in now and not in before
	isFirst     bool      // there is no frame before
	freshEnds   S         // the vertices that have such an edge

	clashers S // each taken edge between two inner vertices has an end here
	partners S // the other ends of the seed's fresh edges that are not taken; a plex of this turn holds one
}

func (t *start[S]) load(s *site[S]) {
	if !s.isKnown {
		t.isFirst = s.setting.Window.Now() == s.setting.Frames.From
		t.loadGraphs(s)
		t.findFresh(s.inner)
	}
	t.clashers = and(t.freshEnds, s.earlier)
	t.partners = minus(t.fresh[s.seed], s.earlier)
}

func (t *start[S]) loadGraphs(s *site[S]) {
	w := s.setting.Window
	ties := s.setting.Subgraphs.NowOrJustBefore(s.vertices, size(s.inner))
	now := t.now.blank(len(s.vertices))
	for _, tie := range ties {
		now.toggle(tie.U, tie.V)
	}
	t.now = now
	if t.isFirst {
		t.before = t.before.blank(len(now))
		return
	}
	t.before = append(t.before[:0], now...)
	for _, tie := range ties {
		if w.IsFresh(tie.Edge) {
			t.before.toggle(tie.U, tie.V)
		} else if w.End(tie.Edge) < w.Now() {
			now.toggle(tie.U, tie.V)
		}
	}
}

func (t *start[S]) findFresh(inner S) {
	var ends S
	t.fresh = scratch.Resize(t.fresh, len(t.now))
	for v := range each(inner) {
		t.fresh[v] = and(minus(t.now[v], t.before[v]), inner)
		addIf(&ends, v, !isEmpty(t.fresh[v]))
	}
	t.freshEnds = ends
}

// spent returns the candidates that have had their turn, and lack so many neighbours without the edges that it took.
func (t *start[S]) spent(n node[S], neighbours int) S {
	earlier := and(n.candidates, t.clashers)
	if t.isFirst {
		return earlier
	}
	return minus(earlier, t.before.atLeast(earlier, n.set(), neighbours))
}

// clashing returns one of the candidates that has a taken edge to another, or -1.
func (t *start[S]) clashing(candidates S) int {
	for v := range each(and(candidates, t.clashers)) {
		if meets(candidates, t.fresh[v]) {
			return v
		}
	}
	return -1
}

// beganEarlier reports whether all k-plexes within set were plexes in the frame before as well. A member
// without a fresh edge missed no more then than it does now, so only the others can have missed too many.
func (t *start[S]) beganEarlier(set S, k int) bool {
	if t.isFirst {
		return false
	}
	need := size(set) - k
	for v := range each(and(set, t.freshEnds)) {
		if common(&set, &t.before[v]) < need {
			return false
		}
	}
	return true
}
