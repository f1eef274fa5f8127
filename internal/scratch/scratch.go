// Package scratch resizes the slices that hot loops reuse, and allocates only when they must grow.
package scratch

// Resize returns a slice of length n with any content, in the memory of s if it fits.
func Resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n, withSpare(n))
}

// AtLeast returns s if it has n items, and otherwise a new slice of that many zeros or more.
func AtLeast[T any](s []T, n int) []T {
	if n <= len(s) {
		return s
	}
	return make([]T, withSpare(n))
}

// withSpare adds capacity to a length that may grow, since touching new memory costs as much as filling it.
func withSpare(n int) int { return n + min(n/2, 1<<16) }
