package db

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// A Selection is the plexes that a search and a [Filter] pick from one snapshot of a database.
// Its methods give the same answers whether it reads a stored result set or searches.
// It is for one goroutine at a time, and must be closed.
type Selection struct {
	state  *state
	origin Origin
	asked  Filter

	params Params       // zero if only the contacts are selected
	set    *query.Set   // nil if the plexes have to be searched
	filter query.Filter // what was asked, in frames and vertices
	frames temporal.Interval
	delta  int64 // the one in effect
}

// Select returns the plexes of an origin that f picks, in the present state of the database. It searches nothing yet.
// With a nil origin it selects no plexes, for a question that is only about the contacts.
func (d *DB) Select(ctx context.Context, origin Origin, f Filter) (*Selection, error) {
	snapshot, err := d.Snapshot()
	if err != nil {
		return nil, err
	}
	sel := &Selection{origin: origin, asked: f}
	if err := sel.open(ctx, snapshot); err != nil {
		snapshot.pinned.Release()
		return nil, err
	}
	return sel, nil
}

func (sel *Selection) open(ctx context.Context, snapshot *DB) (err error) {
	if err := context.Cause(ctx); err != nil {
		return err
	}
	if sel.state, err = snapshot.stateAt(snapshot.pinned, snapshot.pinned.Root()); err != nil {
		return err
	}
	if sel.origin != nil {
		if sel.params, sel.set, err = sel.origin.resolve(sel.state, sel.asked); err != nil {
			return err
		}
	}
	sel.frames, sel.delta = temporal.Frames(sel.state.Index.Lifetime(), sel.params.Delta, sel.params.Pad)
	sel.filter, err = sel.state.compile(sel.asked, sel.params, sel.delta)
	return err
}

// Close releases the snapshot.
func (sel *Selection) Close() error { return sel.Snapshot().Close() }

// Snapshot returns the database as the selection sees it, for its contacts, attributes and clock.
// It is read-only, and is closed with the selection.
func (sel *Selection) Snapshot() *DB {
	if sel == nil || sel.state == nil {
		return nil
	}
	return sel.state.DB
}

// Params returns the search whose plexes are selected, with its defaults filled in. K is 0 if there is none.
func (sel *Selection) Params() Params { return sel.params }

// Filter returns the filter that was given to [DB.Select].
func (sel *Selection) Filter() Filter { return sel.asked }

// Plexes yields the selected plexes. A search goes only where they can be, so one person, one hour
// or the ten largest take a fraction of the time of all.
//
// In order of start a search yields the plexes as they are found, and ends with the iteration.
// So that it can, the plexes of a start that has over a million come in the order of the search.
func (sel *Selection) Plexes(ctx context.Context) iter.Seq2[Plex, error] {
	return seq.Produce(func(emit func(Plex) error) error {
		results, err := sel.results(ctx, sel.listing())
		if err != nil {
			return err
		}
		for p, err := range results.Plexes(ctx, sel.filter, query.Order(sel.asked.Sort), sel.asked.Limit) {
			if err != nil {
				return err
			}
			labelled, err := sel.labelled(p)
			if err != nil {
				return err
			}
			if err := emit(labelled); err != nil {
				return err
			}
		}
		return nil
	})
}

// Count returns the number of plexes that [Selection.Plexes] would yield, and is faster.
func (sel *Selection) Count(ctx context.Context) (int64, error) {
	results, err := sel.results(ctx, sel.listing())
	if err != nil {
		return 0, err
	}
	limit := sel.asked.Limit
	if limit > 0 && sel.set == nil { // the search can stop there
		return seq.Count(results.Plexes(ctx, sel.filter, query.ByStart, limit))
	}
	n, err := results.Count(ctx, sel.filter)
	if limit > 0 {
		n = min(n, limit)
	}
	return n, err
}

// listing returns how to search for a list, whose reader may not wait for its end.
func (sel *Selection) listing() searchOptions {
	return searchOptions{eager: sel != nil && sel.asked.Sort == ByStart && !sel.asked.Distinct}
}

// ready fails unless the selection is open and has plexes, and the caller still wants them.
func (sel *Selection) ready(ctx context.Context) error {
	if err := sel.Snapshot().requireOpen(); err != nil {
		return err
	}
	if sel.origin == nil {
		return invalid("the selection has only contacts: its plexes need a Δ")
	}
	return context.Cause(ctx)
}

// results returns all plexes of the selection's search, before its filter: from the stored set if there is one.
func (sel *Selection) results(ctx context.Context, o searchOptions) (*query.Results, error) {
	if err := sel.ready(ctx); err != nil {
		return nil, err
	}
	s := sel.state
	r := &query.Results{K: sel.params.K, Frames: sel.frames, Delta: sel.delta, Vertices: int(s.Index.Vertices), Ranking: s.ranking, Contacts: s.contactsToCount, Limits: s.limits}
	if sel.set != nil {
		labels, err := s.labels()
		if err != nil {
			return nil, err
		}
		r.Source = query.Stored(s.reader, sel.set, labels.Numbers())
		r.Lifelong = r.Source
		return r, nil
	}
	view, err := sel.view()
	if err != nil {
		return nil, err
	}
	r.Source = search{state: s, params: sel.params, view: view, searchOptions: o}
	r.Lifelong = search{state: s, params: Params{K: sel.params.K}, view: view}
	return r, nil
}

// view returns the contacts as a graph for the selection's Δ. Each view has a cache of its own.
func (sel *Selection) view() (*index.View, error) {
	return sel.state.view(sel.params.Delta, sel.params.Pad)
}

// labelled returns a plex as users see it: with times for frames, and labels for vertices.
func (sel *Selection) labelled(p temporal.Plex[temporal.Vertex]) (Plex, error) {
	members, err := sel.state.labelsOf(p.Members...)
	return Plex{p.From, p.To + sel.delta, members}, err
}
