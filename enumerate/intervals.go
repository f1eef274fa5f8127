package enumerate

import (
	"cmp"
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

// An intervalSet is a set of frames, written as its maximal intervals in ascending order.
//
// An operation that makes a set overwrites the one it is given as into, which must not be an operand.
type intervalSet []temporal.Interval

// add returns s with an interval that lies after all of its frames.
func (s intervalSet) add(in temporal.Interval) intervalSet {
	if last := len(s) - 1; last >= 0 && s[last].To+1 == in.From {
		s[last].To = in.To
		return s
	}
	return append(s, in)
}

// from returns s without the intervals that end before the frame.
func (s intervalSet) from(frame int64) intervalSet {
	for len(s) > 0 && s[0].To < frame {
		s = s[1:]
	}
	return s
}

// hull returns the shortest interval around s, which must not be empty.
func (s intervalSet) hull() temporal.Interval {
	return temporal.Interval{From: s[0].From, To: s[len(s)-1].To}
}

// has reports whether in is one of the maximal intervals of s.
func (s intervalSet) has(in temporal.Interval) bool {
	i, found := slices.BinarySearchFunc(s, in.From, func(e temporal.Interval, from int64) int {
		return cmp.Compare(e.From, from)
	})
	return found && s[i].To == in.To
}

// covers reports whether t ⊑ s.
func (s intervalSet) covers(t intervalSet) bool {
	for _, in := range t {
		if s = s.from(in.To); len(s) == 0 || s[0].From > in.From {
			return false
		}
	}
	return true
}

// meets reports whether s and t share a frame.
func (s intervalSet) meets(t intervalSet) bool {
	for _, in := range t {
		if s = s.from(in.From); len(s) > 0 && s[0].From <= in.To {
			return true
		}
	}
	return false
}

// intersect returns s ⊓ t.
func (s intervalSet) intersect(t, into intervalSet) intervalSet {
	into = into[:0]
	for len(s) > 0 && len(t) > 0 {
		if from, to := max(s[0].From, t[0].From), min(s[0].To, t[0].To); from <= to {
			into = append(into, temporal.Interval{From: from, To: to})
		}
		if s[0].To < t[0].To {
			s = s[1:]
		} else {
			t = t[1:]
		}
	}
	return into
}

// minus returns s without the frames of t.
func (s intervalSet) minus(t, into intervalSet) intervalSet {
	into = into[:0]
	for _, rest := range s {
		t = t.from(rest.From)
		for _, cut := range t {
			if cut.From > rest.To {
				break
			}
			if cut.From > rest.From {
				into = append(into, temporal.Interval{From: rest.From, To: cut.From - 1})
			}
			rest.From = cut.To + 1
		}
		if rest.From <= rest.To {
			into = append(into, rest)
		}
	}
	return into
}
