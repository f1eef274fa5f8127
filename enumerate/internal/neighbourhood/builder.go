package neighbourhood

import (
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A builder applies the support rule to the adjacency lists, in three steps. It finds the common neighbours of the
// centres, peels off those that have too few neighbours among each other, and only if enough are left does it walk their
// links to find the vertices two hops away.
//
// A neighbourhood that it returns is valid until the next one. It is empty if it can hold no plex.
type builder struct {
	cursor   *adjacency.Cursor
	order    *seeds.Order
	criteria *Criteria

	epoch    *adjacency.Epoch // that it has been prepared for
	required []temporal.Local // a plex has one of them, if the criteria have a group

	states    []vertexState    // by vertex
	visited   []temporal.Local // the vertices whose states are not zero
	forbidden []temporal.Local

	centres            []temporal.Local
	common             []temporal.Local
	deferred           []temporal.Local // hubs in the support, whose links down may not be worth walking
	eligible, excluded []temporal.Local
}

// A vertexState is what a builder knows of a vertex. All fields but forbidden are zero between two neighbourhoods.
type vertexState struct {
	support   int32 // its neighbours in the support, as far as they have been counted
	centres   uint8 // how many of them it is adjacent to
	role      role
	isHub     bool // it is in the support, but its links down have not been counted
	forbidden bool // its edge to the seed is forbidden
}

type role uint8

const (
	noRole         role = iota
	excludedCommon      // a common neighbour of the centres that cannot be a member
	supporter           // a common neighbour that can
	centre
)

// prepare adapts the builder to the cursor's epoch, if that has changed.
func (b *builder) prepare() {
	if b.epoch == b.cursor.Epoch() {
		return
	}
	b.epoch = b.cursor.Epoch()
	b.states = scratch.AtLeast(b.states, len(b.epoch.Vertices))
	b.findRequired()
}

// forbid keeps v from being a member, until allowAll.
func (b *builder) forbid(v temporal.Local) {
	b.states[v].forbidden = true
	b.forbidden = append(b.forbidden, v)
}

func (b *builder) allowAll() {
	for _, v := range b.forbidden {
		b.states[v].forbidden = false
	}
	b.forbidden = b.forbidden[:0]
}

func (b *builder) isWanted(v temporal.Local) bool {
	return len(b.criteria.Without) == 0 || !b.criteria.Without.Has(b.epoch.Vertices[v])
}

// mayBeMember reports whether nothing excludes v. An earlier seed needs enough edges that are not forbidden.
func (b *builder) mayBeMember(v temporal.Local) bool {
	if b.states[v].forbidden || !b.isWanted(v) {
		return false
	}
	forbidden := b.order.ForbiddenEdges(v)
	return forbidden == 0 || b.cursor.Degree(v)-forbidden >= b.criteria.MinDegree()
}

// leastSupport returns the neighbours in the support that a member needs if it misses none of the centres.
func (b *builder) leastSupport(centres int) int {
	return b.criteria.MinDegree() - centres*(b.criteria.K-1)
}

// edgeNarrows reports whether two centres leave fewer vertices than one. Of a small plex, so much may lie outside the
// support of two that the rule would admit nearly anyone.
func (b *builder) edgeNarrows() bool { return b.criteria.K == 1 || b.leastSupport(2) >= 1 }

// aroundVertex returns the neighbourhood of the plexes that hold v.
func (b *builder) aroundVertex(v temporal.Local) Neighbourhood {
	b.begin(v)
	b.visitNeighbours(v)
	b.assignRoles(1)
	return b.complete(1)
}

// aroundEdge returns the neighbourhood of the plexes that hold u and v, which are adjacent.
func (b *builder) aroundEdge(u, v temporal.Local) Neighbourhood {
	if b.cursor.Degree(v) < b.cursor.Degree(u) {
		u, v = v, u
	}
	if !b.edgeNarrows() {
		return b.aroundVertex(u)
	}
	b.begin(u, v)
	b.visitNeighbours(u)
	b.markCommon(v)
	b.assignRoles(2)
	return b.complete(2)
}

// aroundBatch returns the neighbourhood of the plexes that hold any of some seeds. The support is
// that of all of them together, so whoever passes the rule for one of them passes here.
func (b *builder) aroundBatch(batch []seeds.Seed) Neighbourhood {
	b.begin()
	for _, seed := range batch {
		b.states[seed.Vertex].centres = 1
		b.visited = append(b.visited, seed.Vertex)
	}
	for _, seed := range batch {
		b.visitNeighbours(seed.Vertex)
	}
	b.assignRoles(1)
	return b.complete(1)
}

func (b *builder) begin(centres ...temporal.Local) {
	b.centres = append(b.centres[:0], centres...)
	b.visited = append(b.visited[:0], centres...)
	for _, v := range centres {
		b.states[v].role = centre
		b.states[v].centres = 1 // so that it is not visited again as a neighbour
	}
}

// lastsLongEnough reports whether a link can be inside a wanted plex. A clique ends with the first of its edges.
func (b *builder) lastsLongEnough(l adjacency.Link) bool {
	c := b.criteria
	return c.K > 1 || c.Through == b.cursor.Now() || b.cursor.End(l.Edge) >= c.Through
}

func (b *builder) visitNeighbours(v temporal.Local) {
	for _, links := range b.cursor.Links(v) {
		for _, l := range links {
			if n := &b.states[l.Other]; n.centres == 0 && b.lastsLongEnough(l) {
				n.centres = 1
				b.visited = append(b.visited, l.Other)
			}
		}
	}
}

// markCommon marks those of the visited vertices that are adjacent to v as well.
func (b *builder) markCommon(v temporal.Local) {
	b.markCommonAmong(b.cursor.Up(v))
	if !b.isHub(v, len(b.visited)) {
		b.markCommonAmong(b.cursor.Down(v))
		return
	}
	for _, lower := range b.visited {
		if lower < v && slices.ContainsFunc(b.cursor.Up(lower), func(l adjacency.Link) bool { return l.Other == v && b.lastsLongEnough(l) }) {
			b.states[lower].centres = 2
		}
	}
}

func (b *builder) markCommonAmong(links []adjacency.Link) {
	for _, l := range links {
		if n := &b.states[l.Other]; n.centres == 1 && b.lastsLongEnough(l) {
			n.centres = 2
		}
	}
}

// isHub reports whether walking the links of v is slower than looking for v in the links up of the given number of
// vertices.
func (b *builder) isHub(v temporal.Local, others int) bool {
	const leastHub, linksPerLookup = 64, 16
	return b.cursor.Degree(v) > max(leastHub, linksPerLookup*others)
}

// assignRoles gives a role to the visited vertices that are adjacent to all centres.
func (b *builder) assignRoles(centres uint8) {
	b.common = b.common[:0]
	for _, v := range b.visited {
		n := &b.states[v]
		if n.centres == centres && n.role == noRole {
			n.role = excludedCommon
			if b.mayBeMember(v) {
				n.role = supporter
			}
			b.common = append(b.common, v)
		}
	}
}

// complete takes the second and the third step, by the rule for the given number of centres.
func (b *builder) complete(centres int) Neighbourhood {
	defer b.resetStates()
	least := b.leastSupport(centres)
	if !b.peelCommon(least) || b.lacksRequired(least) {
		return Neighbourhood{}
	}
	b.eligible = append(b.eligible[:0], b.centres...)
	b.excluded = b.excluded[:0]
	if b.criteria.K > 1 {
		b.addSupported(centres, least)
	} else {
		for _, v := range b.common {
			b.add(v, b.states[v].role == supporter)
		}
	}
	eligible := len(b.eligible)
	b.eligible = append(b.eligible, b.excluded...)
	return Neighbourhood{Vertices: b.eligible, Eligible: eligible}
}

func (b *builder) add(v temporal.Local, mayBeMember bool) {
	if mayBeMember {
		b.eligible = append(b.eligible, v)
	} else {
		b.excluded = append(b.excluded, v)
	}
}

func (b *builder) resetStates() {
	for _, v := range b.visited {
		b.states[v] = vertexState{forbidden: b.states[v].forbidden}
	}
}
