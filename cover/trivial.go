package cover

import (
	"math"
	"slices"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// coverLifetime gives use a maximal plex over all frames for each vertex, if the minimum size lets trivial sets count.
// Any k vertices are a plex throughout, so it takes them k at a time and adds whoever can join them.
func (w *sweep) coverLifetime(use func(plex) error) error {
	n, all := w.Graph.Vertices(), w.Graph.Frames()
	size := min(w.K, n)
	if w.MinSize > size {
		return nil
	}
	space := spill.NewSpace(w.Limits.GraphBytes()/2, w.Limits.TempDir)
	defer space.Close()
	epoch, err := w.buffer.epochOf(interval{From: all.From, To: all.From}, space)
	if err != nil {
		return err
	}
	first, err := newGraph(epoch, 0, space)
	if err != nil {
		return err
	}
	g := newGrower(first, w.Search)
	for from := 0; from < n; from += size {
		p := plex{Interval: all}
		for i := range size {
			p.Members = append(p.Members, temporal.Rank(min(from, n-size)+i))
		}
		if p, err = w.completeLifelong(p, g); err != nil {
			return err
		}
		if err := use(p); err != nil {
			return err
		}
	}
	return nil
}

// completeLifelong makes a trivial set maximal. Whoever can join it can do so in the first frame, which g has.
func (w *sweep) completeLifelong(p plex, g *grower) (plex, error) {
	var members []vertex
	for _, rank := range p.Members {
		v, hasNeighbour := slices.BinarySearch(g.ranks, rank)
		if !hasNeighbour { // it would miss too many in any larger set
			return p, nil
		}
		members = append(members, vertex(v))
	}
	g.start(p.From, members)
	for g.recruit(1, math.MaxInt); len(g.candidates) > 0; {
		j := g.candidates[0]
		g.candidates = g.candidates[1:]
		larger, err := w.extender.extend(g.ranked(localPlex{Interval: g.frames, Members: append(members, j.vertex)}), g.frames)
		if err != nil {
			return p, err
		}
		if larger.Interval == p.Interval {
			p, members = larger, append(members, j.vertex)
			g.add(j)
		}
	}
	return p, nil
}
