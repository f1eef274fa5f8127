package db

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/query"
)

// A Companion is someone who shares plexes with a given vertex.
type Companion struct {
	Vertex string
	Time   int64 // in those plexes; where they overlap it counts once
	Plexes int64
}

// Companions lists, longest first, who shares the selected plexes with the filter's Vertices.
// If it names no vertex, it lists everyone by their time in plexes.
// Trivial plexes do not count, nor do they hide others from [Filter.Distinct].
func (sel *Selection) Companions(ctx context.Context) iter.Seq2[Companion, error] {
	return seq.Produce(func(emit func(Companion) error) error {
		results, err := sel.results(ctx, searchOptions{})
		if err != nil {
			return err
		}
		asked, err := sel.state.verticesOf(sel.asked.Vertices)
		if err != nil {
			return err
		}
		return sel.eachRanked(results.Members(ctx, sel.filter, asked), func(row query.Tally, label, _ string) error {
			return emit(Companion{label, row.Time, row.Plexes})
		})
	})
}

// A MissingPair is two vertices that were in plexes together, and had no contact during them.
type MissingPair struct {
	U, V   string // in byte order
	Time   int64  // in those plexes; where they overlap it counts once
	Plexes int64
}

// Missing lists, longest first, the pairs that have no contact from the start to the end of
// some selected plexes that they share. It treats trivial plexes as [Selection.Companions] does.
func (sel *Selection) Missing(ctx context.Context) iter.Seq2[MissingPair, error] {
	return seq.Produce(func(emit func(MissingPair) error) error {
		results, err := sel.results(ctx, searchOptions{})
		if err != nil {
			return err
		}
		view, err := sel.view()
		if err != nil {
			return err
		}
		return sel.eachRanked(results.Missing(ctx, sel.filter, view.Runs), func(row query.Tally, u, v string) error {
			return emit(MissingPair{u, v, row.Time, row.Plexes})
		})
	})
}

// eachRanked passes the rows of a ranking to use, with their labels, up to the filter's limit.
func (sel *Selection) eachRanked(rows iter.Seq2[query.Tally, error], use func(row query.Tally, u, v string) error) error {
	ranking, err := sel.state.ranking()
	if err != nil {
		return err
	}
	return seq.Each(seq.Limit(rows, sel.asked.Limit), func(row query.Tally) error {
		labels, err := sel.state.labelsOf(ranking.Vertices[row.U], ranking.Vertices[row.V])
		if err != nil {
			return err
		}
		return use(row, labels[0], labels[1])
	})
}
