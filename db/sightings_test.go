package db_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
)

func sourceOf(batches ...db.Batch) db.Source {
	return func(yield func(db.Batch, error) bool) {
		for _, b := range batches {
			if !yield(b, nil) {
				return
			}
		}
	}
}

var withinFive = db.Pairing{Distance: 5}

func sight(tb testing.TB, d *db.DB, sightings ...db.Sighting) db.Report {
	tb.Helper()
	report, err := d.Ingest(ctx, sourceOf(db.Batch{Sightings: sightings, Pairing: withinFive}), db.IngestOptions{})
	check(tb, err)
	return report
}

// randomSightings are at a few places, or at whole coordinates, so that many are exactly five apart.
func randomSightings(r *rand.Rand) []db.Sighting {
	all := make([]db.Sighting, 1+r.IntN(120))
	longest, positions, side := 1+r.Int64N(3)*r.Int64N(9), r.IntN(3), 1+r.IntN(40)
	for i := range all {
		s := db.Sighting{Time: r.Int64N(30) - 10, Duration: r.Int64N(longest), Vertex: fmt.Sprint("v", r.IntN(9))}
		if r.IntN(2) < positions {
			s.X, s.Y = float64(r.IntN(side)-9), float64(r.IntN(side)-9)
		} else {
			s.Place = fmt.Sprint("p", r.IntN(side/4+1))
		}
		all[i] = s
	}
	return all
}

// everyPairOf compares every two sightings.
func everyPairOf(sightings []db.Sighting) (contacts []db.Contact) {
	for _, a := range sightings {
		for _, b := range sightings {
			from, to := max(a.Time, b.Time), min(a.Time+a.Duration, b.Time+b.Duration)
			if a.Vertex < b.Vertex && from <= to && a.Place == b.Place && (a.X-b.X)*(a.X-b.X)+(a.Y-b.Y)*(a.Y-b.Y) <= 25 {
				contacts = append(contacts, db.Contact{Time: from, Duration: to - from, U: a.Vertex, V: b.Vertex})
			}
		}
	}
	return contacts
}

func setOf[T comparable](items []T) map[T]bool {
	set := map[T]bool{}
	for _, item := range items {
		set[item] = true
	}
	return set
}

func checkSightings(t *testing.T, d *db.DB, want []db.Sighting) {
	t.Helper()
	equal(t, "contacts", contactSet(must(collect(d.Export(ctx, nil, nil)))), contactSet(everyPairOf(want)))
	equal(t, "sightings", setOf(must(collect(d.Sightings(ctx, nil, nil)))), setOf(want))
	sighted := map[string]bool{}
	for _, s := range want {
		sighted[s.Vertex] = true
	}
	equal(t, "those with sightings", must(d.Info(ctx)).Sighted, int64(len(sighted)))
	checkWhole(t, d)
}

func TestAnySplitOfTheSightingsGivesTheSameContacts(t *testing.T) {
	orders := []func(a, b db.Sighting) int{
		func(_, _ db.Sighting) int { return 0 },
		func(a, b db.Sighting) int { return cmp.Compare(a.Time, b.Time) },
		func(a, b db.Sighting) int { return cmp.Compare(a.Vertex, b.Vertex) },
		func(a, b db.Sighting) int { return cmp.Or(cmp.Compare(b.Place, a.Place), cmp.Compare(a.X, b.X)) },
	}
	eachSeed(t, 150, func(t *testing.T, r *rand.Rand) {
		all, d := randomSightings(r), createTiny(t, r)
		if r.IntN(4) == 0 {
			d.SetMemory(600 << 10)
		}
		slices.SortStableFunc(all, orders[r.IntN(len(orders))])
		added := int64(0)
		for done := 0; done < len(all); {
			again := max(0, done-r.IntN(3))
			done = min(len(all), done+1+r.IntN(len(all)))
			added += sight(t, d, all[again:done]...).Sightings
		}
		checkSightings(t, d, all)
		info := must(d.Info(ctx))
		equal(t, "added and kept", []int64{added, info.Sightings}, []int64{int64(len(setOf(all))), int64(len(setOf(all)))})
		equal(t, "durations", info.Durations, slices.ContainsFunc(everyPairOf(all), func(c db.Contact) bool { return c.Duration > 0 }))
	})
}

func TestADeletionLeavesWhatTheOtherSightingsWouldGive(t *testing.T) {
	eachSeed(t, 80, func(t *testing.T, r *rand.Rand) {
		d := createTiny(t, r)
		var kept []db.Sighting
		for range 3 {
			more := randomSightings(r)
			sight(t, d, more...)
			kept = append(kept, more...)
			what, before := db.Deletion{Vertices: []string{more[0].Vertex}}, int64(db.MaxTime)
			if kind := r.IntN(3); kind > 0 {
				before = r.Int64N(40) - 10
				what = db.Deletion{Vertices: what.Vertices[:kind-1], Before: &before}
			}
			for i, s := range kept {
				if s.Time < before && (len(what.Vertices) == 0 || s.Vertex == what.Vertices[0]) {
					kept[i].Time, kept[i].Duration = before, s.Time+s.Duration-before
				}
			}
			kept = slices.DeleteFunc(kept, func(s db.Sighting) bool { return s.Duration < 0 })
			preview := must(d.Delete(ctx, db.Deletion{Vertices: what.Vertices, Before: what.Before, DryRun: true}))
			equal(t, "the preview", preview.Sightings, must(d.Delete(ctx, what)).Sightings)
			checkSightings(t, d, kept)
		}
	})
}

func TestDeleteAndCompactLeaveNoTraceOfWhereSomeoneWas(t *testing.T) {
	const x = 715851.44751505
	path := fileWith(t, emptyDatabase())
	d := openAt(t, path, db.Options{})
	sight(t, d, db.Sighting{Vertex: "Aurelia", Place: "Clinic"}, db.Sighting{Vertex: "bo", Place: "hall"},
		db.Sighting{Vertex: "Aurelia", X: x}, db.Sighting{Vertex: "bo", X: 715850})
	sight(t, d, db.Sighting{Vertex: "Aurelia", Place: "hall"}, db.Sighting{Vertex: "Hermit", Place: "cave"})
	check(t, d.Annotate(ctx, db.Attributes{"role": {"Aurelia": "patient", "Hermit": "recluse", "bo": "nurse"}}))
	var coordinate [8]byte
	for i := range coordinate {
		coordinate[i] = byte(math.Float64bits(x) >> (8 * i))
	}
	traces := func() (found int) {
		for _, trace := range []string{"Aurelia", "Clinic", "patient", "Hermit", "cave", "recluse", string(coordinate[:])} {
			if bytes.Contains(must(os.ReadFile(path)), []byte(trace)) {
				found++
			}
		}
		return found
	}
	equal(t, "traces before", traces(), 7)
	equal(t, "removed", must(d.Delete(ctx, db.Deletion{Vertices: []string{"Aurelia", "Hermit"}})).Sightings, 4)
	check(t, d.Compact(ctx))
	equal(t, "traces after", traces(), 0)
	equal(t, "the attributes of one who is now alone", must(d.Attributes(ctx)), db.Attributes{"role": {"bo": "nurse"}})
	must(d.Delete(ctx, db.Deletion{Before: new(int64(1))}))
	equal(t, "attributes at last", must(d.Attributes(ctx)), db.Attributes{})
}

func TestSomeoneSeenAloneIsKnownAndChangesNoResult(t *testing.T) {
	d, p := create(t, figure1...), db.Params{Delta: 1, K: 2, MinSize: 1}
	must(d.Enumerate(ctx, p))
	report := sight(t, d, db.Sighting{Time: -9, Duration: 99, Vertex: "aa", Place: "cave"})
	equal(t, "refreshed", len(report.Refreshed), 0)
	all := bruteForce(figure1, p)
	equal(t, "plexes", storedPlexes(t, d, p), all)
	for _, params := range []db.Params{p, {Delta: 2, K: 2, MinSize: 1}} {
		count := func(f db.Filter) int { return len(must(collect(d.Search(ctx, params, f)))) }
		equal(t, "with", count(db.Filter{Vertices: []string{"aa"}}), 0)
		equal(t, "without", count(db.Filter{Without: []string{"aa"}}), count(db.Filter{}))
		equal(t, "either", count(db.Filter{AnyVertex: []string{"aa", "a"}}), count(db.Filter{Vertices: []string{"a"}}))
	}
	sel := must(d.Select(ctx, db.Params{Delta: 2, K: 1}, db.Filter{}))
	defer sel.Close()
	equal(t, "chains", len(must(collect(sel.Trace(ctx, db.TraceOptions{Vertex: "aa"})))), 0)
	equal(t, "times in groups", len(must(sel.GroupTimes(ctx, "aa"))), 0)
	_, err := collect(d.Search(ctx, p, db.Filter{Vertices: []string{"cave"}}))
	wantError(t, "a place", err, db.ErrUnknownVertex)
}

func TestFaultySightingsAreRefused(t *testing.T) {
	d := create(t)
	sight(t, d, db.Sighting{Vertex: "a"}, db.Sighting{Vertex: "b"}, db.Sighting{Vertex: "a", Place: "p"}, db.Sighting{Vertex: "b", Place: "p"})
	before := must(collect(d.Sightings(ctx, nil, nil)))
	try := func(into *db.DB, s db.Sighting, p db.Pairing) error {
		_, err := into.Ingest(ctx, sourceOf(db.Batch{Sightings: []db.Sighting{s}, Pairing: p}), db.IngestOptions{})
		return err
	}
	c, globe := db.Sighting{Vertex: "c"}, db.Pairing{Distance: 5, Degrees: true}
	for what, err := range map[string]error{
		"another distance":    try(d, c, db.Pairing{Distance: 6}),
		"degrees":             try(d, c, globe),
		"no distance":         try(create(t), c, db.Pairing{}),
		"a negative distance": try(create(t), c, db.Pairing{Distance: -1}),
		"beyond the pole":     try(create(t), db.Sighting{Vertex: "c", Y: 91}, globe),
		"no number":           try(d, db.Sighting{Vertex: "c", X: math.NaN()}, withinFive),
		"no label":            try(d, db.Sighting{Place: "p"}, withinFive),
		"no UTF-8":            try(d, db.Sighting{Vertex: "c", Place: "\xff"}, withinFive),
		"a negative duration": try(d, db.Sighting{Vertex: "c", Duration: -1}, withinFive),
	} {
		wantError(t, what, err, db.ErrInvalid)
	}
	wantError(t, "a crowd around a position", try(d, c, db.Pairing{MaxCrowd: 2}), db.ErrCrowd)
	wantError(t, "a crowd at a place", try(d, db.Sighting{Vertex: "c", Place: "p"}, db.Pairing{MaxCrowd: 2}), db.ErrCrowd)
	equal(t, "what is kept", must(collect(d.Sightings(ctx, nil, nil))), before)
}

func TestSightingsFollowAFinerClock(t *testing.T) {
	d := create(t)
	must(d.Ingest(ctx, sourceOf(
		db.Batch{Sightings: []db.Sighting{{Time: 1, Duration: 1, Vertex: "a", Place: "p"}}},
		db.Batch{Clock: db.Clock{Unit: time.Second, Tick: time.Second / 10}, Sightings: []db.Sighting{{Time: 15, Vertex: "b", Place: "p"}}},
	), db.IngestOptions{}))
	checkSightings(t, d, []db.Sighting{{Time: 10, Duration: 10, Vertex: "a", Place: "p"}, {Time: 15, Vertex: "b", Place: "p"}})
}

// fixtureSightings are the content of format3.tplex. They may never change.
func fixtureSightings() (all []db.Sighting) {
	for t := range int64(60) {
		s := db.Sighting{Time: t/3 - 5, Duration: t % 4, Vertex: []string{"Zoë", "x", "y", "名前", "z"}[t*t%7%5]}
		if t%2 == 0 {
			s.Place = []string{"hall", "Küche"}[t/2%2]
		} else {
			s.X, s.Y = float64(t%9)-2.5, float64(t%5)
		}
		all = append(all, s)
	}
	return append(all, db.Sighting{Vertex: "alone", Place: "cave"})
}

func TestFormat3OpensWhole(t *testing.T) {
	const fixture = "../testdata/format3.tplex"
	if _, err := os.Stat(fixture); errors.Is(err, os.ErrNotExist) && os.Getenv("TPLEX_NEW_FIXTURE") != "" {
		d := openAt(t, fixture, db.Options{Create: true})
		d.Shrink(rand.New(rand.NewPCG(4, 1)))
		sight(t, d, fixtureSightings()[:30]...)
		sight(t, d, fixtureSightings()[30:]...)
		check(t, d.Compact(ctx))
		check(t, d.Close())
	}
	d := openAt(t, copyOfFixture(t, "format3.tplex"), db.Options{})
	info := must(d.Info(ctx))
	equal(t, "format and distance", []float64{float64(info.Format), info.Distance}, []float64{3, 5})
	late := db.Sighting{Vertex: "late", Place: "cave"}
	sight(t, d, late)
	backup := newPath(t)
	check(t, d.Backup(ctx, backup))
	checkSightings(t, openAt(t, backup, db.Options{ReadOnly: true}), append(fixtureSightings(), late))
}

func TestOlderFormatsAreReadAsTheyAreUntilTheyGetSightings(t *testing.T) {
	want := contactSet(append(fixtureContacts(), fixtureLate))
	for format := 1; format <= 2; format++ {
		path := copyOfFixture(t, fmt.Sprintf("format%d.tplex", format))
		content := must(os.ReadFile(path))
		d := openAt(t, path, db.Options{ReadOnly: true})
		equal(t, "the format", must(d.Info(ctx)).Format, format)
		equal(t, "contacts", contactSet(must(collect(d.Export(ctx, nil, nil)))), want)
		equal(t, "sightings", len(must(collect(d.Sightings(ctx, nil, nil)))), 0)
		check(t, d.Close())
		equal(t, "unchanged by reading", bytes.Equal(must(os.ReadFile(path)), content), true)

		d = openAt(t, path, db.Options{})
		sight(t, d, fixtureSightings()...)
		both := contactSet(everyPairOf(fixtureSightings()))
		maps.Copy(both, want)
		equal(t, "the new format", must(d.Info(ctx)).Format, 3)
		equal(t, "all contacts", contactSet(must(collect(d.Export(ctx, nil, nil)))), both)
		equal(t, "attributes", must(d.Attributes(ctx)), fixtureRoles)
	}
}
