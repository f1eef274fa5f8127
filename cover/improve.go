package cover

import (
	"cmp"
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

// The cores are chosen from the cover by falling person-time, each unless too much of it is taken by heavier ones.
// A block rehearses that choice, and adds to the cover what a local search finds around each likely core.
const (
	coreOverlap     = 0.25 // the share of a core that may be taken, as by default
	hopelessOverlap = 0.8  // near a plex with more, no core is sought
	freshStarts     = 2    // members from which a plex is grown anew
	swapComparisons = 512  // spent on leaving out one member after another, from the last to have joined

	// A crowd has no end of plexes to try, so the search stops after this many comparisons and a quarter of the cover's.
	leastComparisons = 60_000
)

// A prospect is a plex that may become a core.
type prospect struct {
	localPlex
	weight     float64
	isImproved bool
}

func (b *block) improveCores() {
	g := b.grower
	mostComparisons := g.comparisons + leastComparisons + g.comparisons/4
	g.taken = make([]temporal.IntervalSet, g.size())
	byWeight := func(p, q prospect) int { return cmp.Compare(p.weight, q.weight) }
	var queue []prospect // the heaviest last
	for _, p := range b.plexes {
		queue = append(queue, prospect{localPlex: p, weight: g.weightOf(p)})
	}
	slices.SortStableFunc(queue, byWeight)
	for len(queue) > 0 && g.comparisons < mostComparisons && b.ctx.Err() == nil {
		next := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		best, isNew := g.improve(next)
		if isNew {
			b.plexes = append(b.plexes, best.localPlex)
		}
		switch {
		case best.weight >= next.weight:
			for _, v := range best.Members {
				g.taken[v].Insert(g.ticksOf(best.Interval))
			}
		case best.weight > 0: // it must wait for the heavier ones
			at, _ := slices.BinarySearchFunc(queue, best, byWeight)
			queue = slices.Insert(queue, at, best)
		}
	}
}

// improve returns the heaviest plex that it finds near p and that can be a core, or one without weight.
func (g *grower) improve(p prospect) (best prospect, isNew bool) {
	overlap := g.overlap(p.localPlex)
	if overlap <= coreOverlap {
		best = p
	}
	if overlap > hopelessOverlap || best.isImproved {
		return best, false
	}
	try := func(near localPlex, members []vertex) {
		frame := near.From + near.Len()/2
		if grown := g.grow(g.frames, frame, members, best.weight); grown.Members != nil {
			if grown = g.complete(frame, grown.Members); g.overlap(grown) <= coreOverlap {
				best, isNew = prospect{grown, g.weightOf(grown), true}, true
			}
		}
	}
	for _, v := range g.leastTaken(p.localPlex, freshStarts) {
		try(p.localPlex, []vertex{v})
	}
	for before := 0.0; best.weight > before; g.shunned = -1 {
		before = best.weight
		near := best.localPlex
		size := len(near.Members)
		swaps := min(size, 1+swapComparisons/(size*size)) // each costs size² comparisons
		for i := size - 1; i >= size-swaps; i-- {
			g.shunned = near.Members[i]
			try(near, slices.Concat(near.Members[:i], near.Members[i+1:]))
		}
	}
	return best, isNew
}

// leastTaken returns the n members of a plex that heavier cores hold for the least of its time.
func (g *grower) leastTaken(p localPlex, n int) []vertex {
	taken := func(v vertex) int64 { return g.taken[v].LenWithin(g.ticksOf(p.Interval)) }
	members := slices.Clone(p.Members)
	slices.SortStableFunc(members, func(u, v vertex) int { return cmp.Compare(taken(u), taken(v)) })
	return members[:min(n, len(members))]
}
