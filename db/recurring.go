package db

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/tplexdb/tplex/internal/itemset"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
	"github.com/tplexdb/tplex/query"
)

// RecurringOptions say how often, and how many, people must be together.
type RecurringOptions struct {
	By         Period
	MinPeriods int
	MinMembers int  // 0 means 3
	Long       bool // yield each set once for each of its periods
}

// A Recurrence is a set of people who are together in several periods. A period is named by its first tick.
type Recurrence struct {
	Members     []string // in byte order
	Periods     int64
	First, Last int64
	Period      int64 // if [RecurringOptions.Long] asks for each
}

// Recurring lists the sets that are together in enough periods, and that nobody can join without their falling below that.
// A set is together in a period if some selected plex holds all of it and overlaps the period.
// Those with the most periods come first, and then the largest. [Options.MaxPlexes] bounds the sets too.
func (sel *Selection) Recurring(ctx context.Context, o RecurringOptions) iter.Seq2[Recurrence, error] {
	return seq.Produce(func(emit func(Recurrence) error) error {
		if err := sel.ready(ctx); err != nil {
			return err
		}
		if o.MinPeriods < 1 || o.MinMembers < 0 {
			return invalid("the least numbers of periods and of members must be positive")
		}
		o.MinMembers = cmp.Or(o.MinMembers, 3)
		periods, err := sel.state.info().Periods(o.By, Span{sel.frames.From, sel.frames.To + sel.delta})
		if err != nil {
			return err
		}
		sets := spill.New(ctx, sel.state.limits.SortBudget(), &recurringSets)
		defer sets.Close()
		if err := sel.findRecurring(ctx, o, periods, sets.Add); err != nil {
			return err
		}
		return seq.Each(spill.Sorted(sets), func(set itemset.Set) error { return sel.emitRecurrence(set, periods, o.Long, emit) })
	})
}

func (sel *Selection) findRecurring(ctx context.Context, o RecurringOptions, periods Periods, found func(itemset.Set) error) error {
	s := sel.state
	space := spill.NewSpace(s.limits.GraphBytes(), s.limits.TempDir)
	defer space.Close()
	groups := itemset.NewGroups(space, int(s.Index.Vertices))
	var busy temporal.IntervalSet
	err := sel.eachInPeriods(ctx, o.MinMembers, periods, func(p temporal.Plex[temporal.Rank]) error {
		busy.Add(p.Interval)
		return groups.Add(p.Members, p.Interval)
	})
	if err != nil {
		return err
	}
	sets, most := int64(0), cmp.Or(s.maxPlexes, defaultMaxPlexes)
	progress := func(share float64) { s.progress(Progress{Stage: "comparing periods", Share: share}) }
	err = groups.Maximal(ctx, o.MinMembers, int64(o.MinPeriods), progress, func(set itemset.Set) error {
		if sets++; most > 0 && sets > most {
			return fmt.Errorf("%w: more than %d sets recur; ask for more periods or more members", ErrTooManyPlexes, most)
		}
		return found(set)
	})
	if err == nil && sets == 0 {
		s.warn(fmt.Sprintf("no %d people are together in %d periods; the selected plexes of that size overlap %d in all", o.MinMembers, o.MinPeriods, countOf(busy)))
	}
	return err
}

// eachInPeriods passes on the selected plexes of at least minSize, with periods for their frames, in order and without repeats.
func (sel *Selection) eachInPeriods(ctx context.Context, minSize int, periods Periods, use func(temporal.Plex[temporal.Rank]) error) error {
	results, err := sel.results(ctx, searchOptions{})
	if err != nil {
		return err
	}
	ranking, err := sel.state.ranking()
	if err != nil {
		return err
	}
	f := sel.filter
	if !f.Distinct { // where a small plex may hide a larger one
		f.MinSize = max(f.MinSize, minSize)
	}
	sorter := spill.NewKeys(ctx, sel.state.limits.Part(2).SortBudget())
	defer sorter.Close()
	var key []byte
	err = seq.Each(results.Plexes(ctx, f, query.ByStart, 0), func(p temporal.Plex[temporal.Vertex]) error {
		if len(p.Members) < minSize {
			return nil
		}
		overlapped := temporal.Interval{From: periods.Number(p.From), To: periods.Number(p.To + sel.delta)}
		key = temporal.AppendKey(key[:0], temporal.Plex[temporal.Rank]{Interval: overlapped, Members: ranking.RanksOf(p.Members)})
		return sorter.Add(key)
	})
	if err != nil {
		return err
	}
	var arena temporal.Arena[temporal.Rank]
	var before []byte
	return seq.Each(spill.SortedKeys(sorter), func(key []byte) error {
		if bytes.Equal(key, before) {
			return nil
		}
		before = append(before[:0], key...)
		return use(arena.Plex(key))
	})
}

func (sel *Selection) emitRecurrence(set itemset.Set, periods Periods, long bool, emit func(Recurrence) error) error {
	ranking, err := sel.state.ranking()
	if err != nil {
		return err
	}
	all := set.Periods.Hull()
	r := Recurrence{Periods: countOf(set.Periods), First: periods.Span(all.From).Start, Last: periods.Span(all.To).Start}
	if r.Members, err = sel.state.labelsOf(ranking.VerticesOf(set.Members)...); err != nil {
		return err
	}
	if !long {
		return emit(r)
	}
	for _, run := range set.Periods {
		for number := run.From; number <= run.To; number++ {
			r.Period = periods.Span(number).Start
			if err := emit(r); err != nil {
				return err
			}
		}
	}
	return nil
}

func countOf(s temporal.IntervalSet) int64 {
	return s.LenWithin(temporal.Interval{From: -temporal.Never, To: temporal.Never})
}

var recurringSets = spill.Codec[itemset.Set]{
	Compare: func(a, b itemset.Set) int {
		return cmp.Or(cmp.Compare(countOf(b.Periods), countOf(a.Periods)), cmp.Compare(len(b.Members), len(a.Members)), slices.Compare(a.Members, b.Members))
	},
	Size: func(s itemset.Set) int { return 48 + 4*cap(s.Members) + 16*cap(s.Periods) },
	Write: func(b *wire.Buffer, _, s itemset.Set) {
		b.Count(len(s.Members))
		for _, v := range s.Members {
			b.Uint(uint64(v))
		}
		b.Count(len(s.Periods))
		for _, run := range s.Periods {
			b.Int(run.From)
			b.Int(run.To)
		}
	},
	Read: func(r *wire.Reader, _ itemset.Set) (s itemset.Set) {
		for range r.Count() {
			s.Members = append(s.Members, temporal.Rank(r.Uint()))
		}
		for range r.Count() {
			s.Periods = append(s.Periods, temporal.Interval{From: r.Int(), To: r.Int()})
		}
		return s
	},
}
