package neighbourhood

import (
	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A dominationTest skips a seed if one excluded vertex can join all its cliques. That holds for most seeds when a large
// group arrives at once, and the test reads two adjacency lists where the search would fill a whole matrix.
type dominationTest struct {
	cursor *adjacency.Cursor
	edges  []int32 // the cursor's marks: for each neighbour of the seed, the position of their edge
}

// isDominated reports whether the most promising excluded vertex stays adjacent to the seed and to each other eligible
// vertex for as long as those two are adjacent. No clique that holds them both can last longer.
func (t *dominationTest) isDominated(n Neighbourhood) bool {
	if n.Eligible == len(n.Vertices) {
		return false
	}
	cursor := t.cursor
	t.edges = cursor.Marks()
	neighbours := cursor.Links(n.Chosen[0])
	t.mark(neighbours)
	defer t.unmark(neighbours)
	dominator := t.mostPromising(n.Vertices[n.Eligible:])
	others := n.Vertices[1:n.Eligible]
	if cursor.Degree(dominator) > 16*len(n.Vertices) { // a hub, whose links take longer to walk than the matrix to fill
		return false
	}

	dominatorEnd := t.end(dominator)
	for _, v := range others { // the sign tells them from all other vertices
		t.edges[v] = ^t.edges[v]
	}
	dominated := 0
	for _, links := range cursor.Links(dominator) {
		for _, l := range links {
			if edge := t.edges[l.Other]; edge < 0 && min(cursor.End(l.Edge), dominatorEnd) >= cursor.End(^edge) {
				dominated++
			}
		}
	}
	return dominated == len(others)
}

func (t *dominationTest) mark(neighbours [2][]adjacency.Link) {
	for _, links := range neighbours {
		for _, l := range links {
			t.edges[l.Other] = l.Edge
		}
	}
}

func (t *dominationTest) unmark(neighbours [2][]adjacency.Link) {
	for _, links := range neighbours {
		for _, l := range links {
			t.edges[l.Other] = 0
		}
	}
}

// end returns the last frame of the edge from the seed to v.
func (t *dominationTest) end(v temporal.Local) int64 { return t.cursor.End(t.edges[v]) }

// mostPromising returns the vertex that stays longest with the seed, and among those the one with the most neighbours.
func (t *dominationTest) mostPromising(excluded []temporal.Local) temporal.Local {
	best := excluded[0]
	for _, v := range excluded[1:] {
		if t.end(v) > t.end(best) || t.end(v) == t.end(best) && t.cursor.Degree(v) > t.cursor.Degree(best) {
			best = v
		}
	}
	return best
}
