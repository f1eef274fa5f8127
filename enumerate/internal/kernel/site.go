package kernel

import (
	"cmp"
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A site is a neighbourhood in terms of places: who may be a member, who must be, and who they are.
type site[S bitset] struct {
	setting *Setting
	outside *outsiders

	circle  int  // that of the last neighbourhood
	isKnown bool // the vertices are those of the last neighbourhood, so all that was loaded for it still holds

	vertices []temporal.Local
	inner    S
	chosen   []int
	seed     int // the place of the vertex whose turn it is; it is always chosen
	earlier  S   // the inner vertices that have had their turn
	groups   []S // a plex has a member in each

	order   rankOrder
	members []temporal.Rank
}

// enter moves to a neighbourhood and returns its first node, in which nothing is chosen yet.
// It fails if the neighbourhood lacks a vertex that every plex needs.
func (s *site[S]) enter(n neighbourhood.Neighbourhood) (root node[S], ok bool) {
	s.vertices = n.Vertices
	s.inner = below[S](n.Inner)
	inner := n.Vertices[:n.Inner]
	if !s.findChosen(inner, n.Chosen) || !s.findGroups(inner) {
		return root, false
	}
	s.isKnown = n.Circle != 0 && n.Circle == s.circle
	s.circle = n.Circle
	if !s.isKnown {
		s.order.forget()
	}
	s.findSeeds(inner)
	return node[S]{candidates: s.inner, excluded: minus(below[S](len(n.Vertices)), s.inner)}, true
}

func (s *site[S]) findGroups(inner []temporal.Local) bool {
	ranks := s.setting.Window.History().Vertices
	s.groups = s.groups[:0]
	for _, group := range s.setting.Criteria.Groups {
		var places S
		for place, v := range inner {
			if group.Has(ranks[v]) {
				add(&places, place)
			}
		}
		if isEmpty(places) {
			return false
		}
		s.groups = append(s.groups, places)
	}
	return true
}

func (s *site[S]) findChosen(inner, chosen []temporal.Local) bool {
	s.chosen = s.chosen[:0]
	for _, v := range chosen {
		s.chosen = append(s.chosen, slices.Index(inner, v))
	}
	return !slices.Contains(s.chosen, -1)
}

func (s *site[S]) findSeeds(inner []temporal.Local) {
	turns := s.setting.Turns
	var earlier S
	for place, v := range inner {
		addIf(&earlier, place, turns.IsEarlier(v))
	}
	s.earlier, s.seed = earlier, slices.Index(inner, turns.Seed())
}

// taken returns those of the fresh edges of v that belong to an earlier turn.
func (s *site[S]) taken(v int, fresh S) S {
	if has(s.earlier, v) {
		return fresh
	}
	return and(fresh, s.earlier)
}

// report takes a plex that no vertex of the neighbourhood can join, and its last frame.
func (s *site[S]) report(plex S, end int64) {
	if len(s.outside.vertices) > 0 && s.outside.canJoin(s.setting, s.verticesOf(plex, nil)) {
		return
	}
	if s.setting.CountOnly {
		s.setting.Reporter.Report(nil, size(plex), end)
		return
	}
	s.order.learn(s.vertices[:size(s.inner)], s.setting.Window.History().Vertices)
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

// verticesOf appends the vertices at some places.
func (s *site[S]) verticesOf(places S, into []temporal.Local) []temporal.Local {
	for v := range each(places) {
		into = append(into, s.vertices[v])
	}
	return into
}

// A rankOrder sorts the inner vertices of a site once, so that no plex needs sorting.
type rankOrder struct {
	byRank    []rankedPlace
	positions []int32 // by place: where it is in byRank
}

type rankedPlace struct {
	rank  temporal.Rank
	place int32
}

func (o *rankOrder) forget() { o.byRank = o.byRank[:0] }

// learn sorts the vertices, unless it has done so since forget. Most sites have no plex, and never get here.
func (o *rankOrder) learn(inner []temporal.Local, ranks []temporal.Rank) {
	if len(o.byRank) > 0 {
		return
	}
	for place, v := range inner {
		o.byRank = append(o.byRank, rankedPlace{ranks[v], int32(place)})
	}
	slices.SortFunc(o.byRank, func(a, b rankedPlace) int { return cmp.Compare(a.rank, b.rank) })
	o.positions = scratch.Resize(o.positions, len(inner))
	for position, p := range o.byRank {
		o.positions[p.place] = int32(position)
	}
}
