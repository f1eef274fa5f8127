// Package prefix compares the beginnings of lists.
package prefix

// Shared returns the number of items with which both a and b begin.
func Shared[T comparable](a, b []T) int {
	shorter := min(len(a), len(b))
	for i, item := range a[:shorter] {
		if item != b[i] {
			return i
		}
	}
	return shorter
}
