// Package maximum finds one largest k-plex of a static graph.
//
// That is far easier than listing plexes: only those larger than the best so far are sought, and none needs a test of
// maximality. Throughout, q is the size that is sought, one more than the best. The steps are those of kPlexS (Chang, Xu
// and Strash 2022) and kPEX (Gao and others 2024): find a large plex greedily, remove the vertices and edges that no
// larger one can have, and search the two-hop neighbourhood of each vertex that is left by branch and bound.
package maximum

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/tplexdb/tplex/internal/temporal"
)

// Options say which plex to seek, and with what.
type Options struct {
	K       int
	MinSize int  // at least 2K-1, so that any two members are adjacent or share a neighbour, and more than K
	AnySize bool // the first plex of MinSize will do
	Greedy  bool // a large plex will do, without the branch and bound

	Workers     int
	MatrixBytes int64 // the budget of each worker for one neighbourhood

	// Progress, if not nil, gets the best size so far, or 0, and a size that no plex exceeds. Calls come one at a time.
	Progress func(best, bound int)
}

// ErrTooLarge reports a neighbourhood that does not fit in MatrixBytes, or is so wide and sparse that the search would be slow.
var ErrTooLarge = errors.New("a neighbourhood is too large for a bit matrix")

// Find returns the members of a largest plex, or nil if none has MinSize. It ignores the frames of the edges, and a pair
// may have several. With ErrTooLarge it returns the best that it had found.
func Find(ctx context.Context, vertices int, edges []temporal.Edge, o Options) ([]temporal.Local, error) {
	s := &solver{Options: o, bound: vertices}
	s.sought.Store(int64(o.MinSize))
	defer context.AfterFunc(ctx, func() { s.stopped.Store(true) })()

	g := s.core(graphOf(vertices, edges))
	for _, guess := range []func(*worker, int32) error{(*worker).guessAmongNeighbours, (*worker).guessWithinTwoHops} {
		if err := s.eachSeed(g, guess); err != nil {
			return s.best, err
		}
		g = s.reduce(g)
	}
	if s.Greedy {
		return s.best, context.Cause(ctx)
	}
	err := s.eachSeed(g, (*worker).search)
	return s.best, cmp.Or(context.Cause(ctx), err)
}

// A solver is what the workers of one Find share.
type solver struct {
	Options
	sought     atomic.Int64
	stopped    atomic.Bool // cheaper to poll than a context
	reducedFor int         // the q of the last reduction

	mu    sync.Mutex
	best  []temporal.Local
	bound int
}

func (s *solver) q() int { return int(s.sought.Load()) }

// offer takes a plex of g, and keeps it if it is the best so far.
func (s *solver) offer(g *graph, members []int32) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(members) < s.q() {
		return
	}
	s.best = g.namesOf(members)
	s.sought.Store(int64(len(members) + 1))
	s.showProgress()
	if s.AnySize {
		s.stopped.Store(true)
	}
}

func (s *solver) showProgress() {
	if s.Progress != nil {
		s.Progress(len(s.best), max(s.bound, len(s.best)))
	}
}

// core returns the (q-k)-core of g, in degeneracy order. On the way it offers the first plex that peeling leaves.
func (s *solver) core(g *graph) *graph {
	order, degrees := g.peel()
	s.bound = 0
	for i, degree := range degrees {
		s.bound = max(s.bound, min(degree+s.K, len(order)-i))
	}
	for i, degree := range degrees {
		if degree+s.K >= len(order)-i {
			s.offer(g, order[i:])
			break
		}
	}
	s.showProgress()
	first := slices.IndexFunc(degrees, func(degree int) bool { return degree+s.K >= s.q() })
	if first < 0 || s.bound < s.q() {
		return new(graph)
	}
	return g.induce(order[first:])
}

// reduce removes edges by shared neighbours and vertices by degree, in rounds, while that gains much. Two adjacent
// members miss at most k-1 others each, so they share q-2k neighbours.
func (s *solver) reduce(g *graph) *graph {
	const leastGain = 16 // another round follows if this one dropped more than 1 edge in leastGain
	if s.reducedFor == s.q() {
		return g
	}
	for !s.stopped.Load() {
		s.reducedFor = s.q()
		before := g.edges
		if !g.isDense() { // or else counting triangles costs much, and the search gains as much in its first node
			g = g.withEdgesInTriangles(s.q()-2*s.K, &s.stopped)
		}
		g = s.core(g)
		if before-g.edges <= g.edges/leastGain {
			break
		}
	}
	return g
}

// eachSeed has the workers take a step for each vertex that could be the first member of a plex. The last vertices are
// the densest part of the graph, and have the smallest neighbourhoods, so they go first.
func (s *solver) eachSeed(g *graph, step func(*worker, int32) error) error {
	var next atomic.Int32
	next.Store(int32(len(g.names)))
	var group errgroup.Group
	for range min(s.Workers, len(g.names)) {
		group.Go(func() error {
			w := newWorker(s, g)
			for seed := next.Add(-1); seed >= 0 && !s.stopped.Load(); seed = next.Add(-1) {
				if err := step(w, seed); err != nil {
					s.stopped.Store(true)
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}
