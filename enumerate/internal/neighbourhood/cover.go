package neighbourhood

import (
	"github.com/tplexdb/tplex/enumerate/internal/window"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A coverTest spares the search of a seed whose cliques an excluded vertex can all join. So it is
// for most seeds when a crowd arrives at once, and then two lists are read in place of a whole matrix.
type coverTest struct {
	window *window.Window
	edges  []int32 // the window's marks: for each neighbour of the seed, the position of their edge
}

// covers reports whether the most promising excluded vertex stays adjacent to the seed and to each other inner
// vertex for as long as those two are adjacent. No clique that holds them both can last longer.
func (t *coverTest) covers(n Neighbourhood) bool {
	if n.Inner == len(n.Vertices) {
		return false
	}
	w := t.window
	t.edges = w.Marks()
	neighbours := w.Links(n.Chosen[0])
	t.mark(neighbours)
	defer t.unmark(neighbours)
	cover := t.mostPromising(n.Vertices[n.Inner:])
	others := n.Vertices[1:n.Inner]
	if w.Degree(cover) > 16*len(n.Vertices) { // a hub, whose links take longer to walk than the matrix to fill
		return false
	}

	coverEnd := t.end(cover)
	for _, v := range others { // the sign tells them from all other vertices
		t.edges[v] = ^t.edges[v]
	}
	covered := 0
	for _, links := range w.Links(cover) {
		for _, l := range links {
			if edge := t.edges[l.Other]; edge < 0 && min(w.End(l.Edge), coverEnd) >= w.End(^edge) {
				covered++
			}
		}
	}
	return covered == len(others)
}

func (t *coverTest) mark(neighbours [2][]window.Link) {
	for _, links := range neighbours {
		for _, l := range links {
			t.edges[l.Other] = l.Edge
		}
	}
}

func (t *coverTest) unmark(neighbours [2][]window.Link) {
	for _, links := range neighbours {
		for _, l := range links {
			t.edges[l.Other] = 0
		}
	}
}

// end returns the last frame of the edge from the seed to v.
func (t *coverTest) end(v temporal.Local) int64 { return t.window.End(t.edges[v]) }

// mostPromising returns the vertex that stays longest with the seed, and among those the one with the most neighbours.
func (t *coverTest) mostPromising(excluded []temporal.Local) temporal.Local {
	best := excluded[0]
	for _, v := range excluded[1:] {
		if t.end(v) > t.end(best) || t.end(v) == t.end(best) && t.window.Degree(v) > t.window.Degree(best) {
			best = v
		}
	}
	return best
}
