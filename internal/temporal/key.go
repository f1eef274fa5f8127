package temporal

import (
	"encoding/binary"
	"math/bits"
)

// The key of a plex of ranks sorts by its bytes as the plex does by ComparePlexes, and several times as fast.
// It is the first frame, and then differences, called steps: to the last frame, and to each member from the one
// before. Steps are written in an order-preserving code of variable length, in which most take one byte.

const sortableBytes = 8

// AppendSortable appends x so that the bytes of lower numbers sort first.
func AppendSortable(key []byte, x int64) []byte {
	return binary.BigEndian.AppendUint64(key, uint64(x)^1<<63)
}

// A step up to maxShortStep is one byte. A higher byte tells by its excess how many bytes of a longer step follow.
const maxShortStep = 255 - 8

func appendLongStep(key []byte, step uint64) []byte {
	n := (bits.Len64(step) + 7) / 8
	key = append(key, byte(maxShortStep+n))
	key = binary.BigEndian.AppendUint64(key, step<<(64-8*n))
	return key[:len(key)-8+n]
}

func appendStep(key []byte, step uint64) []byte {
	if step > maxShortStep {
		return appendLongStep(key, step)
	}
	return append(key, byte(step))
}

// stepAt returns the step at a position in a key, and the position of the next.
func stepAt(key []byte, at int) (step uint64, next int) {
	if key[at] <= maxShortStep {
		return uint64(key[at]), at + 1
	}
	next = at + 1 + int(key[at]-maxShortStep)
	for _, b := range key[at+1 : next] {
		step = step<<8 | uint64(b)
	}
	return step, next
}

// AppendKey appends the key of p. Members that do not ascend come back the same too, but take more room.
func AppendKey[V Number](key []byte, p Plex[V]) []byte {
	key = AppendSortable(key, p.From)
	key = appendStep(key, uint64(p.To-p.From))
	var before V
	for _, v := range p.Members {
		key = appendStep(key, uint64(uint32(v-before)))
		before = v
	}
	return key
}

// An Arena cuts short lists of vertices from larger allocations.
type Arena[V Number] struct{ free []V }

func (a *Arena[V]) reserve(n int) {
	const allocation = 2048
	if len(a.free) < n {
		a.free = make([]V, max(n, allocation))
	}
}

// Take returns a new list of n vertices.
func (a *Arena[V]) Take(n int) []V {
	a.reserve(n)
	list := a.free[:n:n]
	a.free = a.free[n:]
	return list
}

// Plex returns the plex of a key.
func (a *Arena[V]) Plex(key []byte) Plex[V] {
	from := int64(binary.BigEndian.Uint64(key) ^ 1<<63)
	span, at := stepAt(key, sortableBytes)
	a.reserve(len(key) - at) // a member takes a byte at least
	members := a.free[:0]
	var v V
	for at < len(key) {
		var step uint64
		step, at = stepAt(key, at)
		v += V(step)
		members = append(members, v)
	}
	return Plex[V]{Interval: Interval{from, from + int64(span)}, Members: a.Take(len(members))}
}
