package cover

import (
	"slices"

	"github.com/tplexdb/tplex/internal/bitset"
	"github.com/tplexdb/tplex/internal/scratch"
)

// A matrix is the adjacency of some vertices in one frame, with a branch and bound that seeks a plex of q of them.
// It needs no excluded set, since the plex need not be maximal. The rules are those of solvers for the
// maximum k-plex: degrees and shared neighbours (Zhou et al., 2021), and the partition bound (Jiang et al., 2021).
type matrix struct {
	k, q   int
	giveUp func() bool // asked at each branch

	words int      // in a row
	rows  []uint64 // by vertex
	stack []uint64 // a set of candidates for each number of chosen vertices

	chosen      bitset.Set
	chosenList  []int
	all, shared bitset.Set // scratch
}

// reset makes a matrix of n vertices without edges, all of them candidates.
func (m *matrix) reset(n int) {
	m.words = (n + 63) / 64
	zeros := func(s []uint64, sets int) []uint64 {
		s = scratch.Resize(s, sets*m.words)
		clear(s)
		return s
	}
	m.rows, m.stack = zeros(m.rows, n), zeros(m.stack, min(m.q+1, n)+1)
	m.chosen, m.all, m.shared = zeros(m.chosen, 1), zeros(m.all, 1), zeros(m.shared, 1)
	m.chosenList = m.chosenList[:0]
	for v := range n {
		m.candidates().Add(v)
	}
}

func (m *matrix) row(v int) bitset.Set { return m.rows[v*m.words:][:m.words] }

func (m *matrix) candidates() bitset.Set { return m.stack[len(m.chosenList)*m.words:][:m.words] }

// missed returns how many chosen vertices v is not adjacent to. A chosen one misses itself.
func (m *matrix) missed(v int) int { return len(m.chosenList) - m.chosen.Common(m.row(v)) }

// choose moves a candidate to the chosen vertices, and keeps the candidates that can still join them.
func (m *matrix) choose(v int) {
	before := m.candidates()
	before.Remove(v)
	m.chosen.Add(v)
	m.chosenList = append(m.chosenList, v)
	candidates := m.candidates()
	copy(candidates, before)
	for _, u := range m.chosenList {
		if !m.row(v).Has(u) && m.missed(u) == m.k {
			candidates.Intersect(m.row(u))
		}
	}
	// Two members miss k-1 others at most, so they share q-2k neighbours, and two more if they miss each other.
	m.shared.Unite(m.chosen, candidates)
	m.shared.Intersect(m.row(v))
	for u := range candidates.Each() {
		spare := m.shared.Common(m.row(u)) - (m.q - 2*m.k)
		if spare < 0 || !m.row(v).Has(u) && (spare < 2 || m.missed(u) >= m.k) {
			candidates.Remove(u)
		}
	}
}

// reject undoes the last choice. That vertex is no candidate any more.
func (m *matrix) reject() {
	last := len(m.chosenList) - 1
	m.chosen.Remove(m.chosenList[last])
	m.chosenList = m.chosenList[:last]
}

// search reports whether candidates can complete the chosen vertices to q. If so, they are chosen.
func (m *matrix) search() bool {
	for len(m.chosenList) < m.q {
		if !m.reduce() || m.giveUp() {
			return false
		}
		m.choose(m.hardestCandidate())
		if m.search() {
			break
		}
		m.reject()
	}
	return true
}

// witnessWith returns a witness that holds v and the chosen vertices, or nil. Unlike search, it
// leaves the matrix as it was, but for the candidates that it has shown to be in no witness.
func (m *matrix) witnessWith(v int) (witness []int) {
	depth, candidates := len(m.chosenList), m.candidates()
	if !m.chosen.Has(v) && !candidates.Has(v) {
		return nil
	}
	before := slices.Clone(candidates)
	if !m.chosen.Has(v) {
		m.choose(v)
	}
	if m.search() {
		witness = slices.Clone(m.chosenList)
		copy(candidates, before)
	}
	for len(m.chosenList) > depth {
		m.reject()
	}
	return witness
}

// reduce drops the candidates with too few neighbours, and reports whether a plex of q may be left.
func (m *matrix) reduce() bool {
	candidates := m.candidates()
	m.all.Unite(m.chosen, candidates)
	isWeak := func(v int) bool { return m.all.Common(m.row(v)) < m.q-m.k }
	for dropped := true; dropped; {
		if slices.ContainsFunc(m.chosenList, isWeak) {
			return false
		}
		dropped = false
		for v := range candidates.Each() {
			if isWeak(v) {
				candidates.Remove(v)
				m.all.Remove(v)
				dropped = true
			}
		}
	}
	return m.partitionBound() >= m.q
}

// partitionBound returns a size that no plex of the branch exceeds. Of the candidates that a chosen vertex
// misses, only as many can join as it may still miss.
func (m *matrix) partitionBound() int {
	rest := m.shared
	copy(rest, m.candidates())
	left := rest.Size()
	bound := len(m.chosenList) + left
	for _, u := range m.chosenList {
		adjacent := rest.Common(m.row(u))
		if excess := left - adjacent - (m.k - m.missed(u)); excess > 0 {
			bound -= excess
			left = adjacent
			rest.Intersect(m.row(u))
		}
	}
	return bound
}

// hardestCandidate returns the one that misses the most chosen vertices, and then has the fewest neighbours.
// To choose it rules out the most others.
func (m *matrix) hardestCandidate() (hardest int) {
	mostMissed, leastDegree := -1, 0
	for v := range m.candidates().Each() {
		missed, degree := m.missed(v), m.all.Common(m.row(v))
		if missed > mostMissed || missed == mostMissed && degree < leastDegree {
			hardest, mostMissed, leastDegree = v, missed, degree
		}
	}
	return hardest
}
