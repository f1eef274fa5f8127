// Package bitset has the sets of vertices of a branch and bound whose width is known only at run time.
package bitset

import (
	"iter"
	"math/bits"
)

// A Set holds small numbers, one in each bit. The operands of one operation have the same length.
type Set []uint64

// Has reports whether v is in s.
func (s Set) Has(v int) bool { return s[v>>6]&(1<<(v&63)) != 0 }

// Add includes v.
func (s Set) Add(v int) { s[v>>6] |= 1 << (v & 63) }

// Remove takes v out.
func (s Set) Remove(v int) { s[v>>6] &^= 1 << (v & 63) }

// Size returns the number of elements.
func (s Set) Size() int { return s.Common(s) }

// Common returns the size of the intersection of s and t.
func (s Set) Common(t Set) (n int) {
	t = t[:len(s)]
	for i, word := range s {
		n += bits.OnesCount64(word & t[i])
	}
	return n
}

// Intersect keeps in s only what t has.
func (s Set) Intersect(t Set) {
	for i := range s {
		s[i] &= t[i]
	}
}

// Unite makes s the union of t and u, either of which may be s itself.
func (s Set) Unite(t, u Set) {
	for i := range s {
		s[i] = t[i] | u[i]
	}
}

// RemoveAll takes out what t has.
func (s Set) RemoveAll(t Set) {
	for i := range s {
		s[i] &^= t[i]
	}
}

// Each yields the elements in ascending order. The loop may remove the one that it is at.
func (s Set) Each() iter.Seq[int] { return s.EachIn(s) }

// EachIn is Each for the intersection of s and t.
func (s Set) EachIn(t Set) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range s {
			for word := s[i] & t[i]; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
