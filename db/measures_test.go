package db_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/db"
)

// measuresByDefinition goes through contacts of single ticks, in order of time.
func measuresByDefinition(contacts []db.Contact, p db.Plex) (m db.Measures) {
	for _, c := range contacts {
		u, v := slices.Contains(p.Members, c.U), slices.Contains(p.Members, c.V)
		switch {
		case c.Time < p.Start || c.Time > p.End:
		case u != v:
			m.Outside++
		case u && v:
			if m.Inside++; m.Inside == 1 {
				m.FirstContact = c.Time
			}
			m.LastContact = c.Time
		}
	}
	return m
}

func isolationOf(m db.Measures) float64 { return float64(m.Inside) / float64(m.Inside+m.Outside) }

func TestMeasuresFollowTheirDefinition(t *testing.T) {
	eachSeed(t, 120, func(t *testing.T, r *rand.Rand) {
		contacts, p := randomContacts(r), randomParams(r)
		d, ticks := createTiny(t, r, contacts...), eachTick(contacts)
		if r.IntN(2) == 0 {
			must(d.Enumerate(ctx, p))
		}
		f := randomWindow(r, contacts)
		plexes := slices.DeleteFunc(bruteForce(contacts, p), func(p db.Plex) bool { return !inWindow(p, f) })
		f.MinIsolation = []float64{0, 0, 0.25, 0.5, 0.6, 1}[r.IntN(6)]
		plexes = slices.DeleteFunc(plexes, func(p db.Plex) bool { return isolationOf(measuresByDefinition(ticks, p)) < f.MinIsolation })
		if f.Distinct = r.IntN(3) == 0; f.Distinct {
			plexes = distinctByTicks(plexes, db.DefaultMaxOverlap)
		}
		equal(t, "the count", must(selected(t, d, p, f).Count(ctx)), int64(len(plexes)))
		equal(t, "the count of stats", must(selected(t, d, p, f).Stats(ctx, 0)).Plexes, int64(len(plexes)))

		f.Sort, f.Limit = []db.Order{db.ByStart, db.BySize, db.ByIsolation}[r.IntN(3)], r.Int64N(2)*r.Int64N(5)
		slices.SortStableFunc(plexes, func(a, b db.Plex) int {
			return map[db.Order]int{
				db.BySize:      cmp.Compare(len(b.Members), len(a.Members)),
				db.ByIsolation: cmp.Compare(isolationOf(measuresByDefinition(ticks, b)), isolationOf(measuresByDefinition(ticks, a))),
			}[f.Sort]
		})
		var listed []db.Plex
		var measured []db.MeasuredPlex
		for _, p := range plexes[:min(int64(len(plexes)), cmp.Or(f.Limit, math.MaxInt64))] {
			listed = append(listed, p)
			measured = append(measured, db.MeasuredPlex{Plex: p, Measures: measuresByDefinition(ticks, p)})
		}
		equal(t, fmt.Sprint("the list of ", p, f), must(collect(selected(t, d, p, f).Plexes(ctx))), listed)
		equal(t, fmt.Sprint("the measures of ", p, f), must(collect(selected(t, d, p, f).Measured(ctx))), measured)
	})
}

func TestMeasuresOfManyBatchesInLittleMemory(t *testing.T) {
	contacts := school(1, 40, 300)
	d, ticks, p := create(t, contacts...), eachTick(contacts), db.Params{Delta: 20, K: 1}
	must(d.Enumerate(ctx, p))
	d.SetMemory(1 << 19)
	measured := must(collect(selected(t, d, p, db.Filter{Sort: db.ByDuration}).Measured(ctx)))
	for i, p := range must(collect(selected(t, d, p, db.Filter{Sort: db.ByDuration}).Plexes(ctx))) {
		equal(t, "a plex", measured[i], db.MeasuredPlex{Plex: p, Measures: measuresByDefinition(ticks, p)})
	}
	equal(t, "enough for several batches", len(measured) > 500, true)
}

func TestMeasuresRefuseWhatTheyCannotAnswer(t *testing.T) {
	endless := func(u, v string) db.Contact { return db.Contact{Duration: db.MaxTime, U: u, V: v} }
	d := create(t, endless("a", "b"), endless("a", "c"), endless("b", "c"))
	_, err := collect(selected(t, d, db.Params{K: 1}, db.Filter{}).Measured(ctx))
	wantError(t, "an overflow", err, db.ErrInvalid)
	for _, share := range []float64{-0.1, 1.1, math.NaN()} {
		_, err := d.Select(ctx, db.Params{K: 1}, db.Filter{MinIsolation: share})
		wantError(t, "no share", err, db.ErrInvalid)
	}
}

func TestGatheringsAreMeasuredByTheirCores(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, r *rand.Rand) {
		contacts, p := randomContacts(r), randomParams(r)
		d := createTiny(t, r, contacts...)
		f := db.Filter{MinIsolation: []float64{0, 0.5, 0.75}[r.IntN(3)], Sort: []db.Order{db.ByStart, db.ByIsolation}[r.IntN(2)]}
		var want []db.Gathering
		for _, g := range must(collect(selected(t, d, p, db.Filter{}).Gatherings(ctx, db.GatheringOptions{}))) {
			if g.Measures = measuresByDefinition(eachTick(contacts), g.Plex); isolationOf(g.Measures) >= f.MinIsolation {
				want = append(want, g)
			}
		}
		if f.Sort == db.ByIsolation {
			slices.SortStableFunc(want, func(a, b db.Gathering) int { return cmp.Compare(isolationOf(b.Measures), isolationOf(a.Measures)) })
		}
		equal(t, "measured", must(collect(selected(t, d, p, f).Gatherings(ctx, db.GatheringOptions{Measure: true}))), want)
		for i := range want {
			want[i].Measures = db.Measures{}
		}
		equal(t, "only chosen", must(collect(selected(t, d, p, f).Gatherings(ctx, db.GatheringOptions{}))), want)
	})
}
