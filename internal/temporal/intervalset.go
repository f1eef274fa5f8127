package temporal

import (
	"cmp"
	"slices"
	"sort"
)

// An IntervalSet is a set of ticks or frames, written as its maximal intervals in ascending order.
//
// An operation with an argument into overwrites that set, which must not be an operand.
type IntervalSet []Interval

// SetOf returns the union of intervals in any order.
func SetOf(intervals ...Interval) IntervalSet {
	byStart := func(a, b Interval) int { return cmp.Compare(a.From, b.From) }
	var s IntervalSet
	for _, i := range slices.SortedFunc(slices.Values(intervals), byStart) {
		s.Add(i)
	}
	return s
}

// Add includes an interval that starts no earlier than the last one of s.
func (s *IntervalSet) Add(i Interval) {
	if i.Empty() {
		return
	}
	if n := len(*s); n > 0 && i.From-1 <= (*s)[n-1].To {
		(*s)[n-1].To = max((*s)[n-1].To, i.To)
		return
	}
	*s = append(*s, i)
}

// Insert includes an interval, which must not be empty, wherever it starts.
func (s *IntervalSet) Insert(i Interval) {
	first := len(*s) - len(s.Since(i.From-1))
	end := first
	for end < len(*s) && (*s)[end].From <= i.To+1 {
		i = i.Hull((*s)[end])
		end++
	}
	*s = slices.Replace(*s, first, end, i)
}

// maxCoarseIntervals is the most intervals that Coarsen leaves.
const maxCoarseIntervals = 4096

// Coarsen keeps a set small by closing its narrowest gaps, so it may then hold more than it was given.
// It suits a set that says where to look, in which too much costs time and too little is wrong.
func (s *IntervalSet) Coarsen() {
	for len(*s) > maxCoarseIntervals {
		*s = s.withHalfTheGaps()
	}
}

// withHalfTheGaps returns s with the narrower half of its gaps closed.
func (s IntervalSet) withHalfTheGaps() IntervalSet {
	gapAfter := func(i int) uint64 { return uint64(s[i+1].From - s[i].To) }
	gaps := make([]int, len(s)-1)
	for i := range gaps {
		gaps[i] = i
	}
	slices.SortStableFunc(gaps, func(i, j int) int { return cmp.Compare(gapAfter(j), gapAfter(i)) })
	kept := gaps[:len(gaps)/2]
	slices.Sort(kept)
	out := IntervalSet{s[0]}
	for _, i := range kept {
		out[len(out)-1].To = s[i].To
		out = append(out, s[i+1])
	}
	out[len(out)-1].To = s[len(s)-1].To
	return out
}

// A Sketch collects very many intervals into a coarsened set, quickest if they come in order. The zero Sketch is empty.
type Sketch struct {
	Set     IntervalSet
	bridged int64 // Coarsen would soon close a gap of this width, so that is done at once
}

// Add includes an interval, which must not be empty.
func (k *Sketch) Add(i Interval) {
	if n := len(k.Set); n > 0 && k.Set[n-1].From <= i.From && i.From-k.Set[n-1].To-1 <= k.bridged {
		k.Set[n-1].To = max(k.Set[n-1].To, i.To)
		return
	}
	k.Set.Insert(i)
	if len(k.Set) <= maxCoarseIntervals {
		return
	}
	k.Set.Coarsen()
	k.bridged = Never
	for next := 1; next < len(k.Set); next++ {
		k.bridged = min(k.bridged, k.Set[next].From-k.Set[next-1].To-1)
	}
}

// Since returns the intervals that end at t or later.
func (s IntervalSet) Since(t int64) IntervalSet {
	if len(s) == 0 || s[0].To >= t {
		return s
	}
	return s[sort.Search(len(s), func(i int) bool { return s[i].To >= t }):]
}

// skipTo is Since for a walk along two sets, in which the next interval is seldom far.
func (s IntervalSet) skipTo(t int64) IntervalSet {
	for len(s) > 0 && s[0].To < t {
		s = s[1:]
	}
	return s
}

// Hull returns the shortest interval around s, which must not be empty.
func (s IntervalSet) Hull() Interval { return Interval{s[0].From, s[len(s)-1].To} }

// Has reports whether i is one of the maximal intervals of s.
func (s IntervalSet) Has(i Interval) bool {
	later := s.Since(i.From)
	return len(later) > 0 && later[0] == i
}

// Overlaps reports whether s holds any of i.
func (s IntervalSet) Overlaps(i Interval) bool {
	later := s.Since(i.From)
	return len(later) > 0 && later[0].From <= i.To
}

// Within returns the part of s that lies in bounds.
func (s IntervalSet) Within(bounds Interval) IntervalSet {
	return s.Since(bounds.From).Intersect(IntervalSet{bounds}, nil)
}

// LenWithin returns the number of ticks or frames of s that lie in bounds.
func (s IntervalSet) LenWithin(bounds Interval) (n int64) {
	for _, i := range s.Since(bounds.From) {
		if i.From > bounds.To {
			break
		}
		n += i.Within(bounds).Len()
	}
	return n
}

// Covers reports whether s holds all of t.
func (s IntervalSet) Covers(t IntervalSet) bool {
	for _, i := range t {
		s = s.skipTo(i.To)
		if len(s) == 0 || s[0].From > i.From {
			return false
		}
	}
	return true
}

// Meets reports whether s holds any of t.
func (s IntervalSet) Meets(t IntervalSet) bool {
	for _, i := range t {
		s = s.skipTo(i.From)
		if len(s) > 0 && s[0].From <= i.To {
			return true
		}
	}
	return false
}

// Intersect returns what s and t share.
func (s IntervalSet) Intersect(t, into IntervalSet) IntervalSet {
	into = into[:0]
	for len(s) > 0 && len(t) > 0 {
		if shared := s[0].Within(t[0]); !shared.Empty() {
			into = append(into, shared)
		}
		if s[0].To < t[0].To {
			s = s[1:]
		} else {
			t = t[1:]
		}
	}
	return into
}

// Minus returns s without t.
func (s IntervalSet) Minus(t, into IntervalSet) IntervalSet {
	into = into[:0]
	for _, rest := range s {
		t = t.skipTo(rest.From)
		for _, cut := range t {
			if cut.From > rest.To {
				break
			}
			if cut.From > rest.From {
				into = append(into, Interval{rest.From, cut.From - 1})
			}
			rest.From = cut.To + 1
		}
		if !rest.Empty() {
			into = append(into, rest)
		}
	}
	return into
}
