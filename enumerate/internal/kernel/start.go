package kernel

import "github.com/tplexdb/tplex/internal/scratch"

// A startFrame is the graph of a neighbourhood now and in the frame before. It tells which plexes begin now rather than
// earlier, and which of those belong to the current seed.
type startFrame[S bitset] struct {
	now, before matrix[S]
	fresh       matrix[S] // the edges between eligible vertices that are in now and not in before
	isFirst     bool      // there is no frame before
	freshEnds   S         // the vertices that have such an edge

	forbiddenEnds S // each forbidden edge between two eligible vertices has an end here
	partners      S // the later seeds with a fresh edge to the current one; each of its plexes holds one
}

func (f *startFrame[S]) load(s *subproblem[S]) {
	if !s.isLoaded {
		f.isFirst = s.setting.Cursor.Now() == s.setting.Frames.From
		f.loadGraphs(s)
		f.findFresh(s.eligible)
	}
	f.forbiddenEnds = and(f.freshEnds, s.earlier)
	f.partners = minus(f.fresh[s.seed], s.earlier)
}

func (f *startFrame[S]) loadGraphs(s *subproblem[S]) {
	cursor := s.setting.Cursor
	edges := s.setting.Subgraphs.NowOrJustBefore(s.vertices, size(s.eligible))
	now := f.now.blank(len(s.vertices))
	for _, e := range edges {
		now.toggle(e.U, e.V)
	}
	f.now = now
	if f.isFirst {
		f.before = f.before.blank(len(now))
		return
	}
	f.before = append(f.before[:0], now...)
	for _, e := range edges {
		if cursor.IsFresh(e.Edge) {
			f.before.toggle(e.U, e.V)
		} else if cursor.End(e.Edge) < cursor.Now() {
			now.toggle(e.U, e.V)
		}
	}
}

func (f *startFrame[S]) findFresh(eligible S) {
	var ends S
	f.fresh = scratch.Resize(f.fresh, len(f.now))
	for v := range each(eligible) {
		f.fresh[v] = and(minus(f.now[v], f.before[v]), eligible)
		addIf(&ends, v, !isEmpty(f.fresh[v]))
	}
	f.freshEnds = ends
}

// exhausted returns the candidates that are earlier seeds and have too few neighbours without their forbidden edges.
func (f *startFrame[S]) exhausted(n node[S], neighbours int) S {
	earlier := and(n.candidates, f.forbiddenEnds)
	if f.isFirst {
		return earlier
	}
	return minus(earlier, f.before.atLeast(earlier, n.set(), neighbours))
}

// withForbiddenEdge returns one of the candidates that has a forbidden edge to another, or -1.
func (f *startFrame[S]) withForbiddenEdge(candidates S) int {
	for v := range each(and(candidates, f.forbiddenEnds)) {
		if meets(candidates, f.fresh[v]) {
			return v
		}
	}
	return -1
}

// beganEarlier reports whether all k-plexes within set were plexes in the frame before as well. A member
// without a fresh edge missed no more then than it does now, so only the others can have missed too many.
func (f *startFrame[S]) beganEarlier(set S, k int) bool {
	if f.isFirst {
		return false
	}
	need := size(set) - k
	for v := range each(and(set, f.freshEnds)) {
		if common(&set, &f.before[v]) < need {
			return false
		}
	}
	return true
}
