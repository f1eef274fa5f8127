package neighbourhood

import (
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/seeds"
	"github.com/tplexdb/tplex/enumerate/internal/window"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A gatherer applies the support rule to the lists of a window, in three steps. It finds the common
// neighbours of the centres, then drops those that have too few neighbours among each other, and only
// if enough are left does it walk their links to find the vertices further out.
//
// A neighbourhood that it returns is valid until the next one. It is empty if it can hold no plex.
type gatherer struct {
	window   *window.Window
	turns    *seeds.Turns
	criteria *Criteria

	history *window.History  // that it has been fitted to
	sought  []temporal.Local // a plex has one of them, if the criteria have a group

	notes  []note           // by vertex
	noted  []temporal.Local // the vertices whose notes are not blank
	barred []temporal.Local

	centres         []temporal.Local
	common          []temporal.Local
	putOff          []temporal.Local // hubs in the support
	inner, excluded []temporal.Local
}

// A note is what a gatherer knows of a vertex. All but barred is blank between two neighbourhoods.
type note struct {
	support int32 // its neighbours in the support, as far as they have been counted
	centres uint8 // how many of them it is adjacent to
	role    role
	isHub   bool // it is in the support, but its links down have not been counted
	barred  bool // its edge to the seed is taken
}

type role uint8

const (
	unplaced       role = iota
	excludedCommon      // a common neighbour of the centres that cannot be a member
	supporter           // a common neighbour that can
	centre
)

// fit prepares for the vertices of the window's history.
func (g *gatherer) fit() {
	if g.history == g.window.History() {
		return
	}
	g.history = g.window.History()
	g.notes = scratch.AtLeast(g.notes, len(g.history.Vertices))
	g.findSought()
}

// bar keeps v from being a member, until liftBars.
func (g *gatherer) bar(v temporal.Local) {
	g.notes[v].barred = true
	g.barred = append(g.barred, v)
}

func (g *gatherer) liftBars() {
	for _, v := range g.barred {
		g.notes[v].barred = false
	}
	g.barred = g.barred[:0]
}

func (g *gatherer) isWanted(v temporal.Local) bool {
	return len(g.criteria.Without) == 0 || !g.criteria.Without.Has(g.history.Vertices[v])
}

// mayBeMember reports whether nothing excludes v. An earlier seed needs enough edges that are not taken.
func (g *gatherer) mayBeMember(v temporal.Local) bool {
	if g.notes[v].barred || !g.isWanted(v) {
		return false
	}
	taken := g.turns.Taken(v)
	return taken == 0 || g.window.Degree(v)-taken >= g.criteria.MinDegree()
}

// leastSupport returns the neighbours in the support that a member needs if it misses none of so many centres.
func (g *gatherer) leastSupport(centres int) int {
	return g.criteria.MinDegree() - centres*(g.criteria.K-1)
}

// edgeNarrows reports whether two centres leave fewer vertices than one. For a small plex their
// allowance is so large that the rule would admit nearly anyone.
func (g *gatherer) edgeNarrows() bool { return g.criteria.K == 1 || g.leastSupport(2) >= 1 }

// aroundVertex returns the neighbourhood of the plexes that hold v.
func (g *gatherer) aroundVertex(v temporal.Local) Neighbourhood {
	g.begin(v)
	g.noteNeighbours(v)
	g.takeCommon(1)
	return g.complete(1)
}

// aroundEdge returns the neighbourhood of the plexes that hold u and v, which are adjacent.
func (g *gatherer) aroundEdge(u, v temporal.Local) Neighbourhood {
	if g.window.Degree(v) < g.window.Degree(u) {
		u, v = v, u
	}
	if !g.edgeNarrows() {
		return g.aroundVertex(u)
	}
	g.begin(u, v)
	g.noteNeighbours(u)
	g.noteShared(v)
	g.takeCommon(2)
	return g.complete(2)
}

// aroundCircle returns the neighbourhood of the plexes that hold any of some seeds. The support is
// that of all of them together, so whoever passes the rule for one of them passes here.
func (g *gatherer) aroundCircle(circle []seeds.Seed) Neighbourhood {
	g.begin()
	for _, seed := range circle {
		g.notes[seed.Vertex].centres = 1
		g.noted = append(g.noted, seed.Vertex)
	}
	for _, seed := range circle {
		g.noteNeighbours(seed.Vertex)
	}
	g.takeCommon(1)
	return g.complete(1)
}

func (g *gatherer) begin(centres ...temporal.Local) {
	g.centres = append(g.centres[:0], centres...)
	g.noted = append(g.noted[:0], centres...)
	for _, v := range centres {
		g.notes[v].role = centre
		g.notes[v].centres = 1 // so that it is not noted again as a neighbour
	}
}

// counts reports whether a link can be inside a wanted plex. A clique ends with the first of its edges.
func (g *gatherer) counts(l window.Link) bool {
	c := g.criteria
	return c.K > 1 || c.Through == g.window.Now() || g.window.End(l.Edge) >= c.Through
}

func (g *gatherer) noteNeighbours(v temporal.Local) {
	for _, links := range g.window.Links(v) {
		for _, l := range links {
			if n := &g.notes[l.Other]; n.centres == 0 && g.counts(l) {
				n.centres = 1
				g.noted = append(g.noted, l.Other)
			}
		}
	}
}

// noteShared finds those of the noted vertices that are adjacent to v as well.
func (g *gatherer) noteShared(v temporal.Local) {
	g.shareAmong(g.window.Up(v))
	if !g.isHub(v, len(g.noted)) {
		g.shareAmong(g.window.Down(v))
		return
	}
	for _, lower := range g.noted {
		if lower < v && slices.ContainsFunc(g.window.Up(lower), func(l window.Link) bool { return l.Other == v && g.counts(l) }) {
			g.notes[lower].centres = 2
		}
	}
}

func (g *gatherer) shareAmong(links []window.Link) {
	for _, l := range links {
		if n := &g.notes[l.Other]; n.centres == 1 && g.counts(l) {
			n.centres = 2
		}
	}
}

// isHub reports whether v has so many links that it is quicker to look for it in the links up of some other vertices.
func (g *gatherer) isHub(v temporal.Local, others int) bool {
	const leastHub, linksPerLookup = 64, 16
	return g.window.Degree(v) > max(leastHub, linksPerLookup*others)
}

// takeCommon gives a role to the noted vertices that are adjacent to so many centres.
func (g *gatherer) takeCommon(centres uint8) {
	g.common = g.common[:0]
	for _, v := range g.noted {
		n := &g.notes[v]
		if n.centres == centres && n.role == unplaced {
			n.role = excludedCommon
			if g.mayBeMember(v) {
				n.role = supporter
			}
			g.common = append(g.common, v)
		}
	}
}

// complete takes the second and the third step, for the rule with so many centres.
func (g *gatherer) complete(centres int) Neighbourhood {
	defer g.blankNotes()
	least := g.leastSupport(centres)
	if !g.peelCommon(least) || g.lacksSought(least) {
		return Neighbourhood{}
	}
	g.inner = append(g.inner[:0], g.centres...)
	g.excluded = g.excluded[:0]
	if g.criteria.K > 1 {
		g.addSupported(centres, least)
	} else {
		for _, v := range g.common {
			g.add(v, g.notes[v].role == supporter)
		}
	}
	inner := len(g.inner)
	g.inner = append(g.inner, g.excluded...)
	return Neighbourhood{Vertices: g.inner, Inner: inner}
}

func (g *gatherer) add(v temporal.Local, mayBeMember bool) {
	if mayBeMember {
		g.inner = append(g.inner, v)
	} else {
		g.excluded = append(g.excluded, v)
	}
}

func (g *gatherer) blankNotes() {
	for _, v := range g.noted {
		g.notes[v] = note{barred: g.notes[v].barred}
	}
}
