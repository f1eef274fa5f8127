package kernel

import (
	"github.com/tplexdb/tplex/enumerate/internal/adjacency"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A frameGraph is the graph of a neighbourhood in some frame from now on.
type frameGraph[S bitset] struct {
	frame int64
	graph matrix[S] // right for the vertices that mattered when it was made
	next  int       // the position of the first step after the frame
}

// A timeline follows sets of vertices through time, by applying changes to a copy of a matrix.
type timeline[S bitset] struct {
	now     frameGraph[S]
	target  frameGraph[S] // the result of jump
	changes changes[S]
}

// restart begins a timeline with the graph of now, and returns its first frame.
func (t *timeline[S]) restart(graph matrix[S]) *frameGraph[S] {
	t.now = frameGraph[S]{frame: t.changes.setting.Cursor.Now(), graph: graph}
	return &t.now
}

// track says which of the vertices will be followed. It comes before any of the methods below.
func (t *timeline[S]) track(vertices []temporal.Local, eligible int, tracked S) {
	c := &t.changes
	c.vertices = scratch.Resize(c.vertices, len(vertices))
	c.restart(eligible)
	t.target.frame = t.now.frame
	if c.horizon == c.setting.Frames.To {
		return
	}
	for v := range c.vertices {
		c.vertices[v] = adjacency.NoVertex
	}
	for v := range each(tracked) {
		c.vertices[v] = vertices[v]
	}
}

// jump returns any later frame, without the changes up to it. Nothing can be followed from there.
func (t *timeline[S]) jump(frame int64) *frameGraph[S] {
	c, m := &t.changes, &t.target
	if m.frame == frame {
		return m
	}
	m.frame, m.graph = frame, m.graph.blank(len(t.now.graph))
	for _, r := range c.runs(temporal.Interval{From: frame, To: frame}) {
		m.graph.toggle(r.U, r.V)
	}
	return m
}

// lastFrame returns the last frame of the set of n, which is a k-plex in from. Unless that is the last of all frames, it
// writes the frame after it into to, which may be from.
func (t *timeline[S]) lastFrame(n node[S], k int, from, to *frameGraph[S]) int64 {
	c, set := &t.changes, n.set()
	if !c.has(from.next) {
		return c.setting.Frames.To
	}
	watched, need := or(set, n.excluded), size(set)-k
	graph := to.copyRows(from, watched)
	for position := range c.among(watched, from.next) {
		var isBroken bool
		if s := &c.steps[position]; s.difference == 0 {
			graph.toggle(s.u, s.v)
			isBroken = hasBoth(&set, s.u, s.v) && min(common(&set, &graph[s.u]), common(&set, &graph[s.v])) < need
		} else {
			graph.toggleAll(c.differenceOf(s), watched)
			isBroken = graph.atLeast(set, set, need) != set
		}
		if isBroken {
			return t.finishFrame(to, position) - 1
		}
	}
	return c.setting.Frames.To
}

// joinedUntil returns the last frame through which one of joiners, from now on, can join every k-plex within the set of n.
// All can now. It writes into to as lastFrame does.
func (t *timeline[S]) joinedUntil(n node[S], joiners S, k int, to *frameGraph[S]) int64 {
	c, set := &t.changes, n.set()
	if !c.has(0) {
		return c.setting.Frames.To
	}
	watched, minDegree := or(set, n.excluded), size(set)-k+1
	graph := to.copyRows(&t.now, watched)
	for position := range c.among(watched, 0) {
		if s := &c.steps[position]; s.difference == 0 {
			graph.toggle(s.u, s.v)
			for _, v := range [...]int{int(s.u), int(s.v)} {
				if common(&set, &graph[v]) >= minDegree {
					continue
				}
				joiners = without(joiners, v)
				if has(set, v) { // it is saturated
					joiners = and(joiners, graph[v])
				}
			}
		} else {
			graph.toggleAll(c.differenceOf(s), watched)
			joiners = graph.joiners(joiners, set, k)
		}
		if isEmpty(joiners) {
			return t.finishFrame(to, position) - 1
		}
	}
	return c.setting.Frames.To
}

// finishFrame takes the other steps of the frame in which the one at a position has been taken, and returns that frame.
func (t *timeline[S]) finishFrame(m *frameGraph[S], position int) int64 {
	steps := t.changes.steps
	frame, next := steps[position].frame, position+1
	for ; next < len(steps) && steps[next].frame == frame; next++ {
		m.graph.toggle(steps[next].u, steps[next].v)
	}
	m.frame, m.next = frame, next
	return frame
}

// copyRows gives m the rows that some vertices have in another frame, and returns its graph.
func (m *frameGraph[S]) copyRows(from *frameGraph[S], vertices S) matrix[S] {
	m.graph = scratch.Resize(m.graph, len(from.graph))
	if len(vertices) <= 2 { // copying all is quicker than picking
		copy(m.graph, from.graph)
		return m.graph
	}
	for v := range each(vertices) {
		m.graph[v] = from.graph[v]
	}
	return m.graph
}

func hasBoth[S bitset](s *S, u, v adjacency.Index) bool {
	last := len(*s) - 1
	return (*s)[int(u>>6)&last]>>(u&63)&((*s)[int(v>>6)&last]>>(v&63))&1 != 0
}
