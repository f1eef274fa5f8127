package db_test

import (
	"math/rand/v2"
	"os"
	"reflect"
	"testing"

	"github.com/tplexdb/tplex/db"
)

func selected(t *testing.T, d *db.DB, origin db.Origin, f db.Filter) *db.Selection {
	t.Helper()
	sel, err := d.Select(ctx, origin, f)
	check(t, err)
	t.Cleanup(func() { check(t, sel.Close()) })
	return sel
}

// The stored answers are compared with the definition in query_test.go.
func TestASearchedSelectionAnswersAsAStoredOne(t *testing.T) {
	eachSeed(t, 40, func(t *testing.T, r *rand.Rand) {
		s := newStudy(t, r)
		unstored := createTiny(t, r, s.contacts...)
		check(t, unstored.Annotate(ctx, db.Attributes{"colour": s.colours}))
		for range 4 {
			f := s.randomFilter(r)
			stored, searched := selected(t, s.DB, db.Selector{}, f), selected(t, unstored, s.params, f)
			equal(t, "params", searched.Params(), stored.Params())
			equal(t, "companions", must(collect(searched.Companions(ctx))), must(collect(stored.Companions(ctx))))
			equal(t, "missing", must(collect(searched.Missing(ctx))), must(collect(stored.Missing(ctx))))
			equal(t, "stats", must(searched.Stats(ctx, 5)), must(stored.Stats(ctx, 5)))
		}
	})
}

func TestASelectorFallsBackOnASearchOnlyWithADelta(t *testing.T) {
	d := create(t, figure1...)
	stored := db.Params{Delta: 1, K: 1, MinSize: 3}
	must(d.Enumerate(ctx, stored))
	wantSearch := func(what string, which db.Selector, f db.Filter, want db.Params, contacts []db.Contact) {
		t.Helper()
		sel := selected(t, d, which.OrSearch(), f)
		equal(t, what, sel.Params(), want)
		equal(t, what, must(collect(sel.Plexes(ctx))), bruteForce(contacts, want))
	}
	wantRefusal := func(what string, which db.Selector, f db.Filter, want error) {
		t.Helper()
		_, err := d.Select(ctx, which.OrSearch(), f)
		wantError(t, what, err, want)
	}
	one, two, small := db.Selector{Delta: new(int64(1))}, db.Selector{Delta: new(int64(2))}, db.Filter{MinSize: 2}
	wantSearch("the only set", db.Selector{}, db.Filter{}, stored, figure1)
	wantSearch("another Δ", two, small, db.Params{Delta: 2, K: 2, MinSize: 2}, figure1)
	wantSearch("below the floor", one, small, db.Params{Delta: 1, K: 1, MinSize: 2}, figure1)
	wantRefusal("below the floor without a Δ", db.Selector{}, small, db.ErrBelowFloor)
	wantRefusal("another k without a Δ", db.Selector{K: 3}, db.Filter{}, db.ErrNoResultSet)

	late := db.Contact{Time: 4, U: "a", V: "b"}
	must(d.Ingest(ctx, db.Contacts(late), db.IngestOptions{NoRefresh: true}))
	wantSearch("a stale set", one, db.Filter{}, stored, append([]db.Contact{late}, figure1...))
	wantRefusal("a stale set without a Δ", db.Selector{}, db.Filter{}, db.ErrNotCurrent)
	must(d.Enumerate(ctx, db.Params{Delta: 1, K: 2}))
	wantRefusal("two sets", one, db.Filter{}, db.ErrAmbiguous)

	static := []db.Contact{{U: "a", V: "b"}, {U: "b", V: "c"}, {U: "a", V: "c"}}
	d = create(t, static...)
	wantSearch("a static graph", db.Selector{K: 1}, db.Filter{}, db.Params{K: 1, MinSize: 3}, static)
}

func TestASelectionKeepsItsStateUntilItIsClosed(t *testing.T) {
	searches := 0
	d := openAt(t, newPath(t), db.Options{Create: true, Workers: 1, Progress: func(p db.Progress) {
		if p.Stage == "searching" {
			searches++
		}
	}})
	ingest(t, d, figure1...)
	p := db.Params{Delta: 1, K: 2, MinSize: 3}
	sel, contacts := selected(t, d, p, db.Filter{}), selected(t, d, nil, db.Filter{})
	equal(t, "searches before any question", searches, 0)
	must(d.Delete(ctx, db.Deletion{Vertices: []string{"a"}}))
	equal(t, "plexes", must(collect(sel.Plexes(ctx))), bruteForce(figure1, p))
	equal(t, "searched", searches > 0, true)
	equal(t, "contacts", contactSet(must(collect(contacts.Snapshot().Export(ctx, nil, nil)))), contactSet(figure1))
	_, err := contacts.Count(ctx)
	wantError(t, "plexes without a search", err, db.ErrInvalid)

	check(t, sel.Close())
	for method, err := range callEach(ctx, t, reflect.ValueOf(sel), reflect.Zero) {
		if method != "Evidence" { // it refuses the empty id first
			wantError(t, method, err, db.ErrClosed)
		}
	}
}

func TestATemporaryDatabaseLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	d := must(db.OpenTemporary(db.Options{TempDir: dir}))
	ingest(t, d, figure1[:3]...)
	ingest(t, d, figure1[3:]...)
	equal(t, "contacts", contactSet(must(collect(d.Export(ctx, nil, nil)))), contactSet(figure1))
	check(t, d.Close())
	_, err := db.OpenTemporary(db.Options{TempDir: dir, ReadOnly: true})
	wantError(t, "read-only", err, db.ErrInvalid)
	equal(t, "files left", len(must(os.ReadDir(dir))), 0)
}
