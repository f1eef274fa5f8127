package db

import (
	"cmp"
	"context"
	"fmt"

	"github.com/tplexdb/tplex/enumerate"
	"github.com/tplexdb/tplex/enumerate/paper"
	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
)

const (
	maxK           = 1 << 20
	maxPaddedDelta = MaxTime / 8 // so that the frames still span less than an int64
)

// Params say which maximal Δ-k-plexes to find.
type Params struct {
	Delta int64 // members must meet within every Δ-window of this many ticks
	K     int   // a member may miss K-1 others; at least 1, which finds cliques
	Pad   bool  // let Δ-windows reach Delta beyond the first and the last contact

	MinSize     int   // 0 means DefaultMinSize(K)
	MinDuration int64 // from start to end, in ticks

	// BronKerbosch, if not nil, searches with that algorithm. The plexes are the same.
	BronKerbosch *BronKerbosch
}

// BronKerbosch configures Δ-k-BronKerbosch, the algorithm of the paper that defined Δ-k-plexes. It is for
// research: it is much slower than the default, uses one CPU, cannot resume, and ignores [Options.Memory].
type BronKerbosch struct {
	Pivot bool
	Calls func(int64) // if not nil, it gets the number of recursive calls when the search has ended
}

// DefaultK is the k of a search that names none.
const DefaultK = 2

// DefaultMinSize returns 2k+1, the smallest size at which a plex is surely well connected.
func DefaultMinSize(k int) int { return 2*k + 1 }

// complete checks p and fills in its defaults.
func (p Params) complete() (Params, error) {
	switch {
	case p.K < 1 || p.K > maxK:
		return p, invalid("k must be from 1 to %d; 1 finds cliques", maxK)
	case p.Delta < 0 || p.Delta > MaxTime:
		return p, invalid("Δ must be from 0 to %d ticks", int64(MaxTime))
	case p.Pad && p.Delta > maxPaddedDelta:
		return p, invalid("with padding, Δ must be at most %d ticks", int64(maxPaddedDelta))
	case p.MinSize < 0:
		return p, invalid("the minimum size must not be negative")
	case p.MinDuration < 0 || p.MinDuration > MaxTime:
		return p, invalid("the minimum duration must be from 0 to %d ticks", int64(MaxTime))
	}
	p.MinSize = cmp.Or(p.MinSize, DefaultMinSize(p.K))
	return p, nil
}

// sweep returns the search for all plexes of p that are not trivial.
func (s *state) sweep(p Params, view *index.View) enumerate.Sweep {
	return enumerate.Sweep{
		K:         p.K,
		MinSize:   max(min(p.MinSize, view.Vertices()+1), p.K+1),
		MinSpan:   max(p.MinDuration-view.Delta(), 0),
		Starts:    temporal.SetOf(view.Frames()),
		MaxPlexes: max(cmp.Or(s.maxPlexes, defaultMaxPlexes), 0),
		Progress:  func(share float64, plexes int64) { s.progress(Progress{"searching", share, plexes}) },
		Blame: &enumerate.Blame{
			Describe: func(c enumerate.Crowd) string { return s.describeCrowd(c, view.Delta()) },
			Slow: func(crowd string) {
				s.warn("this may take long: " + crowd + ". 'tplex gatherings' sums up a crowd without listing its plexes")
			},
		},
	}
}

func (s *state) describeCrowd(c enumerate.Crowd, delta int64) string {
	clock := s.clock()
	return fmt.Sprintf("the search has reached a crowd from %s to %s, in which people each meet up to %d others within Δ",
		clock.AppendTime(nil, c.Frames.From), clock.AppendTime(nil, c.Frames.To+delta), c.Degeneracy)
}

// list runs a search with the algorithm that p names.
func (s *state) list(ctx context.Context, p Params, view *index.View, sweep enumerate.Sweep, sink enumerate.Sink) error {
	if p.BronKerbosch == nil {
		return enumerate.List(ctx, view, sweep, s.limits, sink)
	}
	options := paper.Options{K: p.K, MinSize: p.MinSize, Pivot: p.BronKerbosch.Pivot}
	return enumerate.ListByPaper(ctx, view, options, sweep, s.limits, sink, p.BronKerbosch.Calls)
}
