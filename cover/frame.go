package cover

import (
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A frameGraph is the graph of one frame, which moves forward. Each vertex has a list of its neighbours, in no order.
// One that has left stays in the list until the list is read, so moving costs only the edges that come.
type frameGraph struct {
	*graph
	frame   int64
	future  []temporal.Edge // those that start after the frame
	lists   []neighbour     // of each vertex, at the place of its links
	lengths []int32         // of the lists
}

type neighbour struct {
	vertex
	until int64 // the last frame of the run
}

func newFrameGraph(g *graph, space *spill.Space) (*frameGraph, error) {
	lists, err := spill.Make[neighbour](space, len(g.links))
	return &frameGraph{graph: g, lists: lists, lengths: make([]int32, g.size())}, err
}

// rewind goes back to before the first frame.
func (g *frameGraph) rewind() {
	g.future = g.edges
	clear(g.lengths)
}

// nextStart returns the next frame in which a run starts.
func (g *frameGraph) nextStart() int64 {
	if len(g.future) == 0 {
		return temporal.Never
	}
	return g.future[0].From
}

// moveTo goes forward to a frame, and returns the edges that have started since the last one. Some may have ended too.
func (g *frameGraph) moveTo(frame int64) (started []temporal.Edge) {
	g.frame = frame
	n := 0
	for ; n < len(g.future) && g.future[n].From <= frame; n++ {
		if e := g.future[n]; e.To >= frame {
			g.push(e.U, neighbour{e.V, e.To})
			g.push(e.V, neighbour{e.U, e.To})
		}
	}
	started, g.future = g.future[:n], g.future[n:]
	return started
}

func (g *frameGraph) push(u vertex, n neighbour) {
	g.lists[g.starts[u]+g.lengths[u]] = n
	g.lengths[u]++
}

// degreeBound returns at least the degree of u, at no cost.
func (g *frameGraph) degreeBound(u vertex) int { return int(g.lengths[u]) }

// neighbours returns those of u in the frame.
func (g *frameGraph) neighbours(u vertex) []neighbour {
	list := g.lists[g.starts[u]:][:g.lengths[u]]
	for i := 0; i < len(list); {
		if list[i].until >= g.frame {
			i++
			continue
		}
		list[i] = list[len(list)-1]
		list = list[:len(list)-1]
	}
	g.lengths[u] = int32(len(list))
	return list
}

// hasDegree reports whether u has at least n neighbours in the frame. It stops counting there, so a hub costs no more than others.
func (g *frameGraph) hasDegree(u vertex, n int) bool {
	list := g.lists[g.starts[u]:][:g.lengths[u]]
	if len(list) < n {
		return false
	}
	for _, last := range list[len(list)-n:] {
		if last.until < g.frame {
			return len(g.neighbours(u)) >= n
		}
	}
	return true
}
