package index

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A largeLoader reads an epoch of any size into a Space. A joiner looks up each pair in a table, which
// would be far too slow on a disk. A largeLoader sorts the contacts by pair instead, so that it reads and writes only in order.
type largeLoader struct {
	*epochLoader
	ctx   context.Context
	ticks interval // whose contacts are wanted
	space *spill.Space
	edges []temporal.Edge
	pair  vertexPair // of the last edge
}

// maxEdges is the most that an epoch can have, since the search counts their ends in 32 bits.
const maxEdges = math.MaxInt32 / 2

// loadLarge returns the runs of an epoch in order of their first frames.
func (l *epochLoader) loadLarge(ctx context.Context, frames interval, space *spill.Space) (edges []temporal.Edge, err error) {
	v := l.view
	large := largeLoader{epochLoader: l, ctx: ctx, ticks: v.ticksOf(withFrameBefore(frames)), space: space}
	slabs := v.dir.overlapping(large.ticks)
	if len(slabs) == 1 && large.ticks.Within(slabs[0].interval) == slabs[0].interval { // each of its pairs makes a run
		if large.edges, err = spill.Reserve(space, large.edges, min(slabs[0].pairs, maxEdges)); err != nil {
			return nil, err
		}
	}
	if err := large.readByPair(slabs, large.join); err != nil {
		return nil, err
	}
	if err := v.findTrueEnds(ctx, frames, large.edges, l.vertices, space); err != nil {
		return nil, err
	}
	return large.edges, large.sortByStart()
}

// readByPair gives use the stretches of contact in the slabs, in order of their pairs and then of time.
func (l *largeLoader) readByPair(slabs directory, use func([]spell) error) error {
	if len(slabs) == 1 {
		return l.read(slabs, use)
	}
	sorter := l.newSorter(&spellsByPair)
	defer sorter.Close()
	if err := l.read(slabs, func(spells []spell) error { return sorter.Add(spells...) }); err != nil {
		return err
	}
	return sorter.Each(use)
}

func (l *largeLoader) newSorter(codec *spill.Codec[spell]) *spill.ParallelSorter[spell] {
	limits := l.view.limits
	return spill.NewParallel(l.ctx, limits.Part(2).SortBudget(), codec, limits.Workers)
}

// read gives use the stretches of one segment after another, each in order of their pairs.
func (l *largeLoader) read(slabs directory, use func([]spell) error) error {
	var spells []spell
	return l.view.eachSegment(l.ctx, slabs, func(entry) bool { return false }, func(s *chainedSegment) error {
		since := s.periodSince(l.ticks.From)
		for i, pair := range s.pairs {
			for _, span := range s.stretches(s.runsAt(i), since) {
				if span.From <= l.ticks.To {
					spells = append(spells, spell{Interval: span, Pair: pair})
				}
			}
			if len(spells) < spellsAtOnce && i < len(s.pairs)-1 {
				continue
			}
			if err := use(spells); err != nil {
				return err
			}
			spells = spells[:0]
		}
		return nil
	})
}

const spellsAtOnce = 16 << 10

// join makes runs of the next stretches.
func (l *largeLoader) join(stretches []spell) (err error) {
	if len(l.edges)+len(stretches) > maxEdges {
		return resources.ErrWindow
	}
	if err := l.requireRoom(); err != nil {
		return err
	}
	if l.edges, err = spill.Grow(l.space, l.edges, len(stretches)); err != nil {
		return err
	}
	for _, s := range stretches {
		from := max(s.From-l.view.delta, l.view.frames.From)
		if last := len(l.edges) - 1; s.Pair == l.pair && from <= l.edges[last].To+1 {
			l.edges[last].To = s.To
			continue
		}
		u, v := s.Pair.Ends()
		l.edges = append(l.edges, temporal.Edge{Interval: interval{From: from, To: s.To}, U: l.localOf(u), V: l.localOf(v)})
		l.pair = s.Pair
	}
	return nil
}

// requireRoom refuses more vertices than can be loaded and peeled. Its error names the memory for a search of all vertices.
func (l *largeLoader) requireRoom() error {
	const bytesToPeel, bytesToSearch = 24, 128
	limits := l.view.limits
	if limits.RequireVertices(bytesToPeel*int64(len(l.vertices))) == nil {
		return nil
	}
	return limits.RequireVertices(bytesToSearch * int64(l.view.Vertices()))
}

// sortByStart sorts the edges on disk, as spells whose vertices are their local numbers.
func (l *largeLoader) sortByStart() error {
	if slices.IsSortedFunc(l.edges, func(a, b temporal.Edge) int { return cmp.Compare(a.From, b.From) }) {
		return nil
	}
	sorter := l.newSorter(&spellsInTime)
	defer sorter.Close()
	var spells []spell
	for edges := range slices.Chunk(l.edges, spellsAtOnce) {
		spells = spells[:0]
		for _, e := range edges {
			spells = append(spells, spell{Interval: e.Interval, Pair: temporal.PairOf(vertex(e.U), vertex(e.V))})
		}
		if err := sorter.Add(spells...); err != nil {
			return err
		}
	}
	sorted := l.edges[:0]
	return sorter.Each(func(spells []spell) error {
		for _, s := range spells {
			u, v := s.Pair.Ends()
			sorted = append(sorted, temporal.Edge{Interval: s.Interval, U: temporal.Local(u), V: temporal.Local(v)})
		}
		return nil
	})
}
