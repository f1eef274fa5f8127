package kernel

import (
	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A cliqueSearch is the search for k = 1: Bron–Kerbosch with temporal pivoting.
//
// A clique ends with the first of its edges, so no later run matters. The invariant: every open vertex is adjacent to all
// chosen ones, and the node knows when the clique would end with that vertex added. The chosen vertices are a maximal
// clique if each open vertex would make it end earlier.
type cliqueSearch[S bitset] struct {
	problem subproblem[S]
	graph   matrix[S]
	fresh   matrix[S]
	ends    edgeEnds
	root    *cliqueNode[S]
}

func (s *cliqueSearch[S]) search(nb neighbourhood.Neighbourhood) {
	n, ok := s.problem.enter(nb)
	if !ok {
		return
	}
	if !s.problem.isLoaded {
		s.load(nb)
	}
	c := s.root
	c.node, c.end = n, s.ends.latest
	for _, v := range s.problem.chosen {
		if !has(c.candidates, v) {
			return
		}
		c = s.choose(c, v)
	}
	// Without a batch, the finder has looked for an excluded vertex that can join every clique.
	if nb.Batch == 0 || isEmpty(c.excluded) || !isEmpty(s.undominated(c, s.pivot(c))) {
		s.require(c, s.appendPartners(s.problem.groups, c.node))
	}
}

// load reads the edges that last long enough.
func (s *cliqueSearch[S]) load(nb neighbourhood.Neighbourhood) {
	setting := s.problem.setting
	cursor, n := setting.Cursor, len(nb.Vertices)
	edges := setting.Subgraphs.Now(nb.Vertices, nb.Eligible)
	graph, fresh := s.graph.blank(n), s.fresh.blank(n)
	s.graph, s.fresh = graph, fresh
	if setting.Frames.Len() == 1 { // every edge begins and ends now, and to look that up would take most of the time
		for _, e := range edges {
			graph.toggle(e.U, e.V)
		}
		copy(fresh, graph)
		s.ends.earliest, s.ends.latest = cursor.Now(), cursor.Now()
		return
	}
	through, earliest, latest := setting.Criteria.Through, int64(temporal.Never), int64(-temporal.Never)
	for _, e := range edges {
		end := cursor.End(e.Edge)
		if end < through {
			continue
		}
		earliest, latest = min(earliest, end), max(latest, end)
		graph.toggle(e.U, e.V)
		addIf(&fresh[e.U], int(e.V), cursor.IsFresh(e.Edge))
		addIf(&fresh[e.V], int(e.U), cursor.IsFresh(e.Edge))
	}
	s.ends.earliest, s.ends.latest = min(earliest, latest), latest
	if earliest < latest {
		s.ends.fill(cursor, edges, nb)
		for v := range n {
			s.root.endsWith[v] = latest
		}
	}
}

// appendPartners appends the group of the seed's partners, unless all candidates are in it.
func (s *cliqueSearch[S]) appendPartners(groups []S, n node[S]) []S {
	partners := minus(s.fresh[s.problem.seed], s.problem.earlier)
	if !isEmpty(n.candidates) && isEmpty(minus(n.candidates, partners)) {
		return groups
	}
	return append(groups, partners)
}

// choose returns the clique with the candidate v added, which is valid until the next call.
// It goes word by word, since whole wide sets would be copied at every step.
func (s *cliqueSearch[S]) choose(c *cliqueNode[S], v int) *cliqueNode[S] {
	if c.child == nil {
		c.child = newCliqueNode[S](c.members + 1)
	}
	child, neighbours, fresh := c.child, &s.graph[v], &s.fresh[v]
	allForbidden := -oneIf(has(s.problem.earlier, v))
	for i := range len(c.chosen) {
		open := (c.candidates[i] | c.excluded[i]) & (*neighbours)[i]
		forbidden := (*fresh)[i] & (s.problem.earlier[i] | allForbidden) // one word of subproblem.forbidden
		child.chosen[i] = c.chosen[i]
		child.candidates[i] = open & c.candidates[i] &^ forbidden
		child.excluded[i] = open &^ child.candidates[i]
		child.lasting[i] = open
	}
	add(&child.chosen, v)
	child.end = s.ends.earliest
	if c.end > s.ends.earliest && c.endsWith[v] > s.ends.earliest {
		child.updateEnds(v, c.endsWith, s.ends.of(v))
	}
	return child
}

// require chooses a member of each group in every way, and then expands the clique.
func (s *cliqueSearch[S]) require(c *cliqueNode[S], groups []S) {
	if len(groups) == 0 {
		s.expand(c)
		return
	}
	if meets(c.chosen, groups[0]) {
		s.require(c, groups[1:])
		return
	}
	for v := range each(and(c.candidates, groups[0])) {
		s.require(s.choose(c, v), groups[1:])
		c.exclude(v)
	}
}

// expand reports the maximal cliques of a node.
func (s *cliqueSearch[S]) expand(c *cliqueNode[S]) {
	criteria := s.problem.setting.Criteria
	lacking := criteria.MinSize - c.members
	if c.end < criteria.Through || c.members > criteria.MaxSize || lacking > 0 && !s.peel(c, lacking) {
		return
	}
	if lacking <= 0 && count(&c.lasting) == 0 {
		s.problem.report(c.chosen, c.end)
	}
	switch candidates := count(&c.candidates); {
	case candidates == 1:
		s.expand(s.choose(c, first(c.candidates)))
	case candidates > 1 && !s.problem.setting.Reporter.Stopped():
		for v := range each(s.undominated(c, s.pivot(c))) {
			if lacking <= 1 || 1+common(&c.candidates, &s.graph[v]) >= lacking {
				s.expand(s.choose(c, v))
			}
			c.exclude(v)
		}
	}
}

// pivot returns, of the open vertices that can join for longest, the one with the most neighbours among the candidates. An
// excluded one is looked for first, since none can be better than one of them that is adjacent to all.
func (s *cliqueSearch[S]) pivot(c *cliqueNode[S]) (pivot int) {
	longest := &c.lasting
	if count(longest) == 0 {
		longest = new(c.longest())
	}
	most, possible := -1, count(&c.candidates)
	for _, part := range [...]*S{&c.excluded, &c.candidates} {
		for v := range eachInBoth(part, longest) {
			if most >= possible {
				return pivot
			}
			if neighbours := common(&c.candidates, &s.graph[v]); neighbours > most {
				pivot, most = v, neighbours
			}
		}
		possible-- // a candidate is not its own neighbour
	}
	return pivot
}

// undominated returns the candidates to branch on. The pivot dominates one if they are adjacent for as long as that one
// can join. The pivot can join any clique that adds only dominated candidates, so a maximal one has another.
func (s *cliqueSearch[S]) undominated(c *cliqueNode[S], pivot int) S {
	undominated := minus(c.candidates, s.graph[pivot])
	if c.end == s.ends.earliest {
		return undominated
	}
	endsWith, toPivot := c.endsWith, s.ends.table[pivot:]
	for v := range eachInBoth(&c.candidates, &s.graph[pivot]) {
		addIf(&undominated, v, toPivot[v*s.ends.vertices] < endsWith[v])
	}
	return undominated
}

// peel reduces a node whose clique needs lacking more members, and fails if it cannot get them. Each of them is adjacent
// to the others, and a vertex that could join then is adjacent to all.
func (s *cliqueSearch[S]) peel(c *cliqueNode[S], lacking int) bool {
	if lacking <= 2 {
		return size(c.candidates) >= lacking
	}
	c.candidates = s.graph.core(c.candidates, lacking-1)
	if !s.needsColours(c.candidates, lacking) {
		return false
	}
	c.excluded = s.graph.atLeast(c.excluded, c.candidates, lacking)
	c.lasting = and(c.lasting, c.open())
	return true
}

// needsColours reports whether a greedy colouring of set takes at least the given number of colours. Neighbours get
// different ones, so no clique has more members than there are colours.
func (s *cliqueSearch[S]) needsColours(set S, colours int) bool {
	for ; colours > 0; colours-- {
		if size(set) < colours {
			return false
		}
		for free := set; !isEmpty(free); {
			v := first(free)
			set = without(set, v)
			free = minus(without(free, v), s.graph[v])
		}
	}
	return true
}
