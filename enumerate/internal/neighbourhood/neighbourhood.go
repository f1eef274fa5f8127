// Package neighbourhood finds the few vertices that the plexes of a seed can be made of. They lie in its two-hop
// neighbourhood unless the minimum size q is below 2k-1, and a bound on common neighbours, as in Conte and others (2018),
// rules out most of that.
//
// Take one or two adjacent members as centres, and call them and their common neighbours the support. Each centre misses
// at most k-1 other members, so at most k-1 members for each centre lie outside the support. That gives the support rule:
// of its q-k neighbours, a member has all but that many in the support. It needs one more there for each centre that it
// misses, since it is then one of those outside. A vertex that could join the plex, and so shows that the plex is not
// maximal, needs one more again.
package neighbourhood

import "github.com/tplexdb/tplex/internal/temporal"

// A Neighbourhood is the vertices of one search, by role.
type Neighbourhood struct {
	// The first Eligible of the Vertices may be members. The others are excluded: they only show that a plex is not maximal.
	Vertices []temporal.Local
	Eligible int

	Chosen       []temporal.Local // eligible vertices that every plex has
	MoreExcluded []temporal.Local // excluded vertices that did not fit in a bit matrix

	// Batch, unless it is 0, identifies Vertices that are searched for several seeds, with only Chosen changed.
	Batch int
}

// Criteria say which plexes are wanted. The minimums may rise while a search runs.
type Criteria struct {
	K                int
	MinSize, MaxSize int
	Through          int64   // the frame that a plex must reach
	Groups           []Group // a plex has a member in each
	Without          Group   // and none in this
}

// MinDegree returns the fewest neighbours that a member has in its plex.
func (c *Criteria) MinDegree() int { return c.MinSize - c.K }

// Hops returns how far apart two members can be in a frame, or 0 if they need not be connected.
// Two that are not adjacent have at least q-2k+2 common neighbours in a plex of size q.
func (c *Criteria) Hops() int {
	switch {
	case c.K == 1:
		return 1
	case c.MinSize-2*c.K+2 > 0:
		return 2
	}
	return 0
}

// A Group is a set of vertices. The zero Group is empty.
type Group []bool

// GroupOf returns the Group of the given vertices.
func GroupOf(ranks []temporal.Rank) (g Group) {
	for _, rank := range ranks {
		if missing := int(rank) + 1 - len(g); missing > 0 {
			g = append(g, make(Group, missing)...)
		}
		g[rank] = true
	}
	return g
}

// Has reports whether the vertex is in g.
func (g Group) Has(rank temporal.Rank) bool { return int(rank) < len(g) && g[rank] }

// A Searcher finds the plexes of neighbourhoods.
type Searcher interface {
	// Search gets a neighbourhood that is valid during the call.
	Search(Neighbourhood)
	// Stopped reports whether no more plexes are wanted.
	Stopped() bool
}
