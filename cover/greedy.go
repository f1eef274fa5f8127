package cover

import (
	"math"
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

// best returns the candidate with the highest score, and of those the one with the most links.
func (g *grower) best() *joiner {
	best, bestScore := g.candidates[0], math.Inf(-1)
	for _, j := range g.candidates {
		if j.vertex == g.shunned {
			continue
		}
		score := g.score(j)
		if score > bestScore || score == bestScore && len(g.linksOf(j.vertex)) > len(g.linksOf(best.vertex)) {
			best, bestScore = j, score
		}
	}
	return best
}

// score returns the frames that a candidate leaves to the plex. Those count half in which it misses
// a member, since that leaves less room for others, and those in which a heavier core has it.
func (g *grower) score(j *joiner) float64 {
	halves := 0.0
	for _, missed := range j.gaps {
		halves += float64(max(missed.Within(j.span).Len(), 0))
	}
	if g.taken != nil {
		halves += float64(g.taken[j.vertex].LenWithin(g.ticksOf(j.span)))
	}
	return float64(j.span.Len()) - halves/2
}

// A localPlex is a plex in the vertices and the frames of one graph.
type localPlex = temporal.Plex[vertex]

// current returns the plex that has been built, until the next change.
func (g *grower) current() localPlex { return localPlex{Interval: g.span, Members: g.vertices} }

// weight returns the person-time of a plex, or 0 if it is too small.
func (g *grower) weight(size int, frames interval) float64 {
	if size < g.witnessSize() {
		return 0
	}
	return float64(size) * float64(g.ticksOf(frames).Len())
}

func (g *grower) weightOf(p localPlex) float64 { return g.weight(len(p.Members), p.Interval) }

// overlap returns the share of the person-time of a plex that is taken.
func (g *grower) overlap(p localPlex) float64 {
	if g.taken == nil {
		return 0
	}
	taken := 0.0
	for _, v := range p.Members {
		taken += float64(g.taken[v].LenWithin(g.ticksOf(p.Interval)))
	}
	return taken / g.weightOf(p)
}

// grow adds the best candidate to some members, again and again. Of the stages that are not too much taken, it returns the
// one with the most person-time in some frames. That has no members if no stage weighs more than the given weight.
func (g *grower) grow(frames interval, frame int64, members []vertex, weight float64) (heaviest localPlex) {
	const nearTries, farTries = 1024, 128 // or a hub would be searched for each of its neighbours
	g.startWithin(frames, frame, members)
	g.recruit(1, nearTries)
	for {
		if p := g.current(); g.weightOf(p) > weight && g.overlap(p) <= coreOverlap {
			heaviest, weight = p, g.weightOf(p)
		}
		if len(g.candidates) == 0 || g.weight(len(g.members)+len(g.candidates), g.span) <= weight {
			return localPlex{Interval: heaviest.Interval, Members: slices.Clone(heaviest.Members)}
		}
		g.add(g.best())
		// Up to k members can be joined by anybody. Those that the first one misses are sought after that.
		if g.K > 1 && len(members) <= g.K && (len(g.members) == g.K+1 || len(g.candidates) == 0) {
			g.recruit(1, farTries)
		}
	}
}

// complete adds vertices to a plex of more than k members until none can join it for all of its span.
func (g *grower) complete(frame int64, members []vertex) localPlex {
	g.start(frame, members)
	for g.recruit(g.span.Len(), math.MaxInt); len(g.candidates) > 0; {
		g.add(g.best())
		g.candidates = slices.DeleteFunc(g.candidates, func(j *joiner) bool { return j.span != g.span })
	}
	return localPlex{Interval: g.span, Members: slices.Clone(g.vertices)}
}
