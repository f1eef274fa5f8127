package enumerate

import (
	"math"

	"github.com/tplexdb/tplex/internal/resources"
)

// A plexSearch is the search for k > 1: branch and bound on chosen vertices c, candidates p and
// excluded vertices x. When c+p is a plex, the timeline tells when it breaks. A smaller maximal
// plex must outlive it, so the search goes on with the adjacency of the frame in which it broke.
type plexSearch[S bitset] struct {
	matrix[S]
	timeline[S]
	k, minSize int
	before     []S          // adjacency at now-1; empty at the first frame
	late       []S          // adjacency at the frame that plexes must reach; empty if that is now
	clashers   S            // each taken edge between candidates has an end here
	moments    []*moment[S] // by depth in time
	narrow     []int32
}

// A moment is the adjacency at one frame, and where that frame is on each vertex's timeline.
type moment[S bitset] struct {
	depth int
	frame int64
	rows  []S
	steps []int32
}

func (s *plexSearch[S]) run() {
	c, p, x, ok := s.load()
	if !ok {
		return
	}
	if only := and(p, s.partners); size(only) == 1 && isEmpty(and(c, s.partners)) {
		c, p, x = s.choose(c, p, x, first(only), s.adjacent)
	}
	if p, x, ok = s.trim(c, p, x, s.adjacent); !ok || s.handOver(c, p, x) {
		return
	}
	s.beginTimeline(or(c, or(p, x)))
	if s.through > s.now {
		s.late = s.rowsAt(s.through, s.late)
		if p, x, ok = s.trim(c, p, x, s.late); !ok || !s.isPlex(c, s.late) {
			return
		}
	}

	start := s.momentAt(0)
	start.frame, start.rows = s.now, s.adjacent
	clear(start.steps)
	if s.surelyPartnered(c, p) {
		s.grow(c, p, x, start)
		return
	}
	for v := range each(and(p, s.partners)) {
		s.include(c, p, x, v, start)
		p, x = without(p, v), with(x, v)
	}
}

// load reads the matrix, and chooses the vertices that the neighbourhood says.
func (s *plexSearch[S]) load() (c, p, x S, ok bool) {
	s.before, s.late = resources.Resize(s.before, s.open()), s.late[:0]
	p, x = s.roles()
	for v, vertex := range s.hood.vertices {
		s.before[v] = s.loadRow(v, s.linksAmong(vertex, s.hood.vertices), s.now)
		if isEmpty(minus(s.adjacent[v], s.clashes[v])) { // a member needs a neighbour
			p, x = without(p, v), with(x, v)
		}
	}
	s.close()
	s.clashers = *new(S)
	for v := range each(and(p, s.earlier)) {
		if !isEmpty(and(p, s.clashes[v])) {
			add(&s.clashers, v)
		}
	}
	for v := range s.hood.chosen {
		if !has(p, v) {
			return c, p, x, false
		}
		c, p, x = s.choose(c, p, x, v, s.adjacent)
	}
	return c, p, x, true
}

// handOver lets the kernel of one word, which is several times as fast, finish a search at the frame now if it can.
func (s *plexSearch[S]) handOver(c, p, x S) bool {
	if len(c) == 1 || size(c)+size(p)+size(x) > 64 {
		return false
	}
	s.narrow = s.narrow[:0]
	for _, part := range [...]S{c, p, x} {
		for v := range each(part) {
			s.narrow = append(s.narrow, s.hood.vertices[v])
		}
	}
	s.runKernel(neighbourhood{s.narrow, size(c), size(c) + size(p), s.hood.outside})
	return true
}

func (s *plexSearch[S]) momentAt(depth int) *moment[S] {
	if depth == len(s.moments) {
		s.moments = append(s.moments, &moment[S]{depth: depth})
	}
	m, n := s.moments[depth], len(s.adjacent)
	if len(m.steps) < n {
		m.rows, m.steps = make([]S, 2*n), make([]int32, 2*n)
	}
	return m
}

// choose moves v to c, and keeps the vertices that can still join. Only those that miss v can have changed.
func (s *plexSearch[S]) choose(c, p, x S, v int, rows []S) (S, S, S) {
	c, p = with(c, v), without(p, v)
	open := or(p, x)
	for y := range each(minus(c, rows[v])) {
		if size(minus(c, rows[y])) >= s.k {
			open = and(open, rows[y])
		}
	}
	if size(c) >= s.k {
		for y := range each(minus(open, rows[v])) {
			open = withoutIf(open, y, size(minus(c, rows[y])) >= s.k)
		}
	}
	if len(s.late) > 0 {
		open = s.joinable(c, open, s.late)
	}
	p = minus(and(p, open), s.clashes[v])
	return c, p, minus(open, p)
}

func (s *plexSearch[S]) include(c, p, x S, v int, at *moment[S]) {
	const worthMoving = 10 // candidates
	c, p, x = s.choose(c, p, x, v, at.rows)
	if len(c) > 1 && at.depth == 0 && size(p) >= worthMoving {
		var ok bool
		if p, x, ok = s.trim(c, p, x, at.rows); !ok || size(p) >= worthMoving && s.handOver(c, p, x) {
			return
		}
	}
	s.grow(c, p, x, at)
}

// grow reports the plexes between c and c+p that still hold at the given moment. There c is a plex
// and each vertex of p and x can join it. In all frames before it, c+p is a plex.
func (s *plexSearch[S]) grow(c, p, x S, at *moment[S]) {
	for !s.halted() {
		set, weakest, least, ok := s.peel(c, or(c, p), at.rows)
		if !ok || s.isPlex(set, s.before) { // then all its subsets started earlier
			return
		}
		if p = minus(set, c); s.dominated(c, set, x, at) {
			return
		}
		var v int
		if least+s.k < size(set) {
			v = s.splitter(p, set, weakest, at.rows)
		} else {
			v = s.clashing(p)
		}
		if v >= 0 {
			s.include(c, p, x, v, at)
			p, x = without(p, v), with(x, v)
			continue
		}

		end := s.lasts(set, at)
		if end >= s.through && s.maximal(set, x, at, end) {
			s.reportSet(set, end)
		}
		if end == s.lastFrame || size(set) == s.minSize || isEmpty(p) {
			return
		}
		next := s.momentAt(at.depth + 1)
		if s.move(c, at, next, end+1); !s.isPlex(c, next.rows) {
			return
		}
		s.move(or(p, x), at, next, end+1)
		open := s.joinable(c, or(p, x), next.rows)
		p, x, at = and(p, open), and(x, open), next
	}
}

// clashing returns a candidate with a taken edge to another, or -1.
func (s *plexSearch[S]) clashing(p S) int {
	for v := range each(and(p, s.clashers)) {
		if !isEmpty(and(p, s.clashes[v])) {
			return v
		}
	}
	return -1
}

// splitter returns the candidate to branch on: the weakest vertex or, if that is chosen, the weakest that it misses.
func (s *plexSearch[S]) splitter(p, set S, weakest int, rows []S) int {
	if has(p, weakest) {
		return weakest
	}
	splitter, least := 0, math.MaxInt
	for v := range each(minus(p, rows[weakest])) {
		if degree := size(and(set, rows[v])); degree < least {
			splitter, least = v, degree
		}
	}
	return splitter
}

// lasts returns the last frame of a set that is a plex at the given moment.
func (s *plexSearch[S]) lasts(set S, at *moment[S]) int64 {
	for {
		end := s.horizon
		for v := range each(set) {
			end = s.keeps(v, set, s.k, at.steps[v], end)
		}
		if end < s.horizon || end == s.lastFrame || s.halted() {
			return end
		}
		s.widen()
	}
}

// maximal reports whether no excluded vertex can join set from now to end.
func (s *plexSearch[S]) maximal(set, x S, at *moment[S], end int64) bool {
next:
	for v := range each(s.joinable(set, x, at.rows)) {
		larger := with(set, v)
		if s.keeps(v, larger, s.k, 0, end) < end {
			continue
		}
		for member := range each(set) {
			if s.keeps(member, larger, s.k, 0, end) < end {
				continue next
			}
		}
		return false
	}
	return true
}
