package kernel

import (
	"iter"
	"math/bits"
)

// A bitset holds some vertices of a neighbourhood, by their indexes in it. The searches are compiled for each width. The
// compiler does not unroll loops, so the functions below treat the first word apart: a set of one word then lives in a
// register, and each of them is a single instruction.
type bitset interface {
	[1]uint64 | [2]uint64 | [4]uint64 | [8]uint64 | [32]uint64 | [256]uint64
}

func and[S bitset](a, b S) S {
	a[0] &= b[0]
	for i := 1; i < len(a); i++ {
		a[i] &= b[i]
	}
	return a
}

func or[S bitset](a, b S) S {
	a[0] |= b[0]
	for i := 1; i < len(a); i++ {
		a[i] |= b[i]
	}
	return a
}

func xor[S bitset](a, b S) S {
	a[0] ^= b[0]
	for i := 1; i < len(a); i++ {
		a[i] ^= b[i]
	}
	return a
}

func minus[S bitset](a, b S) S {
	a[0] &^= b[0]
	for i := 1; i < len(a); i++ {
		a[i] &^= b[i]
	}
	return a
}

func size[S bitset](s S) int {
	n := bits.OnesCount64(s[0])
	for i := 1; i < len(s); i++ {
		n += bits.OnesCount64(s[i])
	}
	return n
}

// count is size for a set in memory, which it does not copy.
func count[S bitset](s *S) int { return common(s, s) }

// common returns the size of the intersection, without building it.
func common[S bitset](a, b *S) int {
	n := bits.OnesCount64((*a)[0] & (*b)[0])
	for i := 1; i < len(*a); i++ {
		n += bits.OnesCount64((*a)[i] & (*b)[i])
	}
	return n
}

func isEmpty[S bitset](s S) bool {
	all := s[0]
	for i := 1; i < len(s); i++ {
		all |= s[i]
	}
	return all == 0
}

func meets[S bitset](a, b S) bool {
	shared := a[0] & b[0]
	for i := 1; i < len(a); i++ {
		shared |= a[i] & b[i]
	}
	return shared != 0
}

func has[S bitset](s S, v int) bool { return s[v>>6&(len(s)-1)]&(1<<(v&63)) != 0 }

func with[S bitset](s S, v int) S {
	s[v>>6&(len(s)-1)] |= 1 << (v & 63)
	return s
}

func without[S bitset](s S, v int) S {
	s[v>>6&(len(s)-1)] &^= 1 << (v & 63)
	return s
}

// add and toggle change a set in memory, which they do not copy.
func add[S bitset](s *S, v int)    { (*s)[v>>6&(len(*s)-1)] |= 1 << (v & 63) }
func toggle[S bitset](s *S, v int) { (*s)[v>>6&(len(*s)-1)] ^= 1 << (v & 63) }

// below returns the set of the indexes below n.
func below[S bitset](n int) (s S) {
	for i := 0; i < len(s) && n > 0; i++ {
		s[i] = ^uint64(0) >> max(64-n, 0)
		n -= 64
	}
	return s
}

// first returns the lowest index in s, or -1.
func first[S bitset](s S) int {
	for i := range len(s) {
		if s[i] != 0 {
			return i<<6 + bits.TrailingZeros64(s[i])
		}
	}
	return -1
}

// each yields the indexes that s has when it is called, in ascending order.
func each[S bitset](s S) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; ; i++ {
			for word := s[i&(len(s)-1)]; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
			if len(s) == 1 || i == len(s)-1 {
				return
			}
		}
	}
}

// eachInBoth yields the indexes that two sets in memory share, without building their intersection.
func eachInBoth[S bitset](a, b *S) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range len(*a) {
			for word := (*a)[i] & (*b)[i]; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// oneIf lets a value depend on a condition without a branch, for conditions that a processor cannot predict.
func oneIf(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}

// addIf adds v if the condition holds, without a branch.
func addIf[S bitset](s *S, v int, condition bool) {
	(*s)[v>>6&(len(*s)-1)] |= oneIf(condition) << (v & 63)
}
