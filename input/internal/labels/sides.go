package labels

import "hash/maphash"

// After sideRows rows without a shared label, Sides learn no new labels and compare only one row in sideStride.
// That bounds their memory to a few MiB, and their time to a small part of the reading.
const (
	sideRows   = 1 << 15
	sideStride = 61
)

var sideSeed = maphash.MakeSeed()

// Sides find out whether the two endpoints of some contacts ever share a label. If not, the graph is bipartite: it joins
// two kinds of thing, such as birds and feeders. One shared label settles it, after which they cost nothing.
type Sides struct {
	shared bool
	rows   int
	u, v   map[uint64]bool
	pairs  map[[2]uint64]bool
}

// See takes the endpoints of a contact.
func (s *Sides) See(u, v string) {
	if !s.shared {
		s.add(u, v)
	}
}

func (s *Sides) add(u, v string) {
	s.rows++
	if s.rows > sideRows && s.rows%sideStride != 0 || u == v || u == "" || v == "" {
		return
	}
	if s.pairs == nil {
		s.u, s.v, s.pairs = map[uint64]bool{}, map[uint64]bool{}, map[[2]uint64]bool{}
	}
	hashU, hashV := maphash.String(sideSeed, u), maphash.String(sideSeed, v)
	if s.v[hashU] && !isPlaceholder(u) || s.u[hashV] && !isPlaceholder(v) {
		*s = Sides{shared: true}
		return
	}
	if s.rows <= sideRows {
		s.u[hashU], s.v[hashV], s.pairs[[2]uint64{hashU, hashV}] = true, true, true
	}
}

// Unshared reports whether there were several pairs, and their endpoints have shared no label.
func (s *Sides) Unshared() bool { return len(s.pairs) > 1 }

// Apart reports whether the endpoints have shared no label, although some vertex had several partners.
func (s *Sides) Apart() bool { return len(s.pairs) >= 3 && (s.chances() > 0 || s.rows >= 20) }

// PlainlyApart reports whether they are Apart in too many rows for that to be chance.
func (s *Sides) PlainlyApart() bool {
	haveManyPartners := s.rows >= 6 && s.chances() >= max(3, len(s.pairs)/4)
	recur := s.rows >= 20 && len(s.u)+len(s.v) <= s.rows
	return s.Apart() && (haveManyPartners || recur || s.rows >= 200)
}

// chances counts how often a label got a further partner, which could have put it on the other side.
func (s *Sides) chances() int { return 2*len(s.pairs) - len(s.u) - len(s.v) }
