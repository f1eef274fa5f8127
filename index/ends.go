package index

import (
	"slices"
	"sort"
	"sync"

	"github.com/tplexdb/tplex/internal/temporal"
)

// FirstAndLast returns the first and the last of some ticks at which one of some vertices has a contact with another
// of all, which include them. The interval is empty if there is none. It reads only the segments at either end.
func (v *View) FirstAndLast(some, all []temporal.Rank, ticks temporal.Interval) (temporal.Interval, error) {
	f := endFinder{view: v, some: v.ranking.VerticesOf(some), all: v.ranking.VerticesOf(all), ticks: ticks}
	slices.Sort(f.some)
	slices.Sort(f.all)
	f.holdingPair = sync.OnceValues(func() (segmentFilter, error) { return v.presence.holdingPair(f.all) })
	found := interval{From: temporal.Never, To: -temporal.Never}
	slabs := v.dir.overlapping(ticks)
	for ; len(slabs) > 0 && found.Empty(); slabs = slabs[1:] {
		if err := f.widen(&found, slabs[0]); err != nil {
			return found, err
		}
	}
	for first := found; len(slabs) > 0 && found == first; slabs = slabs[:len(slabs)-1] {
		if err := f.widen(&found, slabs[len(slabs)-1]); err != nil {
			return found, err
		}
	}
	return found, nil
}

type endFinder struct {
	view        *View
	some, all   []vertex // ascending
	ticks       interval
	holdingPair func() (segmentFilter, error)
}

// widen makes found hold the contacts in a slab.
func (f *endFinder) widen(found *interval, in slab) error {
	for i := range in.entries {
		s, err := f.view.segmentAmong(in, i, f.all, f.holdingPair)
		if err != nil {
			return err
		}
		if s != nil {
			*found = f.inSegment(s.segment, *found)
		}
	}
	return nil
}

// inSegment widens found by the contacts in a segment. It stops when no other pair could widen it, as is soon so in a crowd.
func (f *endFinder) inSegment(s *segment, found interval) interval {
	first := s.periodSince(f.ticks.From)
	end := uint32(sort.Search(len(s.periods), func(i int) bool { return s.periods[i].From > f.ticks.To }))
	if first >= end {
		return found
	}
	widest := found.Hull(s.span(first, end-1).Within(f.ticks))
	for _, u := range f.some {
		at := 0
		for _, v := range f.all {
			if found == widest {
				return found
			}
			if u == v || v < u && len(f.some) == len(f.all) { // the pair has been seen from v
				continue
			}
			pair := temporal.PairOf(u, v) // these ascend
			if at = seek(s.pairs, at, pair); at == len(s.pairs) || s.pairs[at] != pair {
				continue
			}
			runs := s.runsSinceAt(at, f.ticks.From)
			runs = runs[:sort.Search(len(runs), func(i int) bool { return runs[i].first >= end })]
			if len(runs) > 0 {
				found = found.Hull(s.span(max(runs[0].first, first), min(runs[len(runs)-1].last, end-1)).Within(f.ticks))
			}
		}
	}
	return found
}
