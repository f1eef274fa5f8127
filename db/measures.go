package db

import (
	"context"
	"iter"
	"math"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// Measures count the contacts from the start of a plex to its end. One with a duration counts at each of its ticks.
type Measures struct {
	FirstContact, LastContact int64 // of those inside; only a trivial plex can have none
	Inside                    int64 // contacts with both ends in the plex
	Outside                   int64 // with exactly one
}

// Isolation returns the share of the members' contacts that are inside: 1 if they met nobody else.
func (m Measures) Isolation() float64 { return query.Contacts(m).Isolation() }

// A MeasuredPlex is a plex with its measures.
type MeasuredPlex struct {
	Plex
	Measures
}

// Measured is [Selection.Plexes] with the measures of each.
func (sel *Selection) Measured(ctx context.Context) iter.Seq2[MeasuredPlex, error] {
	return seq.Produce(func(emit func(MeasuredPlex) error) error {
		results, err := sel.results(ctx, sel.listing())
		if err != nil {
			return err
		}
		plexes := results.MeasuredPlexes(ctx, sel.filter, query.Order(sel.asked.Sort), sel.asked.Limit)
		return seq.Each(plexes, func(m query.Measured[temporal.Plex[temporal.Vertex]]) error {
			labelled, err := sel.labelled(m.Item)
			if err != nil {
				return err
			}
			return emit(MeasuredPlex{labelled, Measures(m.Contacts)})
		})
	})
}

// contactsToCount returns a reader of the contacts, unless their number is beyond an int64.
func (s *state) contactsToCount() (query.ContactReader, error) {
	if s.Index.Contacts == math.MaxInt64 {
		return nil, invalid("the contacts last 2⁶³ ticks or more in all, which is too many to count: ingest them with a longer tick")
	}
	view, err := s.view(0, false)
	if err != nil {
		return nil, err
	}
	return view.ContactsOf, nil
}
