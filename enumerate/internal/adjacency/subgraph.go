package adjacency

import (
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

// An Index is the position of a vertex in the list that induces a subgraph.
type Index uint16

// NoVertex stands in such a list for a vertex that is to be left out.
const NoVertex temporal.Local = -1

// An InducedEdge is an edge between two vertices of a list.
type InducedEdge struct {
	U, V Index
	Edge int32 // its position in Epoch.Edges
}

// A Run is the frames in which two vertices of a list are adjacent.
type Run struct {
	temporal.Interval
	U, V Index
}

// A Future knows the runs that lie beyond an Epoch.
type Future interface {
	// RunsAmong returns the runs of all pairs of the vertices, cut to the frames within and in no
	// order. Their ends are positions in vertices. It overwrites into.
	RunsAmong(vertices []temporal.Rank, within temporal.Interval, into []temporal.Edge) ([]temporal.Edge, error)
}

// Subgraphs finds the subgraph that a list of vertices induces at a cursor.
//
// Its methods leave out the edges that have no end among the eligible vertices, which come first in the list. Each result
// is valid until the next call.
type Subgraphs struct {
	cursor  *Cursor
	future  Future
	induced []InducedEdge
	runs    []Run
	edges   []temporal.Edge
}

// NewSubgraphs returns the Subgraphs of a cursor, wherever that moves.
func NewSubgraphs(c *Cursor, future Future) *Subgraphs { return &Subgraphs{cursor: c, future: future} }

// Now returns the edges that are live now.
func (s *Subgraphs) Now(vertices []temporal.Local, eligible int) []InducedEdge {
	return s.among(vertices, eligible, s.cursor.Up)
}

// NowOrJustBefore returns the edges that are live now, and those that ended in the frame before.
func (s *Subgraphs) NowOrJustBefore(vertices []temporal.Local, eligible int) []InducedEdge {
	return s.among(vertices, eligible, s.cursor.upSinceJustBefore)
}

// Runs returns the runs within some frames, which begin now or later, cut to those frames.
func (s *Subgraphs) Runs(vertices []temporal.Local, eligible int, within temporal.Interval) ([]Run, error) {
	c, ep := s.cursor, s.cursor.epoch
	if within.To > ep.Frames.To {
		return s.futureRuns(vertices, eligible, within)
	}
	started := int32(ep.EdgesBefore(within.To + 1))
	induced := s.among(vertices, eligible, func(v temporal.Local) []Link {
		l := c.updated(upList(v))
		end := l.future
		for end < l.end && c.links[end].Edge < started {
			end++
		}
		return c.links[l.live:end]
	})
	return s.cut(induced, within), nil
}

// LiveRuns is Runs without those that begin after now.
func (s *Subgraphs) LiveRuns(vertices []temporal.Local, eligible int, within temporal.Interval) []Run {
	return s.cut(s.Now(vertices, eligible), within)
}

func (s *Subgraphs) cut(induced []InducedEdge, within temporal.Interval) []Run {
	s.runs = s.runs[:0]
	for _, e := range induced {
		if run := s.cursor.epoch.Edges[e.Edge].Within(within); !run.Empty() {
			s.runs = append(s.runs, Run{run, e.U, e.V})
		}
	}
	return s.runs
}

func (s *Subgraphs) futureRuns(vertices []temporal.Local, eligible int, within temporal.Interval) ([]Run, error) {
	ranks, indexes := make([]temporal.Rank, 0, len(vertices)), make([]Index, 0, len(vertices))
	for index, v := range vertices {
		if v != NoVertex {
			ranks = append(ranks, s.cursor.epoch.Vertices[v])
			indexes = append(indexes, Index(index))
		}
	}
	edges, err := s.future.RunsAmong(ranks, within, s.edges)
	if err != nil {
		return nil, err
	}
	s.edges = edges
	s.runs = s.runs[:0]
	for _, e := range edges {
		if u, v := indexes[e.U], indexes[e.V]; int(min(u, v)) < eligible {
			s.runs = append(s.runs, Run{e.Interval, u, v})
		}
	}
	return s.runs, nil
}

// among returns the induced edges in the lists that linksOf gives. Those must lead up, so that each edge is met once.
func (s *Subgraphs) among(vertices []temporal.Local, eligible int, linksOf func(temporal.Local) []Link) []InducedEdge {
	indexes := s.cursor.marks // for each vertex, its index plus 1
	for index, v := range vertices {
		if v != NoVertex {
			indexes[v] = int32(index) + 1
		}
	}
	s.induced = s.induced[:0]
	for index, v := range vertices {
		if v == NoVertex {
			continue
		}
		bound := len(vertices)
		if index >= eligible {
			bound = eligible
		}
		s.induced = appendInduced(s.induced, Index(index), linksOf(v), indexes, bound)
	}
	for _, v := range vertices {
		if v != NoVertex {
			indexes[v] = 0
		}
	}
	return s.induced
}

// appendInduced appends those links of the vertex at u that lead to an index below bound. Which ones do is unpredictable,
// so each link is written and only the count depends on it, which takes no branch.
func appendInduced(induced []InducedEdge, u Index, links []Link, indexes []int32, bound int) []InducedEdge {
	n := len(induced)
	induced = slices.Grow(induced, len(links))[:n+len(links)]
	for _, l := range links {
		v := uint32(indexes[l.Other] - 1) // huge for a vertex outside the list
		induced[n] = InducedEdge{u, Index(v), l.Edge}
		if v < uint32(bound) {
			n++
		}
	}
	return induced[:n]
}
