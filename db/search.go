package db

import (
	"context"
	"fmt"
	"iter"

	"github.com/tplexdb/tplex/enumerate"
	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// A search is a query.Source that finds its plexes afresh.
type search struct {
	state  *state
	params Params
	view   *index.View
	searchOptions
}

type searchOptions struct {
	eager bool           // yield the plexes as they are found, since the reader may stop early
	part  enumerate.Part // search only this part; zero for the whole

	quickly bool // give up after a few plexes, and without looking for the cause
}

// sweepFor returns the sweep that finds the plexes that f selects.
func (s search) sweepFor(f *query.Filter, ranking temporal.Ranking) enumerate.Sweep {
	p := s.params
	p.MinSize = f.MinSize
	sweep := s.state.sweep(p, s.view)
	if s.quickly {
		const few = 50_000
		sweep.MaxPlexes = few
		sweep.Blame = nil
	}
	sweep.Part = s.part
	sweep.MaxSize = f.MaxSize
	sweep.MinSpan = min(max(f.MinSpan, 0), s.view.Frames().Len())
	sweep.Starts = sweep.Starts.Within(f.Starts)
	sweep.Ends = new(f.Ends)
	members := f.ByRank(ranking)
	sweep.Without = members.Without.Members()
	for _, group := range members.Groups {
		sweep.Groups = append(sweep.Groups, group.Members())
	}
	if order := f.Top.Order; order == query.BySize || order == query.BySpan {
		sweep.Top = enumerate.Top{N: f.Top.N, Longest: order == query.BySpan, AnyTie: f.AnyTie}
		s.state.showBounds(&sweep)
	}
	return sweep
}

// showBounds puts what a sweep knows of the largest size in the stage of its progress.
func (s *state) showBounds(sweep *enumerate.Sweep) {
	stage := "searching"
	sweep.Progress = func(share float64, plexes int64) { s.progress(Progress{stage, share, plexes}) }
	sweep.Bounds = func(best, bound int) {
		if best > 0 {
			stage = fmt.Sprintf("searching (size %d found, at most %d)", best, bound)
			s.progress(Progress{Stage: stage, Share: -1})
		}
	}
}

// A sinkFunc is an enumerate.Sink that needs no checkpoints, and a cover.Sink.
type sinkFunc func(temporal.Plex[temporal.Rank]) error

func (f sinkFunc) Add(p temporal.Plex[temporal.Rank]) error { return f(p) }
func (sinkFunc) Reached(int64) error                        { return nil }
func (sinkFunc) Flush() error                               { return nil }

func (s search) Scan(ctx context.Context, f *query.Filter) iter.Seq2[temporal.Plex[temporal.Vertex], error] {
	return seq.Produce(func(emit func(temporal.Plex[temporal.Vertex]) error) error {
		ranking, err := s.state.ranking()
		if err != nil {
			return err
		}
		sweep := s.sweepFor(f, ranking)
		sweep.Eager = s.eager
		var arena temporal.Arena[temporal.Vertex]
		return s.state.list(ctx, s.params, s.view, sweep, sinkFunc(func(p temporal.Plex[temporal.Rank]) error {
			found := temporal.Plex[temporal.Vertex]{Interval: p.Interval, Members: arena.Take(len(p.Members))}
			for i, rank := range p.Members {
				found.Members[i] = ranking.Vertices[rank]
			}
			if !f.Matches(found) { // the caller may have narrowed f, and the paper's algorithm ignores members
				return nil
			}
			return emit(found)
		}))
	})
}

func (s search) Count(ctx context.Context, f *query.Filter) (int64, error) {
	if s.params.BronKerbosch != nil {
		return seq.Count(s.Scan(ctx, f))
	}
	ranking, err := s.state.ranking()
	if err != nil {
		return 0, err
	}
	sweep := s.sweepFor(f, ranking)
	sweep.MaxPlexes = max(s.state.maxPlexes, 0) // the default limit protects the disk, which a count does not fill
	return enumerate.Count(ctx, s.view, sweep, s.state.limits)
}
