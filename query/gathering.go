package query

import (
	"context"
	"iter"
	"slices"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// A Gathering is a core, which is a maximal plex, with the stays of everyone in the plexes that have joined it.
type Gathering struct {
	Core     temporal.Plex[temporal.Rank]
	Stays    []Stay            // by person, then by time
	Observed temporal.Interval // from the first to the last contact in the core; for the caller to fill in
	Contacts Contacts          // of the core, after MeasureGatherings
}

// A Stay is a longest stretch of ticks at which the plexes of a gathering hold one person.
type Stay struct {
	Person   temporal.Rank
	Ticks    temporal.Interval
	Observed temporal.Interval // for the caller to fill in
}

// People returns the members and the visitors, in order.
func (g *Gathering) People() []temporal.Rank {
	people := make([]rank, len(g.Stays))
	for i, stay := range g.Stays {
		people[i] = stay.Person
	}
	return slices.Compact(people)
}

// MatchesGathering reports whether f selects a gathering: by the frames and the size of its core, and by all its people.
func (f *Filter) MatchesGathering(g *Gathering, ranking temporal.Ranking) bool {
	return f.matchesShape(g.Core.Interval, len(g.Core.Members)) && (f.isUnrestricted() || f.admits(ranking.VerticesOf(g.People())))
}

// MeasureGatherings fills in the contacts of their cores, and drops those with less than an isolation.
func (r *Results) MeasureGatherings(ctx context.Context, gatherings iter.Seq2[*Gathering, error], minIsolation float64) iter.Seq2[*Gathering, error] {
	return seq.Produce(func(emit func(*Gathering) error) error {
		ranking, err := r.Ranking()
		if err != nil {
			return err
		}
		coreOf := func(g *Gathering) plex {
			return plex{Interval: g.Core.Interval, Members: ranking.VerticesOf(g.Core.Members)}
		}
		return seq.Each(withContacts(ctx, r, gatherings, coreOf), func(m Measured[*Gathering]) error {
			if m.Contacts.Isolation() < minIsolation {
				return nil
			}
			m.Item.Contacts = m.Contacts
			return emit(m.Item)
		})
	})
}

// SortGatherings puts gatherings that come in order of start into the order of their cores.
func (r *Results) SortGatherings(ctx context.Context, gatherings iter.Seq2[*Gathering, error], order Order) iter.Seq2[*Gathering, error] {
	if order == ByStart {
		return gatherings
	}
	return seq.Produce(func(emit func(*Gathering) error) error {
		sorter := spill.NewKeys(ctx, r.Limits.Part(4).SortBudget())
		defer sorter.Close()
		var key wire.Buffer
		arrival := int64(0)
		err := seq.Each(gatherings, func(g *Gathering) error {
			arrival++
			key = r.measureWith(g.Contacts, g.Core.Interval, len(g.Core.Members), order).appendFalling(key[:0])
			key = temporal.AppendSortable(key, arrival)
			g.encode(&key)
			return sorter.Add(key)
		})
		if err != nil {
			return err
		}
		var arena temporal.Arena[rank]
		return seq.Each(spill.SortedKeys(sorter), func(key []byte) error {
			return emit(decodeGathering(wire.NewReader(key[measureBytes+numberBytes:]), &arena))
		})
	})
}

// numberBytes is the length of what temporal.AppendSortable appends.
const numberBytes = 8

func (g *Gathering) encode(b *wire.Buffer) {
	put := func(i interval) {
		b.Int(i.From)
		b.Int(i.To)
	}
	b.Bytes(temporal.AppendKey(nil, g.Core))
	put(g.Observed)
	g.Contacts.encode(b)
	b.Count(len(g.Stays))
	for _, stay := range g.Stays {
		b.Uint(uint64(stay.Person))
		put(stay.Ticks)
		put(stay.Observed)
	}
}

func decodeGathering(r *wire.Reader, arena *temporal.Arena[rank]) *Gathering {
	get := func() interval { return interval{From: r.Int(), To: r.Int()} }
	g := &Gathering{Core: arena.Plex(r.Bytes()), Observed: get(), Contacts: decodeContacts(r), Stays: make([]Stay, r.Count())}
	for i := range g.Stays {
		g.Stays[i] = Stay{Person: rank(r.Uint()), Ticks: get(), Observed: get()}
	}
	return g
}
