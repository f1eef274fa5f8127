package cover

import (
	"iter"
	"math/bits"
)

// A bitset is a set of rows of a matrix. The operands of one operation have the same length.
type bitset []uint64

func (s bitset) has(v int) bool { return s[v>>6]&(1<<(v&63)) != 0 }
func (s bitset) add(v int)      { s[v>>6] |= 1 << (v & 63) }
func (s bitset) remove(v int)   { s[v>>6] &^= 1 << (v & 63) }

func (s bitset) size() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// common returns the size of the intersection of s and t.
func (s bitset) common(t bitset) (n int) {
	t = t[:len(s)]
	for i, word := range s {
		n += bits.OnesCount64(word & t[i])
	}
	return n
}

// intersect keeps in s only what t has.
func (s bitset) intersect(t bitset) {
	for i := range s {
		s[i] &= t[i]
	}
}

// unite makes s the union of t and u.
func (s bitset) unite(t, u bitset) {
	for i := range s {
		s[i] = t[i] | u[i]
	}
}

// all yields the elements in order. The loop may remove the one that it is at.
func (s bitset) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i<<6 | bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
