// Package paper is Δ-k-BronKerbosch, the algorithm of the paper that defined Δ-k-plexes. It shares no code
// with the sweep, so each is a check on the other.
//
// The package serves package enumerate. Its entry points take internal types, and are no API for other programs.
package paper

import (
	"context"
	"fmt"
	"slices"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A Graph is a temporal graph, for one Δ, as BronKerbosch reads it: a pair at a time.
type Graph interface {
	// Vertices returns the number of vertices, which are numbered from 0.
	Vertices() int
	// Frames returns the range of frames.
	Frames() temporal.Interval
	// NonAdjacent appends to into, in order, the maximal stretches of the frames within which
	// the distinct vertices u and v are not adjacent.
	NonAdjacent(u, v temporal.Rank, within temporal.Interval, into []temporal.Interval) ([]temporal.Interval, error)
}

// Options are the settings of BronKerbosch.
type Options struct {
	K       int  // at least 1
	MinSize int  // from 2K+1 on, the connectedness criterion applies
	Pivot   bool // skip the candidates that a pivot dominates
}

// BronKerbosch reports every maximal Δ-k-plex of at least o.MinSize vertices, the trivial ones included,
// by the algorithm Δ-k-BronKerbosch of Bentert, Himmel, Molter, Morik, Niedermeier and Saitenmacher,
// "Listing All Maximal k-Plexes in Temporal Graphs". It returns the number of recursive calls, the first
// included. Without heuristics there is one for each set of vertices that is a plex in some frame.
//
// Plexes come in no particular order. Their members ascend, in a slice that is valid only during the
// report. An error from ctx, g or report ends the search and is returned.
func BronKerbosch(ctx context.Context, g Graph, o Options, report func(temporal.Plex[temporal.Rank]) error) (calls int64, err error) {
	if o.K < 1 {
		return 0, fmt.Errorf("k is %d, but must be at least 1", o.K)
	}
	o.MinSize = max(o.MinSize, 1)
	s := search{Options: o, ctx: ctx, graph: g, report: report}
	first := s.callAt(0)
	first.frames = temporal.IntervalSet{g.Frames()}
	for v := range first.of {
		first.candidates = append(first.candidates, temporal.Rank(v))
		first.of[v] = vertexState{frames: first.frames, pool: poolRow{{Interval: g.Frames()}}}
	}
	err = s.bronKerbosch(first)
	return s.calls, err
}

// A search is what all recursive calls share. Comments give the paper's symbols.
type search struct {
	Options
	ctx    context.Context
	graph  Graph
	report func(temporal.Plex[temporal.Rank]) error
	calls  int64

	members []temporal.Rank // C, in the order of joining
	stack   []*arguments    // by depth; members[i] joined for stack[i+1]

	// Scratch space.
	sorted, dominated, mostDominated []temporal.Rank
	blocked, spare                   temporal.IntervalSet
}

// The arguments are those of a recursive call. All calls at one depth reuse its memory.
type arguments struct {
	frames     temporal.IntervalSet // 𝓘: when C is a plex
	candidates []temporal.Rank      // V(P)
	excluded   []temporal.Rank      // V(X)
	of         []vertexState        // by vertex; stale outside C, P and X
	branches   []temporal.Rank      // the candidates that the heuristics leave to try
}

// A vertexState is what a call knows about a vertex w. The last two fields concern the newest member v.
type vertexState struct {
	frames      temporal.IntervalSet // 𝓘w: when C ∪ {w} is a plex
	pool        poolRow              // B(w, ·)
	nonAdjacent temporal.IntervalSet // when w is in the Δ-non-neighbourhood of v
	critical    temporal.IntervalSet // Crit[w]: when v is the k-th non-neighbour of w in C
}

func (s *search) callAt(depth int) *arguments {
	if depth == len(s.stack) {
		s.stack = append(s.stack, &arguments{of: make([]vertexState, s.graph.Vertices())})
	}
	return s.stack[depth]
}

// bronKerbosch is the paper's Algorithm 1.
func (s *search) bronKerbosch(call *arguments) error {
	s.calls++
	if err := s.ctx.Err(); err != nil {
		return err
	}
	if err := s.reportMaximal(call); err != nil {
		return err
	}
	if err := s.chooseBranches(call); err != nil {
		return err
	}
	for _, v := range call.branches {
		// The paper takes v out of P after the recursion, and has Update pass over it.
		at := slices.Index(call.candidates, v)
		call.candidates = slices.Delete(call.candidates, at, at+1)

		s.members = append(s.members, v)
		next := s.callAt(len(s.members))
		next.frames = call.of[v].frames
		if err := s.updatePool(call, next, v); err != nil {
			return err
		}
		next.candidates = s.update(call.candidates, next, next.candidates[:0])
		next.excluded = s.update(call.excluded, next, next.excluded[:0])
		if err := s.bronKerbosch(next); err != nil {
			return err
		}
		s.members = s.members[:len(s.members)-1]

		call.excluded = append(call.excluded, v)
	}
	return nil
}

// reportMaximal reports C over each of its intervals for the whole of which no vertex can join.
func (s *search) reportMaximal(call *arguments) error {
	if len(s.members) < s.MinSize {
		return nil
	}
	for _, in := range call.frames {
		joins := func(w temporal.Rank) bool { return call.of[w].frames.Has(in) }
		if slices.ContainsFunc(call.candidates, joins) || slices.ContainsFunc(call.excluded, joins) {
			continue
		}
		s.sorted = append(s.sorted[:0], s.members...)
		slices.Sort(s.sorted)
		if err := s.report(temporal.Plex[temporal.Rank]{Interval: in, Members: s.sorted}); err != nil {
			return err
		}
	}
	return nil
}

// nonAdjacent returns when w is in the Δ-non-neighbourhood of v, from the first to the last of some frames.
func (s *search) nonAdjacent(v, w temporal.Rank, frames, into temporal.IntervalSet) (temporal.IntervalSet, error) {
	if v == w {
		return append(into[:0], frames.Hull()), nil
	}
	// One call can read millions of pairs, so it is not enough to look at ctx between calls.
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	return s.graph.NonAdjacent(v, w, frames.Hull(), into[:0])
}

// apart returns when a vertex of P or X is not adjacent to members[i], as read when that member joined.
// It is exact in the frames that w still has.
func (s *search) apart(i int, w temporal.Rank) temporal.IntervalSet {
	return s.stack[i+1].of[w].nonAdjacent
}
