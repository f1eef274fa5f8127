package enumerate

import (
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A cliqueSearch is the search for k = 1: Bron–Kerbosch with a pivot that knows about time.
//
// A clique ends with the first of its edges, so no later run matters. Each candidate and excluded
// vertex carries its cap: the last frame of the clique so far with that vertex added.
type cliqueSearch[S bitset] struct {
	matrix[S]
	n     int
	until []int64   // a matrix of the last frame of each edge
	caps  [][]int64 // by the size of the clique
}

// A cliqueNode is a clique with its last frame, its candidates and its excluded vertices.
type cliqueNode[S bitset] struct {
	c, p, x S
	size    int
	end     int64
}

func (s *cliqueSearch[S]) run() {
	s.n = s.open()
	defer s.close()
	s.until = resources.Resize(s.until, s.n*(s.n+1))
	var node cliqueNode[S]
	node.p, node.x = s.roles()
	for v := range s.capsAt(0) {
		s.caps[0][v] = temporal.Never
	}
	for v := range s.hood.chosen {
		if !has(node.p, v) {
			return
		}
		s.load(v)
		node = s.choose(&node, v)
	}
	if node.size+size(node.p) < s.MinSize || s.foregone(&node) {
		return
	}
	for v := range each(or(node.p, node.x)) {
		s.load(v)
	}
	if s.surelyPartnered(node.c, node.p) {
		s.expand(node)
	} else {
		s.branch(&node, and(node.p, s.partners))
	}
}

func (s *cliqueSearch[S]) load(v int) {
	links := s.linksAmong(s.hood.vertices[v], s.hood.vertices)
	s.loadRow(v, links, s.through)
	until, slot := s.until[v*(s.n+1):][:s.n+1], s.slot
	for _, l := range links {
		until[slot[l.other]+1] = l.until // column 0 takes those that are notLocal
	}
}

// untilOf returns the last frames of the edges of v.
func (s *cliqueSearch[S]) untilOf(v int) []int64 { return s.until[v*(s.n+1)+1:][:s.n] }

// foregone reports whether the most promising excluded vertex can join every clique of node. So it is for
// most seeds when a crowd arrives at once, and then one row is read in place of the whole matrix.
func (s *cliqueSearch[S]) foregone(node *cliqueNode[S]) bool {
	caps, best := s.caps[node.size], -1
	for v := range each(node.x) {
		if best < 0 || caps[v] > caps[best] {
			best = v
		}
	}
	if best < 0 || node.size >= s.MinSize && caps[best] < node.end {
		return false
	}
	s.load(best)
	for v := range each(node.p) {
		if !has(s.adjacent[best], v) || min(caps[best], s.untilOf(best)[v]) < caps[v] {
			return false
		}
	}
	return true
}

func (s *cliqueSearch[S]) capsAt(size int) []int64 {
	if size == len(s.caps) {
		s.caps = append(s.caps, nil)
	}
	if len(s.caps[size]) < s.n {
		s.caps[size] = make([]int64, 2*s.n)
	}
	return s.caps[size][:s.n]
}

// choose returns the node with v added to the clique.
func (s *cliqueSearch[S]) choose(node *cliqueNode[S], v int) cliqueNode[S] {
	caps, next, until := s.caps[node.size][:s.n], s.capsAt(node.size+1), s.untilOf(v)
	open, end := and(or(node.p, node.x), s.adjacent[v]), caps[v]
	for y := range each(open) {
		next[y] = min(end, caps[y], until[y])
	}
	p := minus(and(node.p, open), s.clashes[v])
	return cliqueNode[S]{c: with(node.c, v), p: p, x: minus(open, p), size: node.size + 1, end: end}
}

func (s *cliqueSearch[S]) branch(node *cliqueNode[S], over S) {
	for v := range each(over) {
		if node.size+1+size(and(node.p, s.adjacent[v])) >= s.MinSize {
			s.expand(s.choose(node, v))
		}
		node.p, node.x = without(node.p, v), with(node.x, v)
	}
}

// expand reports the maximal cliques between c and c+p.
func (s *cliqueSearch[S]) expand(node cliqueNode[S]) {
	if s.halted() {
		return
	}
	caps := s.caps[node.size][:s.n]
	pivot, longest, most := -1, int64(-temporal.Never), 0
	for v := range each(or(node.p, node.x)) {
		if caps[v] < longest {
			continue
		}
		if degree := size(and(node.p, s.adjacent[v])); caps[v] > longest || degree > most {
			pivot, longest, most = v, caps[v], degree
		}
	}
	if longest < node.end && node.size >= s.MinSize {
		s.reportSet(node.c, node.end)
	}
	if isEmpty(node.p) {
		return
	}
	// The pivot can join any clique of candidates that it stays with until their caps.
	uncovered, until := node.p, s.untilOf(pivot)
	for v := range each(and(node.p, s.adjacent[pivot])) {
		if until[v] >= caps[v] {
			uncovered = without(uncovered, v)
		}
	}
	s.branch(&node, uncovered)
}
