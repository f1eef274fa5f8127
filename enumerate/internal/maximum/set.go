package maximum

import (
	"iter"
	"math/bits"
)

// A set holds vertices of a neighbourhood, by their indexes in it. All sets of one neighbourhood have the same length.
type set []uint64

func (s set) has(v int) bool { return s[v>>6]&(1<<(v&63)) != 0 }
func (s set) add(v int)      { s[v>>6] |= 1 << (v & 63) }
func (s set) remove(v int)   { s[v>>6] &^= 1 << (v & 63) }

func (s set) size() int { return s.common(s) }

// common returns the size of the intersection.
func (s set) common(other set) (n int) {
	for i, word := range s {
		n += bits.OnesCount64(word & other[i])
	}
	return n
}

func (s set) addAll(other set) {
	for i := range s {
		s[i] |= other[i]
	}
}

func (s set) removeAll(other set) {
	for i := range s {
		s[i] &^= other[i]
	}
}

// each yields the vertices in ascending order. The loop may remove the one that it is at.
func (s set) each() iter.Seq[int] { return s.eachIn(s) }

// eachIn is each for the intersection.
func (s set) eachIn(other set) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range s {
			for word := s[i] & other[i]; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
