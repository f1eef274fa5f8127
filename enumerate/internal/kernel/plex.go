package kernel

import (
	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A plexSearch is the search for any k.
//
// While the set of a branch, its chosen vertices and candidates together, is no plex, the search splits the
// branch on a vertex that misses too many: first with it, then without. When the set is a plex, the timeline
// tells in which frame it breaks, and it is reported unless an excluded vertex can join it throughout.
// A smaller plex is maximal only if it outlives the set, so the search goes on in the frame of the break.
//
// See [branch] for the invariant, and prune.go for the rules that cut the search short.
type plexSearch[S bitset] struct {
	site     site[S]
	start    start[S]
	timeline timeline[S]
	criteria *neighbourhood.Criteria
	k        int

	root    branch[S]
	scratch moment[S]

	narrower    func(neighbourhood.Neighbourhood)
	maxNarrower int // the most vertices of a branch that goes there
	handed      []temporal.Local
}

func newPlexSearch[S bitset](site site[S], narrower func(neighbourhood.Neighbourhood), maxNarrower int) *plexSearch[S] {
	s := &plexSearch[S]{site: site, criteria: site.setting.Criteria, k: site.setting.Criteria.K, narrower: narrower, maxNarrower: maxNarrower}
	s.timeline.changes.setting = site.setting
	return s
}

func (s *plexSearch[S]) run(h neighbourhood.Neighbourhood) {
	b := s.begin(h)
	if b == nil {
		return
	}
	if h.Circle == 0 { // the timeline need follow only what is left
		if !s.trim(b) || s.handOver(b) {
			return
		}
		s.timeline.track(h.Vertices, h.Inner, or(b.set(), b.excluded))
	}
	if through := s.criteria.Through; through > b.at.moment.frame && !b.moveTo(&b.reach, s.timeline.jump(through), s.k) {
		return
	}
	if h.Circle != 0 { // most turns of a circle end at once, since an earlier seed can join their plexes
		if !s.prune(b) || !s.trim(b) || s.isAtFirst(b) && s.handOver(b) {
			return
		}
	}
	groups := s.site.groups
	if meets(minus(s.start.now[s.site.seed], s.start.partners), b.set()) { // otherwise any neighbour of the seed is a partner
		groups = append(groups, s.start.partners)
	}
	s.require(b, groups)
}

// begin returns the first branch of a neighbourhood, or nil if the vertices that every plex needs make none.
func (s *plexSearch[S]) begin(h neighbourhood.Neighbourhood) *branch[S] {
	n, ok := s.site.enter(h)
	if !ok {
		return nil
	}
	s.start.load(&s.site)
	now := s.timeline.restart(s.start.now)
	if h.Circle != 0 && !s.site.isKnown {
		s.timeline.track(h.Vertices, h.Inner, or(n.candidates, n.excluded))
	}
	b := &s.root
	b.node, b.reach.moment = n, now
	b.moveTo(&b.at, now, s.k)
	for _, v := range s.site.chosen {
		if !has(b.candidates, v) {
			return nil
		}
		b = s.choose(b, v)
	}
	b.node = b.excludingAll(s.start.spent(b.node, s.criteria.MinDegree()))
	return b
}

// require chooses a member of each group in every way, and then grows the branch.
func (s *plexSearch[S]) require(b *branch[S], groups []S) {
	if len(groups) == 0 {
		s.farFirst(b)
		return
	}
	if meets(b.chosen, groups[0]) {
		s.require(b, groups[1:])
		return
	}
	for v := range each(and(b.candidates, groups[0])) {
		if larger := s.include(b, v); larger != nil {
			s.require(larger, groups[1:])
		}
		b.node = b.excluding(v)
	}
}

// farFirst deals with the candidates that the seed misses. A plex has fewer than k of them,
// and each one that is chosen leaves only the few vertices that are near to both.
func (s *plexSearch[S]) farFirst(b *branch[S]) {
	if len(b.chosen) > 1 {
		for v := range each(minus(b.candidates, s.start.now[s.site.seed])) {
			if larger := s.include(b, v); larger != nil {
				s.farFirst(larger)
			}
			b.node = b.excluding(v)
		}
	}
	s.grow(b)
}

// choose returns the branch of the plexes with v. Those with a taken edge belong to an earlier turn.
func (s *plexSearch[S]) choose(b *branch[S], v int) *branch[S] {
	larger := b.including(v, s.k)
	larger.node = larger.excludingAll(s.site.taken(v, s.start.fresh[v]))
	return larger
}

// include returns the branch of the plexes with v, or nil if there is nothing left to do for it.
func (s *plexSearch[S]) include(b *branch[S], v int) *branch[S] {
	larger := s.choose(b, v)
	if size(larger.set()) < s.criteria.MinSize {
		return nil
	}
	if len(b.chosen) == 1 || !s.mayFitNarrower(b, larger) {
		return larger
	}
	if !s.trim(larger) || size(larger.candidates) >= worthMoving && s.handOver(larger) {
		return nil
	}
	return larger
}

const worthMoving = 10 // candidates

// mayFitNarrower guesses whether trimming a branch that has just been made from another lets it be handed over.
// The first members rule out many vertices. In a crowd the later ones rule out few, and trimming would gain no more.
func (s *plexSearch[S]) mayFitNarrower(from, b *branch[S]) bool {
	const firstMembers = 3
	hasShrunk := size(b.set()) <= size(from.set())*7/8
	return s.isAtFirst(b) && size(b.candidates) >= worthMoving && (size(b.chosen) <= firstMembers || hasShrunk)
}

// isAtFirst reports whether a branch is where in time a search begins.
func (s *plexSearch[S]) isAtFirst(b *branch[S]) bool {
	return b.at.moment == &s.timeline.now && (b.reach.moment == b.at.moment || b.reach.moment == &s.timeline.far)
}

// handOver lets a narrower search, which is much faster, finish a branch that has not moved in time, if it fits one.
func (s *plexSearch[S]) handOver(b *branch[S]) bool {
	chosen, inner := size(b.chosen), size(b.set())
	sharesTimeline := s.site.circle != 0 && s.timeline.now.frame < s.site.setting.Frames.To
	if len(b.chosen) <= maxKeptWords && sharesTimeline { // to read its changes again would cost more than it saves
		return false
	}
	if inner+size(b.excluded) > s.maxNarrower {
		return false
	}
	s.handed = s.handed[:0]
	for _, part := range [...]S{b.chosen, b.candidates, b.excluded} {
		s.handed = s.site.verticesOf(part, s.handed)
	}
	s.narrower(neighbourhood.Neighbourhood{Vertices: s.handed, Inner: inner, Chosen: s.handed[:chosen]})
	return true
}

// grow reports the plexes of a branch.
func (s *plexSearch[S]) grow(b *branch[S]) {
	for s.prune(b) {
		v := s.conflict(b)
		if v < 0 {
			if !s.outlive(b) {
				return
			}
			continue
		}
		if larger := s.include(b, v); larger != nil {
			s.grow(larger)
		}
		b.node = b.excluding(v)
	}
}

// conflict returns a candidate to split the branch on, or -1 if its set is a plex without taken edges.
// That is the weakest vertex or, if that is chosen, the weakest that it misses.
func (s *plexSearch[S]) conflict(b *branch[S]) int {
	inSet := &b.at.inSet
	tooWeak := inSet.tooWeak(s.k)
	if isEmpty(tooWeak) {
		return s.start.clashing(b.candidates)
	}
	v := inSet.weakest(tooWeak)
	if has(b.chosen, v) {
		return inSet.weakest(minus(b.candidates, inSet.graph[v]))
	}
	return v
}

// outlive reports the set of a branch, which is a plex, and moves on to the frame in which that breaks.
// It fails if no smaller plex can be left there.
func (s *plexSearch[S]) outlive(b *branch[S]) bool {
	set, broken := b.set(), &b.room.at
	end := s.timeline.lasts(b.node, s.k, b.at.moment, broken)
	if end >= b.reach.moment.frame && meets(set, s.start.partners) {
		s.site.report(set, end)
	}
	return end < s.site.setting.Frames.To && size(set) > s.criteria.MinSize && b.moveTo(&b.at, broken, s.k)
}
