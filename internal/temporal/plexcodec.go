package temporal

import (
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/wire"
)

// PlexCodec sorts plexes by ComparePlexes.
var PlexCodec = spill.Codec[Plex]{
	Compare: ComparePlexes,
	Size:    func(p Plex) int { return 40 + 4*len(p.Members) },
	Write: func(b *wire.Buffer, before, p Plex) {
		b.Int(p.From - before.From)
		b.Int(p.To - p.From)
		b.Count(len(p.Members))
		for _, v := range p.Members {
			b.Uint(uint64(v))
		}
	},
	Read: func(r *wire.Reader, before Plex) (p Plex) {
		p.From = before.From + r.Int()
		p.To = p.From + r.Int()
		p.Members = make([]Vertex, r.Count())
		for i := range p.Members {
			p.Members[i] = Vertex(r.Uint())
		}
		return p
	},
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

// Clone returns a copy of a list.
func (a *Arena) Clone(list []Vertex) []Vertex { return append(a.Take(len(list))[:0], list...) }
