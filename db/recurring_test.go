package db_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/db"
)

// periodsTogether returns the starts of the periods of a length in which some plex holds all the members.
func periodsTogether(plexes []db.Plex, members []string, length int64) []int64 {
	starts := map[int64]bool{}
	for _, p := range plexes {
		if slices.ContainsFunc(members, func(v string) bool { return !slices.Contains(p.Members, v) }) {
			continue
		}
		for t := p.Start; t <= p.End; t++ {
			starts[int64(math.Floor(float64(t)/float64(length)))*length] = true
		}
	}
	return slices.Sorted(maps.Keys(starts))
}

// recurringByDefinition tries every set of the labels.
func recurringByDefinition(plexes []db.Plex, labels []string, o db.RecurringOptions) (rows []db.Recurrence) {
	sets := [][]string{nil}
	for _, v := range labels {
		for _, set := range sets {
			sets = append(sets, append(slices.Clone(set), v))
		}
	}
	for _, set := range sets {
		starts := periodsTogether(plexes, set, o.By.Length)
		canJoin := func(v string) bool {
			return !slices.Contains(set, v) && len(periodsTogether(plexes, append([]string{v}, set...), o.By.Length)) >= o.MinPeriods
		}
		if len(set) < cmp.Or(o.MinMembers, 3) || len(starts) < o.MinPeriods || slices.ContainsFunc(labels, canJoin) {
			continue
		}
		row := db.Recurrence{Members: set, Periods: int64(len(starts)), First: starts[0], Last: starts[len(starts)-1]}
		if !o.Long {
			starts = []int64{0}
		}
		for _, row.Period = range starts {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b db.Recurrence) int {
		return cmp.Or(cmp.Compare(b.Periods, a.Periods), cmp.Compare(len(b.Members), len(a.Members)), slices.Compare(a.Members, b.Members))
	})
	return rows
}

func TestRecurringFollowsItsDefinition(t *testing.T) {
	eachSeed(t, 200, func(t *testing.T, r *rand.Rand) {
		contacts := randomContacts(r)
		d, f := createTiny(t, r, contacts...), randomWindow(r, contacts)
		p := db.Params{Delta: r.Int64N(4), K: 1 + r.IntN(2), MinSize: 2 + r.IntN(3), Pad: r.IntN(2) == 0}
		f.Distinct = r.IntN(4) == 0
		plexes := must(collect(d.Search(ctx, p, f)))
		if r.IntN(8) == 0 {
			d.SetMemory(1 << 13) // which sends the plexes and the sets to disk
		}
		o := db.RecurringOptions{By: db.Period{Length: 1 + r.Int64N(5)}, MinPeriods: 1 + r.IntN(5), MinMembers: r.IntN(4), Long: r.IntN(2) == 0}
		want := recurringByDefinition(plexes, must(collect(d.Labels(ctx))), o)
		equal(t, fmt.Sprint(p, o), must(collect(selected(t, d, p, f).Recurring(ctx, o))), want)
	})
}

func TestRecurringSetsOfTheHospitalWard(t *testing.T) {
	d := create(t, datasetContacts(t, "hospital-ward")...)
	o := db.RecurringOptions{By: db.Period{Length: 86400}, MinPeriods: 3, MinMembers: 4}
	sets := must(collect(selected(t, d, db.Params{Delta: 300, K: 2}, db.Filter{}).Recurring(ctx, o)))
	equal(t, "sets", len(sets), 12)
	equal(t, "a known one", slices.ContainsFunc(sets, func(r db.Recurrence) bool { return fmt.Sprint(r.Members) == "[1115 1210 1295 1658]" }), true)
}

func TestRecurringSaysWhyItHasNoAnswer(t *testing.T) {
	d, warnings := withWarnings(t, figure1...)
	p := db.Params{K: 1, MinSize: 2}
	recurring := func(o db.RecurringOptions) error {
		o.By.Length = 2
		_, err := collect(selected(t, d, p, db.Filter{}).Recurring(ctx, o))
		return err
	}
	wantError(t, "no minimum", recurring(db.RecurringOptions{}), db.ErrInvalid)
	check(t, recurring(db.RecurringOptions{MinPeriods: 2}))
	equal(t, "warnings", warnings.String(), "no 3 people are together in 2 periods; the selected plexes of that size overlap 1 in all\n")
	must(d.Enumerate(ctx, p)) // so that no search meets the limit first
	d.SetMaxPlexes(2)
	wantError(t, "three pairs", recurring(db.RecurringOptions{MinPeriods: 2, MinMembers: 2}), db.ErrTooManyPlexes)
}
