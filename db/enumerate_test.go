package db_test

import (
	"context"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/db"
)

// A halting database can interrupt an enumeration half way.
type halting struct {
	*db.DB
	halfWay func()
}

func openHalting(t *testing.T, path string) *halting {
	h := &halting{}
	h.DB = openAt(t, path, db.Options{Create: true, Workers: 1, Progress: func(p db.Progress) {
		if h.halfWay != nil && p.Stage == "searching" && p.Share > 0.5 {
			h.halfWay()
		}
	}})
	return h
}

func (h *halting) enumerateHalf(t *testing.T, p db.Params) {
	t.Helper()
	interruptible, interrupt := context.WithCancel(ctx)
	defer interrupt()
	h.halfWay = interrupt
	_, err := h.Enumerate(interruptible, p)
	h.halfWay = nil
	wantError(t, "an interrupted enumeration", err, context.Canceled)
}

func onlySet(t *testing.T, d *db.DB) db.ResultSet {
	t.Helper()
	sets := must(d.Info(ctx)).ResultSets
	equal(t, "result sets", len(sets), 1)
	return sets[0]
}

var (
	highFloor = db.Params{Delta: 40, K: 2, MinSize: 7}
	lowFloor  = db.Params{Delta: 40, K: 2, MinSize: 5}
)

// withHalfAReplacement returns a database with the set of highFloor, and half of that of lowFloor.
func withHalfAReplacement(t *testing.T, path string) *halting {
	d := openHalting(t, path)
	ingest(t, d.DB, school(1, 40, 3000)...)
	must(d.Enumerate(ctx, highFloor))
	d.enumerateHalf(t, lowFloor)
	return d
}

func TestASetAnswersUntilItsReplacementIsComplete(t *testing.T) {
	t.Parallel()
	path := newPath(t)
	check(t, withHalfAReplacement(t, path).Close())
	d := openAt(t, path, db.Options{})
	set := onlySet(t, d)
	if set.Params != highFloor || set.Stored == 0 || set.Replacement == nil || set.Replacement.Params != lowFloor {
		t.Fatalf("got %+v", set)
	}
	equal(t, "the old plexes", storedPlexes(t, d, highFloor), plexesAfresh(t, d, highFloor))

	// Only a search that goes on from its checkpoint stays under this limit.
	want := plexesAfresh(t, d, lowFloor)
	d.SetMaxPlexes(int64(len(want)) * 3 / 4)
	done := must(d.Enumerate(ctx, lowFloor))
	equal(t, "plexes added", done.Added, int64(len(want))-set.Stored)
	equal(t, "the set", onlySet(t, d), db.ResultSet{Params: lowFloor, Stored: int64(len(want)), State: db.Current})
	equal(t, "the new plexes", storedPlexes(t, d, lowFloor), want)
}

func TestAnUnfinishedSetDoesNotChangeWhatAQueryMeans(t *testing.T) {
	t.Parallel()
	d, padded := openHalting(t, newPath(t)), highFloor
	padded.Pad = true
	ingest(t, d.DB, school(1, 40, 3000)...)
	stored := must(d.Enumerate(ctx, padded)).Stored
	d.enumerateHalf(t, lowFloor)
	d.enumerateHalf(t, db.Params{Delta: 30, K: 2})
	for _, selector := range []db.Selector{{}, {K: 2}, {Delta: &padded.Delta}} {
		count, err := d.Count(ctx, selector, db.Filter{})
		check(t, err)
		equal(t, "plexes", count, stored)
	}
	_, err := d.Count(ctx, lowFloor.Selector(), db.Filter{})
	wantError(t, "asking for the unfinished set", err, db.ErrNotCurrent)
	_, err = d.Drop(ctx, db.Selector{})
	wantError(t, "dropping, which must not guess", err, db.ErrAmbiguous)
}

func TestAHopelessSearchLeavesWhatWasThere(t *testing.T) {
	t.Parallel()
	d := withHalfAReplacement(t, newPath(t))
	before := onlySet(t, d.DB)
	d.SetMaxPlexes(1)
	for _, minSize := range []int{lowFloor.MinSize, lowFloor.MinSize - 1} {
		_, err := d.Enumerate(ctx, db.Params{Delta: 40, K: 2, MinSize: minSize})
		wantError(t, "a hopeless search", err, db.ErrTooManyPlexes)
		equal(t, "the set and its replacement", onlySet(t, d.DB), before)
	}

	equal(t, "what was given up", must(d.DropUnfinished(ctx, db.Selector{})), *before.Replacement)
	_, err := d.DropUnfinished(ctx, db.Selector{})
	wantError(t, "giving up nothing", err, db.ErrInvalid)

	d.SetMaxPlexes(before.Replacement.Stored)
	d.CheckpointOften()
	_, err = d.Enumerate(ctx, lowFloor)
	wantError(t, "a hopeless search with checkpoints", err, db.ErrTooManyPlexes)
	before.Replacement = nil
	equal(t, "the set", onlySet(t, d.DB), before)
}

func TestDroppingASetDropsItsReplacement(t *testing.T) {
	t.Parallel()
	d := withHalfAReplacement(t, newPath(t))
	must(d.Drop(ctx, db.Selector{}))
	equal(t, "sets that a refresh finds", must(d.Refresh(ctx)), nil)
}

func TestAFloorNeverRises(t *testing.T) {
	d, p := create(t, figure1[1:]...), db.Params{Delta: 1, K: 2, MinSize: 1, MinDuration: 2}
	must(d.Enumerate(ctx, p))
	must(d.Ingest(ctx, db.Contacts(figure1[0]), db.IngestOptions{NoRefresh: true}))
	for _, higher := range []db.Params{
		{Delta: 1, K: 2, MinSize: 7, MinDuration: 4}, // on a stale set
		{Delta: 1, K: 2, MinSize: 7, MinDuration: 4, BronKerbosch: &db.BronKerbosch{}},
	} {
		equal(t, "parameters", must(d.Enumerate(ctx, higher)).Params, p)
		equal(t, "plexes", storedPlexes(t, d, p), bruteForce(figure1, p))
	}
	p.MinDuration = 0
	equal(t, "with one minimum higher and one lower", must(d.Enumerate(ctx, db.Params{Delta: 1, K: 2, MinSize: 7})).Params, p)
}

func TestASetThatFailsToRefreshDoesNotHoldUpTheOthers(t *testing.T) {
	large, small := db.Params{Delta: 40, K: 2}, db.Params{Delta: 2, K: 1}
	d := create(t, figure1...)
	must(d.Enumerate(ctx, large))
	must(d.Enumerate(ctx, small))
	d.SetMaxPlexes(100)
	report, err := d.Ingest(ctx, db.Contacts(school(1, 16, 400)...), db.IngestOptions{})
	wantError(t, "the ingest", err, db.ErrTooManyPlexes)
	if !report.Committed || len(report.Refreshed) != 1 || !strings.Contains(err.Error(), "Δ = 40 and k = 2") {
		t.Errorf("got %+v, %v", report, err)
	}
	equal(t, "the first set", must(d.Info(ctx)).ResultSets[0].State, db.Stale)
	equal(t, "the second set", storedPlexes(t, d, small), plexesAfresh(t, d, small))
}
