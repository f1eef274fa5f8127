// Package itemset finds the maximal sets of vertices that lie within some group in enough periods.
//
// These are maximal frequent itemsets, whose support is the periods that the groups cover and not their number.
// The search is depth first. Each step hands the groups of a set on to its supersets, and passes over the vertices
// of one maximal superset, since every other has a vertex outside it. Both ideas are from LCM (Uno, Kiyomi and Arimura, 2004).
package itemset

import (
	"cmp"
	"context"
	"slices"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

type vertex = temporal.Rank

// Groups are sets of vertices, each with a range of periods. They are kept in a Space.
type Groups struct {
	space    *spill.Space
	vertices int
	groups   []group
	members  []vertex // of all groups, one after another
}

type group struct {
	periods  temporal.Interval
	from, to int // in members
}

// NewGroups returns no groups yet of the vertices below a bound.
func NewGroups(space *spill.Space, vertices int) *Groups {
	return &Groups{space: space, vertices: vertices}
}

// Add takes a group whose members ascend, and whose periods begin no earlier than those of the groups before it.
func (g *Groups) Add(members []temporal.Rank, periods temporal.Interval) (err error) {
	if g.members, err = spill.Grow(g.space, g.members, len(members)); err != nil {
		return err
	}
	if g.groups, err = spill.Grow(g.space, g.groups, 1); err != nil {
		return err
	}
	g.groups = append(g.groups, group{periods, len(g.members), len(g.members) + len(members)})
	g.members = append(g.members, members...)
	return nil
}

func (g *Groups) membersOf(position int) []vertex {
	return g.members[g.groups[position].from:g.groups[position].to]
}

// A Set is some vertices in ascending order, and the periods in which a group holds them all.
type Set struct {
	Members []temporal.Rank
	Periods temporal.IntervalSet
}

// Maximal reports, in no order, each set of at least minMembers that has at least minPeriods, and that would have
// fewer with any other vertex. Both minimums must be positive.
func (g *Groups) Maximal(ctx context.Context, minMembers int, minPeriods int64, progress func(share float64), found func(Set) error) error {
	m := miner{Groups: g, ctx: ctx, minMembers: minMembers, minPeriods: minPeriods, progress: progress, found: found}
	m.roles = make([]role, g.vertices)
	m.tallies = make([]tally, g.vertices)
	all, err := spill.Make[int](g.space, len(g.groups))
	if err != nil {
		return err
	}
	defer spill.Free(g.space, all)
	for i := range all {
		all[i] = i
	}
	return m.extend(0, all)
}

type miner struct {
	*Groups
	ctx        context.Context
	minMembers int
	minPeriods int64
	progress   func(float64)
	found      func(Set) error

	roles   []role  // by vertex
	tallies []tally // by vertex: scratch, otherwise zero
}

type role uint8

const (
	candidate role = iota
	chosen
	excluded // every set that has it and the chosen ones has been found
)

// A tally counts the groups of a vertex and their periods.
type tally struct {
	vertex        vertex
	groups        int
	periods, last int64
}

// extend finds the maximal supersets of the chosen vertices that have no excluded one. Size is their number,
// and holding the positions of their groups.
func (m *miner) extend(size int, holding []int) error {
	if err := context.Cause(m.ctx); err != nil {
		return err
	}
	joiners := m.joiners(holding)
	branches := make([]tally, 0, len(joiners))
	for _, t := range joiners {
		if m.roles[t.vertex] == candidate {
			branches = append(branches, t)
		} else if t.groups == len(holding) { // it could join any superset
			return nil
		}
	}
	if size+len(branches) < m.minMembers {
		return nil
	}
	pivot, err := m.grow(holding, joiners)
	if err != nil {
		return err
	}
	isExcluded := func(v vertex) bool { return m.roles[v] == excluded }
	if len(pivot.Members) >= m.minMembers && !slices.ContainsFunc(pivot.Members, isExcluded) {
		if err := m.found(pivot); err != nil {
			return err
		}
	}
	return m.branch(size, holding, slices.DeleteFunc(branches, func(t tally) bool { return has(pivot.Members, t.vertex) }))
}

func has(ascending []vertex, v vertex) bool {
	_, found := slices.BinarySearch(ascending, v)
	return found
}

// joiners returns the vertices, other than the chosen, that have enough periods in some groups. Those in few groups come first.
func (m *miner) joiners(groups []int) (joiners []tally) {
	var seen []vertex
	for _, position := range groups {
		periods := m.groups[position].periods
		for _, v := range m.membersOf(position) {
			t := &m.tallies[v]
			if t.groups == 0 {
				seen = append(seen, v)
				t.vertex, t.last = v, periods.From-1
			}
			t.groups++
			if periods.To > t.last {
				t.periods += periods.To - max(t.last, periods.From-1)
				t.last = periods.To
			}
		}
	}
	for _, v := range seen {
		if m.tallies[v].periods >= m.minPeriods && m.roles[v] != chosen {
			joiners = append(joiners, m.tallies[v])
		}
		m.tallies[v] = tally{}
	}
	slices.SortFunc(joiners, func(a, b tally) int { return cmp.Compare(a.groups, b.groups) })
	return joiners
}

// grow returns one maximal superset of the chosen vertices. It adds the joiner that keeps the most groups, again and again.
func (m *miner) grow(holding []int, joiners []tally) (grown Set, err error) {
	left, err := spill.Make[int](m.space, len(holding))
	if err != nil {
		return grown, err
	}
	defer spill.Free(m.space, left)
	copy(left, holding)
	for {
		inAll, _ := slices.BinarySearchFunc(joiners, len(left), func(t tally, groups int) int { return cmp.Compare(t.groups, groups) })
		if inAll == 0 {
			break
		}
		best := joiners[inAll-1].vertex
		left = slices.DeleteFunc(left, func(position int) bool { return !has(m.membersOf(position), best) })
		joiners = m.joiners(left)
	}
	for _, t := range joiners {
		grown.Members = append(grown.Members, t.vertex)
	}
	for _, v := range m.membersOf(left[0]) {
		if m.roles[v] == chosen {
			grown.Members = append(grown.Members, v)
		}
	}
	slices.Sort(grown.Members)
	for _, position := range left {
		grown.Periods.Add(m.groups[position].periods)
	}
	return grown, nil
}

// branch chooses each of some joiners in turn, and excludes it from the later branches.
func (m *miner) branch(size int, holding []int, branches []tally) error {
	lists, err := m.groupsOfEach(branches, holding)
	if err != nil {
		return err
	}
	defer spill.Free(m.space, lists)
	done := 0
	for _, t := range branches {
		if size == 0 {
			m.progress(float64(done) / float64(len(lists)))
		}
		m.roles[t.vertex] = chosen
		if err := m.extend(size+1, lists[done:done+t.groups]); err != nil {
			return err
		}
		m.roles[t.vertex] = excluded
		done += t.groups
	}
	for _, t := range branches {
		m.roles[t.vertex] = candidate
	}
	return nil
}

// groupsOfEach returns the positions of the groups that hold the first joiner, then of those that hold the second, and so on.
func (m *miner) groupsOfEach(joiners []tally, groups []int) ([]int, error) {
	var numbers temporal.Numbering[vertex]
	next := make([]int, len(joiners)+1) // where the next group of each joiner goes
	for i, t := range joiners {
		numbers.Number(t.vertex)
		next[i+1] = next[i] + t.groups
	}
	lists, err := spill.Make[int](m.space, next[len(joiners)])
	if err != nil || len(lists) == 0 {
		return nil, err
	}
	for _, position := range groups {
		for _, v := range m.membersOf(position) {
			if i := numbers.Find(v); i >= 0 {
				lists[next[i]] = position
				next[i]++
			}
		}
	}
	return lists, nil
}
