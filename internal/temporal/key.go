package temporal

import "encoding/binary"

// A plex's key sorts by its bytes as the plex does by ComparePlexes, and several times as fast.
const (
	frameBytes  = 8
	vertexBytes = 4
)

// AppendSortable appends x so that the bytes of lower numbers sort first.
func AppendSortable(key []byte, x int64) []byte {
	return binary.BigEndian.AppendUint64(key, uint64(x)^1<<63)
}

// AppendKey appends the key of p.
func AppendKey(key []byte, p Plex) []byte {
	key = AppendSortable(AppendSortable(key, p.From), p.To)
	for _, v := range p.Members {
		key = binary.BigEndian.AppendUint32(key, v)
	}
	return key
}

// An Arena hands out short lists of vertices from larger allocations.
type Arena struct{ free []Vertex }

// Take returns a new list of n vertices.
func (a *Arena) Take(n int) []Vertex {
	if len(a.free) < n {
		a.free = make([]Vertex, max(n, 2048))
	}
	list := a.free[:n:n]
	a.free = a.free[n:]
	return list
}

// Plex returns the plex of a key.
func (a *Arena) Plex(key []byte) Plex {
	frame := func(i int) int64 { return int64(binary.BigEndian.Uint64(key[i*frameBytes:]) ^ 1<<63) }
	p, members := Plex{Interval: Interval{frame(0), frame(1)}}, key[2*frameBytes:]
	p.Members = a.Take(len(members) / vertexBytes)
	for i := range p.Members {
		p.Members[i] = binary.BigEndian.Uint32(members[i*vertexBytes:])
	}
	return p
}
