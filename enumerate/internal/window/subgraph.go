package window

import (
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A Place is the position of a vertex in a short list of them.
type Place uint16

// Nobody stands in such a list for a vertex that is to be left out.
const Nobody temporal.Local = -1

// A Tie is an edge between two vertices of a list.
type Tie struct {
	U, V Place
	Edge int32 // its position in History.Edges
}

// A Run is the frames in which two vertices of a list are adjacent.
type Run struct {
	temporal.Interval
	U, V Place
}

// A Future knows the runs that lie beyond a History.
type Future interface {
	// RunsAmong returns the runs of all pairs of the vertices, cut to the frames within and in no
	// order. Their ends are positions in vertices. It overwrites into.
	RunsAmong(vertices []temporal.Rank, within temporal.Interval, into []temporal.Edge) ([]temporal.Edge, error)
}

// Subgraphs finds the edges among a few vertices of a window.
//
// Its methods take a list of vertices, of which the first so many are inner ones. They leave out the
// edges between two that are not. Each result is valid until the next call.
type Subgraphs struct {
	window *Window
	future Future
	ties   []Tie
	runs   []Run
	edges  []temporal.Edge
}

// NewSubgraphs returns the Subgraphs of a window, wherever that moves.
func NewSubgraphs(w *Window, future Future) *Subgraphs { return &Subgraphs{window: w, future: future} }

// Now returns the edges that are live now.
func (s *Subgraphs) Now(vertices []temporal.Local, inner int) []Tie {
	return s.among(vertices, inner, s.window.Up)
}

// NowOrJustBefore returns the edges that are live now, and those that ended in the frame before.
func (s *Subgraphs) NowOrJustBefore(vertices []temporal.Local, inner int) []Tie {
	return s.among(vertices, inner, s.window.upSinceJustBefore)
}

// Runs returns the runs within some frames, which begin now or later, cut to those frames.
func (s *Subgraphs) Runs(vertices []temporal.Local, inner int, within temporal.Interval) ([]Run, error) {
	w, h := s.window, s.window.history
	if within.To > h.Frames.To {
		return s.futureRuns(vertices, inner, within)
	}
	started := int32(h.EdgesBefore(within.To + 1))
	ties := s.among(vertices, inner, func(v temporal.Local) []Link {
		l := w.updated(upList(v))
		end := l.future
		for end < l.end && w.links[end].Edge < started {
			end++
		}
		return w.links[l.live:end]
	})
	return s.cut(ties, within), nil
}

// LiveRuns is Runs without those that begin after now.
func (s *Subgraphs) LiveRuns(vertices []temporal.Local, inner int, within temporal.Interval) []Run {
	return s.cut(s.Now(vertices, inner), within)
}

func (s *Subgraphs) cut(ties []Tie, within temporal.Interval) []Run {
	s.runs = s.runs[:0]
	for _, t := range ties {
		if run := s.window.history.Edges[t.Edge].Within(within); !run.Empty() {
			s.runs = append(s.runs, Run{run, t.U, t.V})
		}
	}
	return s.runs
}

func (s *Subgraphs) futureRuns(vertices []temporal.Local, inner int, within temporal.Interval) ([]Run, error) {
	ranks, places := make([]temporal.Rank, 0, len(vertices)), make([]Place, 0, len(vertices))
	for place, v := range vertices {
		if v != Nobody {
			ranks = append(ranks, s.window.history.Vertices[v])
			places = append(places, Place(place))
		}
	}
	edges, err := s.future.RunsAmong(ranks, within, s.edges)
	if err != nil {
		return nil, err
	}
	s.edges = edges
	s.runs = s.runs[:0]
	for _, e := range edges {
		if u, v := places[e.U], places[e.V]; int(min(u, v)) < inner {
			s.runs = append(s.runs, Run{e.Interval, u, v})
		}
	}
	return s.runs, nil
}

// among returns the ties that the vertices have in the lists that linksOf gives. Those must lead up, so that each edge is met once.
func (s *Subgraphs) among(vertices []temporal.Local, inner int, linksOf func(temporal.Local) []Link) []Tie {
	places := s.window.marks // for each vertex, its place plus 1
	for place, v := range vertices {
		if v != Nobody {
			places[v] = int32(place) + 1
		}
	}
	s.ties = s.ties[:0]
	for place, v := range vertices {
		if v == Nobody {
			continue
		}
		bound := len(vertices)
		if place >= inner {
			bound = inner
		}
		s.ties = appendTies(s.ties, Place(place), linksOf(v), places, bound)
	}
	for _, v := range vertices {
		if v != Nobody {
			places[v] = 0
		}
	}
	return s.ties
}

// appendTies appends those links of the vertex at u that lead to a place below bound. Which ones do
// is unpredictable, so each link is written and only the count depends on it, which takes no branch.
func appendTies(ties []Tie, u Place, links []Link, places []int32, bound int) []Tie {
	n := len(ties)
	ties = slices.Grow(ties, len(links))[:n+len(links)]
	for _, l := range links {
		v := uint32(places[l.Other] - 1) // huge for a vertex without a place
		ties[n] = Tie{u, Place(v), l.Edge}
		if v < uint32(bound) {
			n++
		}
	}
	return ties[:n]
}
