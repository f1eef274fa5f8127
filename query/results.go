package query

import (
	"context"
	"errors"
	"iter"
	"math"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/temporal"
)

// Results are all maximal plexes of one Δ, k and padding: those of a Source, and the trivial ones.
type Results struct {
	Source   Source
	Lifelong Source // has at least the plexes that hold in all frames, whatever their size above k
	K        int
	Frames   temporal.Interval
	Delta    int64 // the one in effect
	Vertices int   // living ones
	Ranking  func() (temporal.Ranking, error)
	Contacts func() (ContactReader, error)
	Limits   resources.Limits
}

// ErrCountOverflow reports more trivial plexes than an int64 holds.
var ErrCountOverflow = errors.New("there are more than 2⁶³ trivial plexes: use a minimum size above k")

// Count returns the number of plexes that f selects.
func (r *Results) Count(ctx context.Context, f Filter) (int64, error) {
	if !f.isForSource() {
		return seq.Count(r.Plexes(ctx, f, ByStart, 0))
	}
	n, err := r.Source.Count(ctx, &f)
	if err != nil {
		return 0, err
	}
	trivial, err := r.countTrivial(ctx, &f)
	if err != nil {
		return 0, err
	}
	if trivial > math.MaxInt64-n {
		return 0, ErrCountOverflow
	}
	return n + trivial, nil
}

// Plexes yields the plexes that f selects. It stops after limit, unless that is 0.
func (r *Results) Plexes(ctx context.Context, f Filter, order Order, limit int64) iter.Seq2[plex, error] {
	if order == ByIsolation {
		return unmeasured(r.MeasuredPlexes(ctx, f, order, limit), 0)
	}
	return func(yield func(plex, error) bool) {
		f := f // each iteration narrows its own
		narrow := func(measure) {}
		if limit > 0 && f.isForSource() { // or else the first of the Source may be dropped, and a small plex may hide a longer one
			f.Top = Top{N: limit, Order: order}
			narrow = func(last measure) { f.exceed(order, last) }
		}
		plexes := r.distinct(ctx, &f, r.isolated(ctx, &f, r.withTrivial(ctx, &f)))
		if order != ByStart {
			plexes = r.sorted(ctx, plexes, Top{N: limit, Order: order}, narrow)
		}
		seq.Limit(plexes, limit)(yield)
	}
}

// nontrivial yields, in order, the plexes that f selects, without the trivial ones.
func (r *Results) nontrivial(ctx context.Context, f Filter) iter.Seq2[plex, error] {
	return r.distinct(ctx, &f, r.isolated(ctx, &f, r.Source.Scan(ctx, &f)))
}
