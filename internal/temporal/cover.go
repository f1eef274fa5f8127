package temporal

import (
	"cmp"
	"slices"
	"sort"
)

const maxCoverIntervals = 4096

// A Cover is sorted, disjoint intervals that hold everything added to them. To stay small it
// closes its narrowest gaps, so it may hold more.
type Cover []Interval

// Add includes an interval that starts no earlier than those before it.
func (c *Cover) Add(i Interval) {
	if i.Empty() {
		return
	}
	if n := len(*c); n > 0 && i.From-1 <= (*c)[n-1].To {
		(*c)[n-1].To = max((*c)[n-1].To, i.To)
		return
	}
	if *c = append(*c, i); len(*c) > maxCoverIntervals {
		*c = c.coarser()
	}
}

// coarser closes the narrower half of the gaps.
func (c Cover) coarser() Cover {
	gapAfter := func(i int) uint64 { return uint64(c[i+1].From - c[i].To) }
	gaps := make([]int, len(c)-1)
	for i := range gaps {
		gaps[i] = i
	}
	slices.SortStableFunc(gaps, func(i, j int) int { return cmp.Compare(gapAfter(j), gapAfter(i)) })
	kept := gaps[:len(gaps)/2]
	slices.Sort(kept)
	out := Cover{c[0]}
	for _, i := range kept {
		out[len(out)-1].To = c[i].To
		out = append(out, c[i+1])
	}
	out[len(out)-1].To = c[len(c)-1].To
	return out
}

// CoverOf returns the Cover of intervals in any order.
func CoverOf(intervals ...Interval) Cover {
	var c Cover
	for _, i := range slices.SortedFunc(slices.Values(intervals), func(a, b Interval) int { return cmp.Compare(a.From, b.From) }) {
		c.Add(i)
	}
	return c
}

// Since returns the intervals that end at t or later.
func (c Cover) Since(t int64) Cover {
	return c[sort.Search(len(c), func(i int) bool { return c[i].To >= t }):]
}

// Overlaps reports whether the Cover holds any of i.
func (c Cover) Overlaps(i Interval) bool {
	later := c.Since(i.From)
	return len(later) > 0 && later[0].From <= i.To
}

// Within returns the part of the Cover that lies in bounds.
func (c Cover) Within(bounds Interval) Cover {
	var part Cover
	for _, i := range c.Since(bounds.From) {
		if i.From > bounds.To {
			break
		}
		part.Add(i.Within(bounds))
	}
	return part
}
