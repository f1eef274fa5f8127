// Package cover finds a few maximal plexes that hold all the person-time that all maximal plexes do.
//
// A crowd has millions of maximal plexes, but to know who is in some plex, and when, takes no list. Any part of
// a plex is a plex, so a vertex is in a plex of at least q members in a frame exactly if it is in one of q members
// there, a witness. Wherever a vertex has a witness and is not covered yet, a heavy maximal plex is grown around it.
//
// The person-time of the cover is exact. Which plexes hold it is a heuristic, but depends only on the contacts
// and the search: the frames are cut into blocks by a rule on the runs, and each block is covered on its own.
//
// The package serves package db. Its entry points take internal types, and are no API for other programs.
package cover

import (
	"context"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

type (
	interval = temporal.Interval
	vertex   = temporal.Local
	plex     = temporal.Plex[temporal.Rank]
)

// A Graph is a temporal graph for one Δ, read a part at a time. It is used from several goroutines.
type Graph interface {
	Vertices() int
	Frames() temporal.Interval
	Delta() int64

	// Epochs cuts the frames into ranges that are worth loading at once.
	Epochs() []temporal.Interval
	// Load returns the epoch of the given frames. If that has more than maxRuns runs, they go to the Space.
	Load(ctx context.Context, frames temporal.Interval, maxRuns int64, space *spill.Space) (*temporal.Epoch, error)
	// RunsAmong returns the runs of all pairs of the vertices, cut to the frames within. Their ends are positions in vertices.
	RunsAmong(vertices []temporal.Rank, within temporal.Interval, into []temporal.Edge) ([]temporal.Edge, error)
}

// A Search says which plexes to cover.
type Search struct {
	Graph   Graph
	K       int
	MinSize int
	Limits  resources.Limits

	// Progress, if not nil, is told what share of the frames is done.
	Progress func(share float64)
	// Slow, if not nil, is told of a frame in which a witness could be neither found nor ruled out soon.
	// The search goes on. It is called from any goroutine.
	Slow func(frame int64)

	blockRuns, matrixSize, slowBranches int // if not 0, in place of the usual ones: tests make them tiny
}

// witnessSize returns the size of a witness. Plexes of up to k members are trivial, and need none.
func (s *Search) witnessSize() int { return max(s.MinSize, s.K+1) }

// minDegree returns how many neighbours a member of a witness has in it.
func (s *Search) minDegree() int { return s.witnessSize() - s.K }

// ticksOf returns the times from the start of some frames to their end.
func (s *Search) ticksOf(frames interval) interval {
	return interval{From: frames.From, To: frames.To + s.Graph.Delta()}
}

// widen adds a margin to both ends of some frames, as far as the graph has frames.
func (s *Search) widen(frames interval, margin int64) interval {
	all := s.Graph.Frames()
	frames = frames.Within(all)
	return interval{From: frames.From - min(margin, frames.From-all.From), To: frames.To + min(margin, all.To-frames.To)}
}
