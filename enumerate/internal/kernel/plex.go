package kernel

import (
	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A plexSearch is the search for any k.
//
// While the set of a branch, C ∪ P, is no plex, the search branches on a vertex that misses too many: first with it, then
// without. When the set is a plex, the timeline tells in which frame it breaks, and it is reported unless an excluded
// vertex can join it throughout. A smaller plex is maximal only if it lasts longer than the set, so the search goes on in
// the frame of the break.
//
// See [branch] for the invariant, and prune.go for the reduction rules and bounds.
type plexSearch[S bitset] struct {
	problem  subproblem[S]
	start    startFrame[S]
	timeline timeline[S]
	criteria *neighbourhood.Criteria
	k        int

	root    branch[S]
	scratch frameGraph[S]

	narrower    func(neighbourhood.Neighbourhood)
	maxNarrower int // the most vertices of a branch that is delegated
	delegated   []temporal.Local
}

func newPlexSearch[S bitset](problem subproblem[S], narrower func(neighbourhood.Neighbourhood), maxNarrower int) *plexSearch[S] {
	s := &plexSearch[S]{problem: problem, criteria: problem.setting.Criteria, k: problem.setting.Criteria.K, narrower: narrower, maxNarrower: maxNarrower}
	s.timeline.changes.setting = problem.setting
	return s
}

func (s *plexSearch[S]) search(nb neighbourhood.Neighbourhood) {
	b := s.begin(nb)
	if b == nil {
		return
	}
	if nb.Batch == 0 { // the timeline need follow only what is left
		if !s.reduce(b) || s.delegate(b) {
			return
		}
		s.timeline.track(nb.Vertices, nb.Eligible, or(b.set(), b.excluded))
	}
	if through := s.criteria.Through; through > b.current.at.frame && !b.moveTo(&b.target, s.timeline.jump(through), s.k) {
		return
	}
	if nb.Batch != 0 { // most seeds of a batch are pruned at once, since an earlier one can join their plexes
		if !s.prune(b) || !s.reduce(b) || s.isAtStart(b) && s.delegate(b) {
			return
		}
	}
	groups := s.problem.groups
	if meets(minus(s.start.now[s.problem.seed], s.start.partners), b.set()) { // otherwise any neighbour of the seed is a partner
		groups = append(groups, s.start.partners)
	}
	s.require(b, groups)
}

// begin returns the first branch of a neighbourhood, or nil if the vertices that every plex needs make none.
func (s *plexSearch[S]) begin(nb neighbourhood.Neighbourhood) *branch[S] {
	n, ok := s.problem.enter(nb)
	if !ok {
		return nil
	}
	s.start.load(&s.problem)
	now := s.timeline.restart(s.start.now)
	if nb.Batch != 0 && !s.problem.isLoaded {
		s.timeline.track(nb.Vertices, nb.Eligible, or(n.candidates, n.excluded))
	}
	b := &s.root
	b.node, b.target.at = n, now
	b.moveTo(&b.current, now, s.k)
	for _, v := range s.problem.chosen {
		if !has(b.candidates, v) {
			return nil
		}
		b = s.choose(b, v)
	}
	b.node = b.excludingAll(s.start.exhausted(b.node, s.criteria.MinDegree()))
	return b
}

// require chooses a member of each group in every way, and then searches the branch.
func (s *plexSearch[S]) require(b *branch[S], groups []S) {
	if len(groups) == 0 {
		s.branchOnNonNeighbours(b)
		return
	}
	if meets(b.chosen, groups[0]) {
		s.require(b, groups[1:])
		return
	}
	for v := range each(and(b.candidates, groups[0])) {
		if child := s.include(b, v); child != nil {
			s.require(child, groups[1:])
		}
		b.node = b.excluding(v)
	}
}

// branchOnNonNeighbours first settles the candidates that the seed misses. A plex has fewer than k of them, and each one
// that is chosen leaves only the few vertices that are near to both. In one word, that does not pay.
func (s *plexSearch[S]) branchOnNonNeighbours(b *branch[S]) {
	if len(b.chosen) > 1 {
		for v := range each(minus(b.candidates, s.start.now[s.problem.seed])) {
			if child := s.include(b, v); child != nil {
				s.branchOnNonNeighbours(child)
			}
			b.node = b.excluding(v)
		}
	}
	s.expand(b)
}

// choose returns the branch of the plexes with v, but without a forbidden edge of v.
func (s *plexSearch[S]) choose(b *branch[S], v int) *branch[S] {
	child := b.including(v, s.k)
	child.node = child.excludingAll(s.problem.forbidden(v, s.start.fresh[v]))
	return child
}

// include returns the branch of the plexes with v, or nil if there is nothing left to do for it.
func (s *plexSearch[S]) include(b *branch[S], v int) *branch[S] {
	child := s.choose(b, v)
	if size(child.set()) < s.criteria.MinSize {
		return nil
	}
	if len(b.chosen) == 1 || !s.mayFitNarrower(b, child) {
		return child
	}
	if !s.reduce(child) || size(child.candidates) >= worthDelegating && s.delegate(child) {
		return nil
	}
	return child
}

const worthDelegating = 10 // candidates

// mayFitNarrower guesses whether reducing b, a new child of from, lets it be delegated. The first members rule out many
// vertices. In a dense group the later ones rule out few, and reducing would gain no more.
func (s *plexSearch[S]) mayFitNarrower(from, b *branch[S]) bool {
	const firstMembers = 3
	hasShrunk := size(b.set()) <= size(from.set())*7/8
	return s.isAtStart(b) && size(b.candidates) >= worthDelegating && (size(b.chosen) <= firstMembers || hasShrunk)
}

// isAtStart reports whether a branch has not moved in time, so that a new search would begin in the same frames.
func (s *plexSearch[S]) isAtStart(b *branch[S]) bool {
	return b.current.at == &s.timeline.now && (b.target.at == b.current.at || b.target.at == &s.timeline.target)
}

// delegate lets a search on narrower bitsets, which is much faster, finish a branch that is at its start, if it fits one.
func (s *plexSearch[S]) delegate(b *branch[S]) bool {
	chosen, eligible := size(b.chosen), size(b.set())
	sharesTimeline := s.problem.batch != 0 && s.timeline.now.frame < s.problem.setting.Frames.To
	if len(b.chosen) <= maxCountedWords && sharesTimeline { // to read its changes again would cost more than it saves
		return false
	}
	if eligible+size(b.excluded) > s.maxNarrower {
		return false
	}
	s.delegated = s.delegated[:0]
	for _, part := range [...]S{b.chosen, b.candidates, b.excluded} {
		s.delegated = s.problem.verticesOf(part, s.delegated)
	}
	s.narrower(neighbourhood.Neighbourhood{Vertices: s.delegated, Eligible: eligible, Chosen: s.delegated[:chosen]})
	return true
}

// expand reports the plexes of a branch.
func (s *plexSearch[S]) expand(b *branch[S]) {
	for s.prune(b) {
		v := s.branchVertex(b)
		if v < 0 {
			if !s.reportAndAdvance(b) {
				return
			}
			continue
		}
		if child := s.include(b, v); child != nil {
			s.expand(child)
		}
		b.node = b.excluding(v)
	}
}

// branchVertex returns a candidate to branch on, or -1 if the set is a plex without forbidden edges. That is the vertex of
// least degree or, if that is chosen, its non-neighbour of least degree.
func (s *plexSearch[S]) branchVertex(b *branch[S]) int {
	inSet := &b.current.inSet
	violators := inSet.violators(s.k)
	if isEmpty(violators) {
		return s.start.withForbiddenEdge(b.candidates)
	}
	v := inSet.leastDegree(violators)
	if has(b.chosen, v) {
		return inSet.leastDegree(minus(b.candidates, inSet.graph[v]))
	}
	return v
}

// reportAndAdvance reports the set of a branch, which is a plex, and moves on to the frame in which that breaks.
// It fails if no smaller plex can be left there.
func (s *plexSearch[S]) reportAndAdvance(b *branch[S]) bool {
	set, broken := b.set(), &b.storage.current
	end := s.timeline.lastFrame(b.node, s.k, b.current.at, broken)
	if end >= b.target.at.frame && meets(set, s.start.partners) {
		s.problem.report(set, end)
	}
	return end < s.problem.setting.Frames.To && size(set) > s.criteria.MinSize && b.moveTo(&b.current, broken, s.k)
}
