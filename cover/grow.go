package cover

import (
	"cmp"
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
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
	centres []vertex // scratch

	comparisons int // so far: a measure of work that is the same on every run

	// These steer the choice of members, and are set only to improve the cores.
	taken   []temporal.IntervalSet // by vertex: its ticks in heavier cores
	shunned vertex                 // is chosen last; -1 if none is
}

// A joiner is a member or a candidate.
type joiner struct {
	vertex
	span      interval // that of the plex with a candidate in it
	gaps      []gap    // in which a candidate misses members
	tally     tally    // of its gaps; a member's goes on counting
	slack     int      // how many more it may miss in the grower's frame
	changedBy *joiner  // the last member that added to its tally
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
func (g *grower) start(frame int64, members []vertex) { g.startWithin(g.frames, frame, members) }

// startWithin is start for a plex that is followed only through some frames.
func (g *grower) startWithin(frames interval, frame int64, members []vertex) {
	g.frame, g.span = frame, frames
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
	*j = joiner{vertex: v, span: g.span, gaps: j.gaps[:0], tally: j.tally[:0], slack: g.K - 1}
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
	g.comparisons++
	run, isAdjacent := g.runAt(member.vertex, j.vertex, g.frame)
	switch {
	case isAdjacent && (g.K == 1 || run.From <= j.span.From && j.span.To <= run.To):
		j.span = j.span.Within(run)
		return
	case !isAdjacent && (j.slack == 0 || member.slack == 0):
		j.span = noFrames
		return
	case !isAdjacent:
		j.slack--
	}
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

// recruit finds the candidates that would leave a span of some length, but tries no more than a given number around one member.
// A vertex that can join is adjacent to one of any k members, so it looks around those with the fewest links.
func (g *grower) recruit(length int64, mostTries int) {
	g.centres = append(g.centres[:0], g.vertices...)
	slices.SortStableFunc(g.centres, func(u, v vertex) int { return cmp.Compare(len(g.linksOf(u)), len(g.linksOf(v))) })
	for _, centre := range g.centres[:min(g.K, len(g.centres))] {
		tries := mostTries
		for _, l := range g.linksOf(centre) {
			if l.From > g.frame || l.To < g.frame || g.known[l.neighbour] == g.round {
				continue
			}
			if j := g.newJoiner(l.neighbour, length); j != nil {
				g.candidates = append(g.candidates, j)
			}
			if tries--; tries == 0 {
				break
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
		if !missed.Overlaps(g.span) {
			continue
		}
		missesAny = true
		missed.member.tally.add(missed.interval)
		missed.member.changedBy = member
		if missed.From <= g.frame && g.frame <= missed.To {
			missed.member.slack--
		}
	}
	kept := g.candidates[:0]
	for _, j := range g.candidates {
		if j == member {
			continue
		}
		j.span = j.span.Within(g.span)
		for i := 0; missesAny && i < len(j.gaps); i++ { // the members that the new one misses have less room for j
			if missed := &j.gaps[i]; missed.member.changedBy == member {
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
