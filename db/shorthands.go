package db

import (
	"context"
	"iter"
	"time"

	"github.com/tplexdb/tplex/internal/seq"
)

// Each method here is a shorthand: it makes a Selection, asks it one question, and closes it.

// Query is [Selection.Plexes] for a stored result set.
func (d *DB) Query(ctx context.Context, set Selector, f Filter) iter.Seq2[Plex, error] {
	return askForAll(ctx, d, set, f, (*Selection).Plexes)
}

// Search is [Selection.Plexes] for a search. It stores nothing.
func (d *DB) Search(ctx context.Context, p Params, f Filter) iter.Seq2[Plex, error] {
	return askForAll(ctx, d, p, f, (*Selection).Plexes)
}

// Count is [Selection.Count] for a stored result set.
func (d *DB) Count(ctx context.Context, set Selector, f Filter) (int64, error) {
	return ask(ctx, d, set, f, func(sel *Selection) (int64, error) { return sel.Count(ctx) })
}

// SearchCount is [Selection.Count] for a search.
func (d *DB) SearchCount(ctx context.Context, p Params, f Filter) (int64, error) {
	return ask(ctx, d, p, f, func(sel *Selection) (int64, error) { return sel.Count(ctx) })
}

// Evidence is [Selection.Evidence] for a stored result set.
func (d *DB) Evidence(ctx context.Context, set Selector, id string) (Evidence, error) {
	return ask(ctx, d, set, Filter{}, func(sel *Selection) (Evidence, error) { return sel.Evidence(ctx, id) })
}

// SearchEvidence is [Selection.Evidence] for a search.
func (d *DB) SearchEvidence(ctx context.Context, p Params, id string) (Evidence, error) {
	return ask(ctx, d, p, Filter{}, func(sel *Selection) (Evidence, error) { return sel.Evidence(ctx, id) })
}

// Companions is [Selection.Companions] for a stored result set.
func (d *DB) Companions(ctx context.Context, set Selector, f Filter) iter.Seq2[Companion, error] {
	return askForAll(ctx, d, set, f, (*Selection).Companions)
}

// Missing is [Selection.Missing] for a stored result set.
func (d *DB) Missing(ctx context.Context, set Selector, f Filter) iter.Seq2[MissingPair, error] {
	return askForAll(ctx, d, set, f, (*Selection).Missing)
}

// Stats is [Selection.Stats] for a stored result set.
func (d *DB) Stats(ctx context.Context, set Selector, f Filter, bins int) (Stats, error) {
	return ask(ctx, d, set, f, func(sel *Selection) (Stats, error) { return sel.Stats(ctx, bins) })
}

// StatsBy is [Selection.StatsBy] for a stored result set.
func (d *DB) StatsBy(ctx context.Context, set Selector, f Filter, unit CalendarUnit, zone *time.Location) (Stats, error) {
	return ask(ctx, d, set, f, func(sel *Selection) (Stats, error) { return sel.StatsBy(ctx, unit, zone) })
}

func ask[T any](ctx context.Context, d *DB, origin Origin, f Filter, question func(*Selection) (T, error)) (none T, err error) {
	sel, err := d.Select(ctx, origin, f)
	if err != nil {
		return none, err
	}
	defer sel.Close()
	return question(sel)
}

// askForAll is ask for a question with many answers. The selection is made when the iteration begins.
func askForAll[T any](ctx context.Context, d *DB, origin Origin, f Filter, question func(*Selection, context.Context) iter.Seq2[T, error]) iter.Seq2[T, error] {
	return seq.Produce(func(emit func(T) error) error {
		sel, err := d.Select(ctx, origin, f)
		if err != nil {
			return err
		}
		defer sel.Close()
		return seq.Each(question(sel, ctx), emit)
	})
}
