package enumerate

import "math"

// The rules by which a plexSearch rules out vertices and branches.

func (s *plexSearch[S]) isPlex(set S, rows []S) bool {
	for v := range each(set) {
		if size(minus(set, rows[v])) > s.k {
			return false
		}
	}
	return true
}

// joinable returns those of from that can each join c.
func (s *plexSearch[S]) joinable(c, from S, rows []S) S {
	for v := range each(c) {
		if size(minus(c, rows[v])) >= s.k {
			from = and(from, rows[v])
		}
	}
	for v := range each(from) {
		from = withoutIf(from, v, size(minus(c, rows[v])) >= s.k)
	}
	return from
}

// peel drops the vertices with too few neighbours in set, and returns what is left
// with its weakest vertex and that one's degree. It fails if one of c has to go.
func (s *plexSearch[S]) peel(c, set S, rows []S) (left S, weakest, least int, ok bool) {
	const vertexBits = 15
	for need := s.minSize - s.k; ; set = left {
		left, least = set, math.MaxInt
		for v := range each(set) {
			degree := size(and(set, rows[v]))
			left = withoutIf(left, v, degree < need)
			least = min(least, (2*degree-bit(c, v)+1)<<vertexBits|v) // among equals, a chosen one
		}
		if !isEmpty(minus(c, left)) || size(left) < s.minSize {
			return left, 0, 0, false
		}
		if left == set {
			return left, least % (1 << vertexBits), least >> (vertexBits + 1), true
		}
	}
}

// trim is a costlier peel that drops excluded vertices too, and also those that share too few neighbours with one of c.
func (s *plexSearch[S]) trim(c, p, x S, rows []S) (S, S, bool) {
	for {
		set, _, _, ok := s.peel(c, or(c, p), rows)
		if p = minus(set, c); !ok {
			return p, x, false
		}
		left := s.sharing(c, set, p, s.minSize, rows)
		if left == p {
			for v := range each(x) {
				x = withoutIf(x, v, size(and(set, rows[v]))+s.k <= s.minSize)
			}
			return p, s.sharing(c, set, x, s.minSize+1, rows), true
		}
		p = left
	}
}

// sharing returns those of from that have enough neighbours in set in common with each of c for a plex of the given size.
func (s *plexSearch[S]) sharing(c, set, from S, plexSize int, rows []S) S {
	for member := range each(c) {
		near := and(set, rows[member])
		for v := range each(from) {
			from = withoutIf(from, v, size(and(near, rows[v]))+2*bit(rows[member], v) < plexSize-2*s.k+2)
		}
	}
	return from
}

// dominated reports whether an excluded vertex is adjacent to all of set for as long as a plex in it can last.
func (s *plexSearch[S]) dominated(c, set, x S, at *moment[S]) bool {
	for v := range each(set) {
		if x = and(x, at.rows[v]); isEmpty(x) {
			return false
		}
	}
	reach := s.now - 1
	for v := range each(x) {
		reach = max(reach, s.keeps(v, set, 0, 0, s.horizon))
	}
	if reach < at.frame || reach == s.lastFrame {
		return reach == s.lastFrame
	}
	limit, spare := min(reach+1, s.horizon), size(set)-s.minSize
	for v := range each(c) {
		if s.keeps(v, c, s.k, at.steps[v], limit) < limit || s.keeps(v, set, s.k+spare, at.steps[v], limit) < limit {
			return true
		}
	}
	return false
}
