package enumerate

import (
	"iter"
	"math/bits"
)

// A bitset holds some vertices of a neighbourhood. The searches are compiled for each
// size, so the loops below have constant bounds and a set of one word lives in a register.
type bitset interface {
	[1]uint64 | [2]uint64 | [4]uint64 | [16]uint64 | [64]uint64 | [256]uint64
}

func and[S bitset](a, b S) S {
	for i := range len(a) {
		a[i] &= b[i]
	}
	return a
}

func or[S bitset](a, b S) S {
	for i := range len(a) {
		a[i] |= b[i]
	}
	return a
}

func minus[S bitset](a, b S) S {
	for i := range len(a) {
		a[i] &^= b[i]
	}
	return a
}

func size[S bitset](s S) (n int) {
	for i := range len(s) {
		n += bits.OnesCount64(s[i])
	}
	return n
}

func isEmpty[S bitset](s S) bool {
	var all uint64
	for i := range len(s) {
		all |= s[i]
	}
	return all == 0
}

// bit returns 1 if s has v, and otherwise 0.
func bit[S bitset](s S, v int) int { return int(s[v>>6&(len(s)-1)] >> (v & 63) & 1) }

func has[S bitset](s S, v int) bool { return bit(s, v) != 0 }

func first[S bitset](s S) int {
	for v := range each(s) {
		return v
	}
	return -1
}

func with[S bitset](s S, v int) S {
	s[v>>6&(len(s)-1)] |= 1 << (v & 63)
	return s
}

func without[S bitset](s S, v int) S {
	s[v>>6&(len(s)-1)] &^= 1 << (v & 63)
	return s
}

// withoutIf has no branch, for conditions that a processor cannot predict.
func withoutIf[S bitset](s S, v int, drop bool) S {
	var one uint64
	if drop {
		one = 1
	}
	s[v>>6&(len(s)-1)] &^= one << (v & 63)
	return s
}

// add is with for a set in memory, which it does not copy.
func add[S bitset](s *S, v int) { (*s)[v>>6&(len(*s)-1)] |= 1 << (v & 63) }

// each yields the vertices that s has when it is called.
func each[S bitset](s S) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range len(s) {
			for word := s[i]; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
