package temporal

import "math/bits"

// Scatter is a quick hash, whose upper bits are the best. No stored answer depends on it.
func Scatter(x uint64) uint64 {
	const goldenRatio = 0x9E3779B97F4A7C15
	x *= goldenRatio
	return (x ^ x>>32) * goldenRatio
}

// A Numbering gives distinct keys the numbers 0, 1, 2 and so on. It is an open-addressing table
// because the built-in map took most of the time of cutting segments and loading epochs.
type Numbering[K ~uint32 | ~uint64] struct {
	Keys  []K     // by number
	slots []int32 // a number plus 1, or 0
	shift uint8
}

// slot returns where key is, or belongs.
func (t *Numbering[K]) slot(key K) *int32 {
	for i := int(Scatter(uint64(key)) >> (t.shift & 63)); ; i = (i + 1) & (len(t.slots) - 1) {
		if s := &t.slots[i]; *s == 0 || t.Keys[*s-1] == key {
			return s
		}
	}
}

// Find returns the number of key, or -1.
func (t *Numbering[K]) Find(key K) int32 {
	if len(t.slots) == 0 {
		return -1
	}
	return *t.slot(key) - 1
}

// Number returns the number of key, and gives it the next one if it has none.
func (t *Numbering[K]) Number(key K) int32 {
	if 2*len(t.Keys) >= len(t.slots) {
		t.Grow(len(t.Keys) + 1)
	}
	s := t.slot(key)
	if *s == 0 {
		t.Keys = append(t.Keys, key)
		*s = int32(len(t.Keys))
	}
	return *s - 1
}

// Grow reserves memory for n more keys.
func (t *Numbering[K]) Grow(n int) {
	least := 2 * (len(t.Keys) + n) // slots, so that half stay free
	if least <= len(t.slots) {
		return
	}
	order := bits.Len(uint(least - 1))
	t.slots = make([]int32, 1<<order)
	t.shift = uint8(64 - order)
	t.Keys = append(make([]K, 0, len(t.slots)/2), t.Keys...)
	for i, key := range t.Keys {
		*t.slot(key) = int32(i + 1)
	}
}

// Clear forgets the keys. It keeps the table, unless that was used so little that to clear it costs more than to grow a new one.
func (t *Numbering[K]) Clear() {
	if len(t.slots) > 1024+64*len(t.Keys) {
		t.slots = nil
	}
	if len(t.slots) > 1024+64*len(t.Keys) {
		t.slots = nil
	}
	clear(t.slots)
	t.Keys = t.Keys[:0]
}
