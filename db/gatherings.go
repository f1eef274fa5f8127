package db

import (
	"context"
	"iter"
	"slices"
	"sort"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// A Gathering is a core, which is a maximal plex, with its visitors.
type Gathering struct {
	Plex              // the core, whose ID is that of the gathering
	Visitors []string // those who have a stay and are no members, in byte order
	Observed *Span    // from the first to the last contact among the members; nil if a trivial set has none
	Stays    []Stay   // of members and visitors, by label and then by time
	Measures Measures // of the core, if [GatheringOptions.Measure] is set
}

// A Stay is a stretch of time for which one person is in the plexes of a gathering.
type Stay struct {
	Span
	Vertex    string
	IsVisitor bool

	// Observed is from its first to its last contact with others of the gathering.
	// It is nil if there is none, and unless [GatheringOptions.ObserveStays] is set.
	Observed *Span
}

// Role returns "member" or "visitor".
func (s Stay) Role() string {
	if s.IsVisitor {
		return "visitor"
	}
	return "member"
}

// StaysOf returns the stays of one person, in order of time.
func (g Gathering) StaysOf(label string) []Stay {
	first := sort.Search(len(g.Stays), func(i int) bool { return g.Stays[i].Vertex >= label })
	end := sort.Search(len(g.Stays), func(i int) bool { return g.Stays[i].Vertex > label })
	return g.Stays[first:end]
}

// GatheringOptions complete the [Filter] of a selection. The zero value takes all gatherings.
type GatheringOptions struct {
	MinObserved  int64 // the least time from the first to the last contact among the members
	ObserveStays bool  // fill in [Stay.Observed], which reads more contacts
	Measure      bool  // fill in [Gathering.Measures], which does too
}

// Gatherings sums up the plexes of the selection's search without listing them, so it answers on data of any density.
//
// These things are exact. Every core is a maximal plex. The stays of a person hold the same ticks as all maximal plexes
// with that person do. No core has more than [Filter.MaxOverlap] of its person-time in heavier cores.
// Which plexes are cores, and who visits which, is a heuristic, but depends only on the contacts, the search and that share.
//
// The filter chooses among the gatherings, and never changes them. Its people may be members or visitors.
// Its window, sizes, duration, isolation and order are those of the cores.
func (sel *Selection) Gatherings(ctx context.Context, o GatheringOptions) iter.Seq2[Gathering, error] {
	return seq.Produce(func(emit func(Gathering) error) error {
		if o.MinObserved < 0 {
			return invalid("the observed time must not be negative")
		}
		search, err := sel.newCoverSearch(ctx)
		if err != nil {
			return err
		}
		selected := seq.Produce(func(emit func(*query.Gathering) error) error {
			return search.gather(ctx, func(g *query.Gathering) error {
				if !sel.filter.MatchesGathering(g, search.ranking) {
					return nil
				}
				if keep, err := observe(search.view, g, o); !keep {
					return err
				}
				return emit(g)
			})
		})
		results := query.Results{Delta: sel.delta, Ranking: sel.state.ranking, Contacts: sel.state.contactsToCount, Limits: sel.state.limits}
		if o.Measure || sel.filter.MinIsolation > 0 || sel.asked.Sort == ByIsolation {
			selected = results.MeasureGatherings(ctx, selected, sel.filter.MinIsolation)
		}
		sorted := results.SortGatherings(ctx, selected, query.Order(sel.asked.Sort))
		return seq.Each(seq.Limit(sorted, sel.asked.Limit), func(g *query.Gathering) error {
			labelled, err := sel.labelledGathering(g, search.ranking, o)
			if err != nil {
				return err
			}
			return emit(labelled)
		})
	})
}

// observe fills in the first and last contacts of a gathering, and reports whether it was observed for long enough.
func observe(view *index.View, g *query.Gathering, o GatheringOptions) (keep bool, err error) {
	ticks := temporal.Interval{From: g.Core.From, To: g.Core.To + view.Delta()}
	if g.Observed, err = view.FirstAndLast(g.Core.Members, g.Core.Members, ticks); err != nil {
		return false, err
	}
	if o.MinObserved > 0 && (g.Observed.Empty() || g.Observed.To-g.Observed.From < o.MinObserved) {
		return false, nil
	}
	if !o.ObserveStays {
		return true, nil
	}
	people := g.People()
	for i, stay := range g.Stays {
		if g.Stays[i].Observed, err = view.FirstAndLast([]temporal.Rank{stay.Person}, people, stay.Ticks); err != nil {
			return false, err
		}
	}
	return true, nil
}

func (sel *Selection) labelledGathering(g *query.Gathering, ranking temporal.Ranking, o GatheringOptions) (Gathering, error) {
	people := g.People()
	labels, err := sel.state.labelsOf(ranking.VerticesOf(people)...)
	if err != nil {
		return Gathering{}, err
	}
	labelled := Gathering{Plex: Plex{Start: g.Core.From, End: g.Core.To + sel.delta}, Observed: spanOf(g.Observed)}
	if o.Measure {
		labelled.Measures = Measures(g.Contacts)
	}
	stays := g.Stays
	for i, person := range people {
		_, isMember := slices.BinarySearch(g.Core.Members, person)
		if isMember {
			labelled.Members = append(labelled.Members, labels[i])
		} else {
			labelled.Visitors = append(labelled.Visitors, labels[i])
		}
		for ; len(stays) > 0 && stays[0].Person == person; stays = stays[1:] {
			stay := Stay{Span: *spanOf(stays[0].Ticks), Vertex: labels[i], IsVisitor: !isMember}
			if o.ObserveStays {
				stay.Observed = spanOf(stays[0].Observed)
			}
			labelled.Stays = append(labelled.Stays, stay)
		}
	}
	return labelled, nil
}

// spanOf returns nil for an empty interval.
func spanOf(ticks temporal.Interval) *Span {
	if ticks.Empty() {
		return nil
	}
	return &Span{ticks.From, ticks.To}
}
