package index

import (
	"slices"
	"sync"

	"github.com/tplexdb/tplex/internal/temporal"
)

// RunsAmong returns the runs of all pairs of the given vertices, cut to the frames within and in no
// order. Their U and V are positions in vertices. It overwrites into.
func (v *View) RunsAmong(vertices []temporal.Rank, within temporal.Interval, into []temporal.Edge) ([]temporal.Edge, error) {
	l := v.loader()
	defer l.release()
	numbers := v.ranking.VerticesOf(vertices)
	for _, number := range numbers {
		l.localOf(number)
	}
	slices.Sort(numbers)

	l.runs.reset(v, within, into[:0])
	slabs := v.dir.overlapping(l.runs.ticks)
	holdingPair := sync.OnceValues(func() (segmentFilter, error) { return v.presence.holdingPair(numbers) })
	for i := range slabs {
		if err := l.addSlabAmong(slabs[i], numbers, holdingPair); err != nil {
			return nil, err
		}
		l.runs.endSlab(slabs[i:])
	}
	for i, e := range l.runs.edges {
		l.runs.edges[i].Interval = e.Within(within)
	}
	return l.runs.edges, nil
}

// addSlabAmong is addAmong for a slab.
func (l *epochLoader) addSlabAmong(from slab, numbers []vertex, holdingPair func() (segmentFilter, error)) error {
	for i := range from.entries {
		s, err := l.view.segmentAmong(from, i, numbers, holdingPair)
		if err != nil {
			return err
		}
		if s != nil {
			l.addAmong(s, numbers)
		}
	}
	return nil
}

// segmentAmong returns the i-th segment of a slab, or nil if it is known without decoding to have no pair of the ascending numbers.
func (v *View) segmentAmong(from slab, i int, numbers []vertex, holdingPair func() (segmentFilter, error)) (*chainedSegment, error) {
	e := from.entries[i]
	if from.isWide() && !hasLowerEndIn(numbers, e.lowest, from.rangeEnd(i)) {
		return nil, nil
	}
	if s := v.cache[e.position].Load(); s != nil {
		return s, nil
	}
	isChosen, err := holdingPair()
	if err != nil || !isChosen(e) {
		return nil, err
	}
	return v.segment(e, true)
}

// hasLowerEndIn reports whether one of the ascending numbers is the lower end of a pair from first to last.
func hasLowerEndIn(numbers []vertex, first, last vertexPair) bool {
	low, _ := first.Ends()
	high, _ := last.Ends()
	at, _ := slices.BinarySearch(numbers, low)
	return at < len(numbers) && numbers[at] <= high
}

// addAmong takes those pairs of a segment whose ends are both in numbers, which ascend.
// It reads through the pairs of each lower end, or seeks the wanted ones if that is quicker.
func (l *epochLoader) addAmong(s *chainedSegment, numbers []vertex) {
	const pairsPerSeek = 8
	since := s.periodSince(l.runs.ticks.From)
	take := func(at int) {
		u, v := s.pairs[at].Ends()
		l.runs.add(s, s.runsAt(at), since, l.localOf(u), l.localOf(v))
	}
	end := 0
	for i, u := range numbers {
		at := seek(s.pairs, end, temporal.PairOf(u, u))
		end = seek(s.pairs, at, temporal.PairOf(u+1, u+1))
		higher := numbers[i+1:]
		if end-at <= pairsPerSeek*len(higher) {
			for ; at < end; at++ {
				if _, v := s.pairs[at].Ends(); l.locals[v] != 0 {
					take(at)
				}
			}
			continue
		}
		for _, v := range higher {
			at = seek(s.pairs, at, temporal.PairOf(u, v))
			if at < end && s.pairs[at] == temporal.PairOf(u, v) {
				take(at)
			}
		}
	}
}

// seek returns the first position, from a given one on, whose pair is not below the wanted one.
// It is an exponential search (Bentley and Yao, 1976), since that position is mostly near.
func seek(pairs []vertexPair, from int, wanted vertexPair) int {
	end := from
	for step := 1; end < len(pairs) && pairs[end] < wanted; step *= 2 {
		from = end + 1
		end += step
	}
	skipped, _ := slices.BinarySearch(pairs[from:min(end, len(pairs))], wanted)
	return from + skipped
}
