package spill

import (
	"math/bits"
	"slices"
)

// A radixSorter sorts large pages by their keys with an LSD radix sort: a few bits at a time, from the lowest.
type radixSorter[T any] struct {
	keys, spareKeys []uint64
	spare           []T
}

// sort orders a page, and returns it in the same array or in another of its size.
func (r *radixSorter[T]) sort(page []T, codec *Codec[T]) []T {
	const digitBits, fewItems = 11, 1 << 10
	if codec.Key == nil || len(page) < fewItems {
		slices.SortFunc(page, codec.Compare)
		return page
	}
	for unsorted := r.takeKeys(page, codec.Key); unsorted != 0; {
		shift := bits.TrailingZeros64(unsorted)
		unsorted &^= (1<<digitBits - 1) << shift
		var offsets [1 << digitBits]int32
		page = r.sortByDigit(page, shift, offsets[:])
	}
	r.breakTies(page, codec.Compare)
	return page
}

// takeKeys notes the keys of a page, and returns the bits that it has to be sorted by.
func (r *radixSorter[T]) takeKeys(page []T, keyOf func(T) int64) (differing uint64) {
	r.keys = slices.Grow(r.keys[:0], len(page))[:len(page)]
	for i, item := range page {
		r.keys[i] = unsigned(keyOf(item))
		differing |= r.keys[i] ^ r.keys[0]
	}
	if slices.IsSorted(r.keys) {
		return 0
	}
	return differing
}

// sortByDigit is a stable counting sort by the digit at shift. It needs offsets to hold a zero for each value of a digit.
func (r *radixSorter[T]) sortByDigit(page []T, shift int, offsets []int32) []T {
	mask := uint64(len(offsets) - 1)
	for _, key := range r.keys {
		offsets[key>>(shift&63)&mask]++
	}
	next := int32(0)
	for digit, count := range offsets {
		offsets[digit] = next
		next += count
	}
	sorted := slices.Grow(r.spare[:0], len(page))[:len(page)]
	sortedKeys := slices.Grow(r.spareKeys[:0], len(page))[:len(page)]
	for i, key := range r.keys {
		offset := &offsets[key>>(shift&63)&mask]
		sorted[*offset], sortedKeys[*offset] = page[i], key
		*offset++
	}
	r.spare, r.keys, r.spareKeys = page, sortedKeys, r.keys
	return sorted
}

// breakTies sorts each stretch of items that have the same key.
func (r *radixSorter[T]) breakTies(page []T, compare func(a, b T) int) {
	for first := 0; first < len(page); {
		end := first + 1
		for end < len(page) && r.keys[end] == r.keys[first] {
			end++
		}
		if end > first+1 {
			slices.SortFunc(page[first:end], compare)
		}
		first = end
	}
}
