package cover

import (
	"cmp"
	"github.com/tplexdb/tplex/internal/temporal"
	"slices"
)

// A grower builds a plex around one frame by adding vertices, and keeps track of how long it lasts with each that could join.
type grower struct {
	*graph
	*Search
	frame int64

	members    []*joiner
	vertices   []vertex  // of the members
	span       interval  // the frames around frame in which the members form a plex
	candidates []*joiner // the known vertices that can join them in frame

	joiners []*joiner // all that were made, for their room
	used    int
	known   []int // by vertex: the round in which it last got a joiner
	round   int
	scratch []interval

	// These steer the choice of members, and are set only to improve the cores.
	taken   []temporal.IntervalSet // by vertex: its ticks in heavier cores
	shunned vertex                 // is chosen last; -1 if none is
}

// A joiner is a member or a candidate.
type joiner struct {
	vertex
	span  interval // that of the plex with a candidate in it
	gaps  []gap    // in which a candidate misses members
	tally tally    // of its gaps; a member's goes on counting
}

// A gap is a stretch of frames in which a candidate is not adjacent to a member.
type gap struct {
	interval
	member *joiner
}

func newGrower(g *graph, s *Search) *grower {
	return &grower{graph: g, Search: s, shunned: -1, known: make([]int, g.size())}
}

// start begins anew with some members, which form a plex in the frame, and no candidates.
func (g *grower) start(frame int64, members []vertex) {
	g.frame, g.span = frame, g.frames
	g.members, g.vertices, g.candidates = g.members[:0], g.vertices[:0], g.candidates[:0]
	g.used = 0
	g.round++
	for _, v := range members {
		g.add(g.newJoiner(v, 0))
	}
}

// newJoiner compares a vertex with all members, unless its span gets shorter than some length on the way.
func (g *grower) newJoiner(v vertex, length int64) *joiner {
	if g.used == len(g.joiners) {
		g.joiners = append(g.joiners, new(joiner))
	}
	j := g.joiners[g.used]
	g.known[v] = g.round
	j.vertex, j.span, j.gaps, j.tally = v, g.span, j.gaps[:0], j.tally[:0]
	for _, member := range g.members {
		if g.compare(j, member); j.span.Len() < length {
			return nil
		}
	}
	g.used++
	return j
}

// compare notes when a candidate misses a member, and shortens its span to where neither misses too many.
func (g *grower) compare(j, member *joiner) {
	g.scratch = g.appendGaps(g.scratch[:0], member.vertex, j.vertex, j.span)
	for _, missed := range g.scratch {
		j.span = j.tally.avoid(j.span, g.frame, missed, g.K-1)
		j.span = member.tally.avoid(j.span, g.frame, missed, g.K-1)
	}
	for _, missed := range g.scratch {
		if missed = missed.Within(j.span); !missed.Empty() {
			j.gaps = append(j.gaps, gap{missed, member})
			j.tally.add(missed)
		}
	}
}

// recruit finds the candidates that would leave a span of some length. A vertex that can join is adjacent
// to one of any k members, so it looks around those with the fewest links.
func (g *grower) recruit(length int64) {
	centres := slices.Clone(g.members)
	slices.SortStableFunc(centres, func(a, b *joiner) int { return cmp.Compare(len(g.linksOf(a.vertex)), len(g.linksOf(b.vertex))) })
	for _, centre := range centres[:min(g.K, len(centres))] {
		for _, l := range g.linksOf(centre.vertex) {
			if l.From > g.frame || l.To < g.frame || g.known[l.neighbour] == g.round {
				continue
			}
			if j := g.newJoiner(l.neighbour, length); j != nil {
				g.candidates = append(g.candidates, j)
			}
		}
	}
}

// add makes a joiner a member, and keeps the candidates that can still join.
func (g *grower) add(member *joiner) {
	g.members = append(g.members, member)
	g.vertices = append(g.vertices, member.vertex)
	g.span = member.span
	missesAny := false
	for _, missed := range member.gaps {
		if missed.Overlaps(g.span) {
			missed.member.tally.add(missed.interval)
			missesAny = true
		}
	}
	kept := g.candidates[:0]
	for _, j := range g.candidates {
		if j == member {
			continue
		}
		j.span = j.span.Within(g.span)
		if missesAny { // the members that it misses have less room for j
			for _, missed := range j.gaps {
				j.span = missed.member.tally.avoid(j.span, g.frame, missed.interval, g.K-1)
			}
		}
		if !j.span.Empty() {
			g.compare(j, member)
		}
		if !j.span.Empty() {
			kept = append(kept, j)
		}
	}
	g.candidates = kept
}

// spanOfAll returns the frames around one in which all vertices of the graph form a plex.
func (g *grower) spanOfAll(frame int64) interval {
	all := make([]vertex, g.size())
	for v := range g.size() {
		all[v] = v
	}
	g.start(frame, all)
	return g.span
}
