package db

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/enumerate"
	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// Search yields the plexes of p that f selects, as [DB.Enumerate] and [DB.Query] would, but stores nothing.
// It reads a current result set that has them all, if there is one. Otherwise it searches only where they
// can be, so one person, one hour or the ten largest take a fraction of the time of all.
//
// In order of start the plexes come as they are found, and the search ends with the iteration.
// So that it can, the plexes of a start that has over a million come in the order of the search.
func (d *DB) Search(ctx context.Context, p Params, f Filter) iter.Seq2[Plex, error] {
	return stream(ctx, d, func(s *state, emit func(Plex) error) error {
		sel, err := s.searched(p, f)
		if err != nil {
			return err
		}
		return sel.emit(ctx, emit)
	})
}

// SearchCount returns the number of plexes that [DB.Search] would yield, and is faster.
func (d *DB) SearchCount(ctx context.Context, p Params, f Filter) (int64, error) {
	return read(ctx, d, func(s *state) (int64, error) {
		sel, err := s.searched(p, f)
		if err != nil {
			return 0, err
		}
		if f.Limit > 0 { // listing can stop there
			return seq.Count(sel.Plexes(ctx, sel.filter, query.ByStart, f.Limit))
		}
		return sel.count(ctx)
	})
}

// searched selects from a result set that has all plexes of p, or else from a search.
func (s *state) searched(p Params, f Filter) (*selection, error) {
	p, err := p.complete()
	if err != nil {
		return nil, err
	}
	sel, err := s.selection(p, f)
	if err != nil {
		return nil, err
	}
	if set := s.find(p); p.BronKerbosch == nil && set != nil && sel.canRead(set) {
		labels, err := s.labels()
		if err != nil {
			return nil, err
		}
		sel.Source = query.Stored(s.reader, set, labels.Numbers())
		sel.Lifelong = sel.Source
		return sel, nil
	}
	return sel, sel.searchAfresh(manner{eager: f.Sort == ByStart && !f.Distinct})
}

// searchAfresh makes a search the source of the selection.
func (sel *selection) searchAfresh(how manner) error {
	p := sel.params
	view, err := sel.view(p.Delta, p.Pad)
	if err != nil {
		return err
	}
	sel.Source = search{state: sel.state, params: p, view: view, manner: how}
	sel.Lifelong = search{state: sel.state, params: Params{K: p.K}, view: view}
	return nil
}

// canRead reports whether a set of the selection's Δ, k and padding has all that its filter selects.
func (sel *selection) canRead(set *query.Set) bool {
	return stateOf(set) == Current && set.MinSize <= sel.filter.MinSize && set.MinDuration-sel.Delta <= max(sel.filter.MinSpan, 0)
}

// A search is a query.Source that finds its plexes afresh.
type search struct {
	state  *state
	params Params
	view   *index.View
	manner
}

// A manner is how a search differs from a plain one. Its fields are those of an enumerate.Sweep.
type manner struct {
	eager bool
	part  enumerate.Part
}

// sweepFor returns the sweep that finds the plexes that f selects.
func (s search) sweepFor(f *query.Filter, ranking temporal.Ranking) enumerate.Sweep {
	p := s.params
	p.MinSize = f.MinSize
	sweep := s.state.sweep(p, s.view)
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
		sweep.Top = enumerate.Top{N: f.Top.N, Longest: order == query.BySpan}
	}
	return sweep
}

// A sinkFunc is an enumerate.Sink that needs no checkpoints.
type sinkFunc func(temporal.Plex[temporal.Rank]) error

func (f sinkFunc) Add(p temporal.Plex[temporal.Rank]) error { return f(p) }
func (sinkFunc) Reached(int64) error                        { return nil }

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
