package cover

import (
	"context"
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

// SharedWith returns, for each other vertex, the ticks of the plexes that hold it together with one vertex.
// That is exact for the given frames, and may have those of some more frames.
func (s *Search) SharedWith(ctx context.Context, one temporal.Rank, frames temporal.IntervalSet) (map[temporal.Rank]temporal.IntervalSet, error) {
	shared := map[temporal.Rank]temporal.IntervalSet{}
	defer delete(shared, one)
	if s.holdsEveryPair() {
		for other := range temporal.Rank(s.Graph.Vertices()) {
			shared[other] = temporal.SetOf(s.ticksOf(s.Graph.Frames()))
		}
		return shared, nil
	}
	w := s.newSweep(ctx)
	defer w.close()
	w.cover = func(b *block) ([]plex, error) { return b.coverPairs(one), nil }
	return shared, w.coverFrames(frames, new(temporal.IntervalSet), func(p plex) error {
		for _, other := range p.Members {
			ticks := shared[other]
			ticks.Insert(s.ticksOf(p.Interval))
			shared[other] = ticks
		}
		return nil
	})
}

// holdsEveryPair reports whether trivial sets count, and are large enough for any two vertices to be in one.
func (s *Search) holdsEveryPair() bool { return s.K > 1 && s.MinSize <= min(s.K, s.Graph.Vertices()) }

// A pairCover covers the pairs of one vertex in a block, with plexes that need not be maximal.
type pairCover struct {
	*block
	one       vertex
	isCovered []bool // by vertex: it has a wake-up
}

func (b *block) coverPairs(one temporal.Rank) (plexes []plex) {
	v, found := slices.BinarySearch(b.graph.ranks, one)
	if !found {
		return nil
	}
	for _, pass := range b.passes() {
		c := &pairCover{block: b, one: vertex(v), isCovered: make([]bool, b.graph.size())}
		b.run(pass, c.visit)
	}
	for _, p := range b.plexes {
		plexes = append(plexes, b.graph.ranked(p))
	}
	return plexes
}

// visit leaves every pair of the vertex covered in the present frame, or known to have no witness there.
func (c *pairCover) visit(started []temporal.Edge) {
	hasChanged := slices.ContainsFunc(started, func(e temporal.Edge) bool { return c.mayBeInWitnessOf(c.one, e) })
	for c.uncovered.next() <= c.graph.frame {
		c.isCovered[c.uncovered.pop()] = false
		hasChanged = true
	}
	chosen := []vertex{c.one}
	if !hasChanged || !c.finder.surround(chosen) {
		return
	}
	for _, v := range c.finder.vertices {
		if !c.isWanted(v) || !c.finder.canJoin(v, chosen) {
			continue
		}
		if witness := c.finder.firstFit(v, c.one); witness != nil {
			c.cover(v, witness)
		}
	}
	c.finder.ofEachWanted(chosen, c.isWanted, c.cover)
}

func (b *block) mayBeInWitnessOf(one vertex, e temporal.Edge) bool {
	missed := 0
	for _, end := range []vertex{e.U, e.V} {
		if end != one && !b.graph.adjacent(end, one, b.graph.frame) {
			missed++
		}
	}
	return missed < b.K && b.mayBeInWitness(e)
}

func (c *pairCover) isWanted(v vertex) bool {
	c.isCovered[v] = c.isCovered[v] || v == c.one || c.sleepIfCovered(v)
	return !c.isCovered[v]
}

func (c *pairCover) cover(_ vertex, witness []vertex) {
	c.grower.start(c.graph.frame, witness)
	c.add(localPlex{Interval: c.grower.span, Members: slices.Clone(witness)})
	for _, member := range witness {
		c.isWanted(member) // which sets its wake-up
	}
}
