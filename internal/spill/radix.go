package spill

import (
	"math/bits"
	"slices"
)

// A radixSorter sorts large pages by their keys, a few bits at a time from the lowest, which takes no comparisons.
type radixSorter[T any] struct {
	keys, spareKeys []uint64
	spare           []T
}

// sort orders a page, and returns it in the same room or in other room of its size.
func (r *radixSorter[T]) sort(page []T, codec *Codec[T]) []T {
	const digitBits, fewItems = 11, 1 << 10
	if codec.Key == nil || len(page) < fewItems {
		slices.SortFunc(page, codec.Compare)
		return page
	}
	for unsorted := r.takeKeys(page, codec.Key); unsorted != 0; {
		shift := bits.TrailingZeros64(unsorted)
		unsorted &^= (1<<digitBits - 1) << shift
		var places [1 << digitBits]int32
		page = r.deal(page, shift, places[:])
	}
	r.breakTies(page, codec.Compare)
	return page
}

// takeKeys notes the keys of a page, and returns the bits that it has to be sorted by.
func (r *radixSorter[T]) takeKeys(page []T, keyOf func(T) int64) (differing uint64) {
	r.keys = slices.Grow(r.keys[:0], len(page))[:len(page)]
	for i, item := range page {
		r.keys[i] = uint64(keyOf(item)) ^ 1<<63 // negative keys come first
		differing |= r.keys[i] ^ r.keys[0]
	}
	if slices.IsSorted(r.keys) {
		return 0
	}
	return differing
}

// deal sorts a page by one digit of its keys, and keeps the order where that is the same. Places has a zero for each value of it.
func (r *radixSorter[T]) deal(page []T, shift int, places []int32) []T {
	mask := uint64(len(places) - 1)
	for _, key := range r.keys {
		places[key>>(shift&63)&mask]++
	}
	next := int32(0)
	for digit, count := range places {
		places[digit] = next
		next += count
	}
	dealt := slices.Grow(r.spare[:0], len(page))[:len(page)]
	dealtKeys := slices.Grow(r.spareKeys[:0], len(page))[:len(page)]
	for i, key := range r.keys {
		place := &places[key>>(shift&63)&mask]
		dealt[*place], dealtKeys[*place] = page[i], key
		*place++
	}
	r.spare, r.keys, r.spareKeys = page, dealtKeys, r.keys
	return dealt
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
