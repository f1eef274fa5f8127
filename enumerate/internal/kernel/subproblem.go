package kernel

import (
	"cmp"
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A subproblem is a neighbourhood as bitsets: which vertices may be members, and which must be.
type subproblem[S bitset] struct {
	setting    *Setting
	maximality *maximalityCheck

	batch    int  // of the last neighbourhood
	isLoaded bool // the vertices are those of the last neighbourhood, so all that was loaded for it still holds

	vertices []temporal.Local
	eligible S
	chosen   []int
	seed     int // the index of the current seed, which is always chosen
	earlier  S   // the eligible vertices that are earlier seeds
	groups   []S // a plex has a member in each

	order   rankOrder
	members []temporal.Rank
}

// enter moves to a neighbourhood and returns its first node, in which nothing is chosen yet.
// It fails if the neighbourhood lacks a vertex that every plex needs.
func (s *subproblem[S]) enter(n neighbourhood.Neighbourhood) (root node[S], ok bool) {
	s.vertices = n.Vertices
	s.eligible = below[S](n.Eligible)
	eligible := n.Vertices[:n.Eligible]
	if !s.findChosen(eligible, n.Chosen) || !s.findGroups(eligible) {
		return root, false
	}
	s.isLoaded = n.Batch != 0 && n.Batch == s.batch
	s.batch = n.Batch
	if !s.isLoaded {
		s.order.reset()
	}
	s.findSeeds(eligible)
	return node[S]{candidates: s.eligible, excluded: minus(below[S](len(n.Vertices)), s.eligible)}, true
}

func (s *subproblem[S]) findGroups(eligible []temporal.Local) bool {
	ranks := s.setting.Cursor.Epoch().Vertices
	s.groups = s.groups[:0]
	for _, group := range s.setting.Criteria.Groups {
		var indexes S
		for index, v := range eligible {
			if group.Has(ranks[v]) {
				add(&indexes, index)
			}
		}
		if isEmpty(indexes) {
			return false
		}
		s.groups = append(s.groups, indexes)
	}
	return true
}

func (s *subproblem[S]) findChosen(eligible, chosen []temporal.Local) bool {
	s.chosen = s.chosen[:0]
	for _, v := range chosen {
		s.chosen = append(s.chosen, slices.Index(eligible, v))
	}
	return !slices.Contains(s.chosen, -1)
}

func (s *subproblem[S]) findSeeds(eligible []temporal.Local) {
	order := s.setting.Order
	var earlier S
	for index, v := range eligible {
		addIf(&earlier, index, order.IsEarlier(v))
	}
	s.earlier, s.seed = earlier, slices.Index(eligible, order.Seed())
}

// forbidden returns those of the fresh edges of v that belong to an earlier seed.
func (s *subproblem[S]) forbidden(v int, fresh S) S {
	if has(s.earlier, v) {
		return fresh
	}
	return and(fresh, s.earlier)
}

// report takes a plex that no vertex of the neighbourhood can join, and its last frame.
func (s *subproblem[S]) report(plex S, end int64) {
	if len(s.maximality.vertices) > 0 && s.maximality.canJoin(s.setting, s.verticesOf(plex, nil)) {
		return
	}
	if s.setting.CountOnly {
		s.setting.Reporter.Report(nil, size(plex), end)
		return
	}
	s.order.sort(s.vertices[:size(s.eligible)], s.setting.Cursor.Epoch().Vertices)
	var sorted S
	for v := range each(plex) {
		add(&sorted, int(s.order.positions[v]))
	}
	s.members = s.members[:0]
	for position := range each(sorted) {
		s.members = append(s.members, s.order.byRank[position].rank)
	}
	s.setting.Reporter.Report(s.members, len(s.members), end)
}

// verticesOf appends the vertices at some indexes.
func (s *subproblem[S]) verticesOf(indexes S, into []temporal.Local) []temporal.Local {
	for v := range each(indexes) {
		into = append(into, s.vertices[v])
	}
	return into
}

// A rankOrder sorts the eligible vertices of a subproblem once, so that no plex needs sorting.
type rankOrder struct {
	byRank    []rankedIndex
	positions []int32 // by index: where it is in byRank
}

type rankedIndex struct {
	rank  temporal.Rank
	index int32
}

func (o *rankOrder) reset() { o.byRank = o.byRank[:0] }

// sort does nothing if it has been called since reset. Most subproblems have no plex, and never get here.
func (o *rankOrder) sort(eligible []temporal.Local, ranks []temporal.Rank) {
	if len(o.byRank) > 0 {
		return
	}
	for index, v := range eligible {
		o.byRank = append(o.byRank, rankedIndex{ranks[v], int32(index)})
	}
	slices.SortFunc(o.byRank, func(a, b rankedIndex) int { return cmp.Compare(a.rank, b.rank) })
	o.positions = scratch.Resize(o.positions, len(eligible))
	for position, p := range o.byRank {
		o.positions[p.index] = int32(position)
	}
}
