package db_test

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
)

func partPaths(tb testing.TB, parts int) (paths []string) {
	folder := tb.TempDir()
	for i := range parts {
		paths = append(paths, filepath.Join(folder, fmt.Sprint(i+1, ".part")))
	}
	return paths
}

// writeParts searches all parts, and returns their files.
func writeParts(tb testing.TB, d *db.DB, p db.Params, parts int) []string {
	tb.Helper()
	paths := partPaths(tb, parts)
	for i, path := range paths {
		_, err := d.EnumeratePart(ctx, p, db.Part{Index: i + 1, Of: parts}, path)
		check(tb, err)
	}
	return paths
}

// rebuilt returns another database of the same contacts. They come in another order and in two ingests, with a visitor who is deleted again.
func rebuilt(t *testing.T, r *rand.Rand, contacts []db.Contact) *db.DB {
	contacts = slices.Clone(contacts)
	r.Shuffle(len(contacts), func(i, j int) { contacts[i], contacts[j] = contacts[j], contacts[i] })
	half := len(contacts) / 2
	d := createTiny(t, r, db.Contact{Time: 3, U: "visitor", V: "guide"})
	ingest(t, d, contacts[:half]...)
	ingest(t, d, contacts[half:]...)
	must(d.Delete(ctx, db.Deletion{Vertices: []string{"visitor"}}))
	return d
}

func sameFiles(t *testing.T, got, want []string) {
	t.Helper()
	for i := range want {
		equal(t, want[i], must(os.ReadFile(got[i])), must(os.ReadFile(want[i])))
	}
}

func TestMergedPartsEqualTheDefinitionAndAreRefreshed(t *testing.T) {
	eachSeed(t, 40, func(t *testing.T, r *rand.Rand) {
		contacts, p, parts := randomContacts(r), randomParams(r), 1+r.IntN(4)
		d := createTiny(t, r, contacts...)
		paths := writeParts(t, rebuilt(t, r, contacts), p, parts)
		sameFiles(t, paths, writeParts(t, d, p, parts))

		want, counted := bruteForce(contacts, p), int64(0)
		for i := range parts {
			counted += must(d.CountPart(ctx, p, db.Part{Index: i + 1, Of: parts}))
		}
		equal(t, "the sum of the counts", counted, int64(len(want)))

		if r.IntN(2) == 0 { // then the parts replace a set
			higher := p
			higher.MinSize++
			must(d.Enumerate(ctx, higher))
		}
		r.Shuffle(parts, func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
		merged := must(d.Merge(ctx, paths))
		equal(t, "merged", storedPlexes(t, d, p), want)
		equal(t, "result sets", must(d.Info(ctx)).ResultSets, []db.ResultSet{merged.ResultSet})
		equal(t, "the set", merged.ResultSet, must(create(t, contacts...).Enumerate(ctx, p)).ResultSet)

		more := randomContacts(r)
		ingest(t, d, more...)
		equal(t, "refreshed", storedPlexes(t, d, p), bruteForce(append(contacts, more...), p))
	})
}

func TestPartsDoNotDependOnWorkersMemoryOrLayout(t *testing.T) {
	eachSeed(t, 2, func(t *testing.T, r *rand.Rand) {
		contacts, p := school(r.Uint64(), 32, 200), db.Params{Delta: 40, K: 1 + r.IntN(2), MinSize: 5}
		d, other := create(t, contacts...), rebuilt(t, r, contacts)
		other.SetMemory(1 << 20)
		paths := writeParts(t, d, p, 3)
		sameFiles(t, writeParts(t, other, p, 3), paths)
		if must(other.Merge(ctx, paths)).Stored < 100 {
			t.Fatal("the school has too few plexes to tell")
		}
		equal(t, "plexes", storedPlexes(t, other, p), must(collect(d.Search(ctx, p, db.Filter{}))))
	})
}

func TestMergeRefusesWrongPartsByNameAndChangesNothing(t *testing.T) {
	t.Parallel()
	contacts, p := school(1, 16, 60), db.Params{Delta: 20, K: 2}
	path := fileWith(t, emptyDatabase())
	d := openAt(t, path, db.Options{})
	ingest(t, d, contacts...)
	good := writeParts(t, d, p, 3)
	second := must(os.ReadFile(good[1]))
	flipped := slices.Clone(second)
	flipped[len(flipped)/2] ^= 1

	ofContacts := func(change func(*db.Contact)) string {
		changed := slices.Clone(contacts)
		for i := range changed {
			change(&changed[i])
		}
		return writeParts(t, create(t, changed...), p, 3)[1]
	}
	otherClock := create(t)
	must(otherClock.Ingest(ctx, func(yield func(db.Batch, error) bool) {
		yield(db.Batch{Contacts: contacts, Clock: db.Clock{Unit: time.Minute, Tick: time.Minute}}, nil)
	}, db.IngestOptions{}))

	before := must(os.ReadFile(path))
	for _, c := range []struct{ file, says string }{
		{good[0], "part 1/3 is repeated"},
		{fileWith(t, flipped), "damaged"},
		{fileWith(t, second[:len(second)-1]), "damaged or cut short"},
		{fileWith(t, nil), "damaged or cut short"},
		{path, "not a part file"},
		{t.TempDir(), "not a part file"},
		{newPath(t), ""},
		{writeParts(t, d, p, 4)[1], "4 parts"},
		{writeParts(t, d, db.Params{Delta: 21, K: 2}, 3)[1], "Δ = 21"},
		{writeParts(t, d, db.Params{Delta: 20, K: 2, MinDuration: 25}, 3)[1], "minimum duration 25"},
		{ofContacts(func(c *db.Contact) { c.Time += min(c.Time%30, 1) - min(c.Time%59, 1) }), "other contacts"},
		{ofContacts(func(c *db.Contact) { c.U, c.V = "q"+c.U, "q"+c.V }), "other contacts"},
		{writeParts(t, otherClock, p, 3)[1], "other contacts"},
	} {
		paths := []string{good[0], c.file, good[2]}
		_, err := d.Merge(ctx, paths)
		wantError(t, c.says, err, db.ErrBadParts)
		for _, words := range []string{c.file + ": ", c.says, "part 2/3 is missing"} {
			if !strings.Contains(fmt.Sprint(err), words) {
				t.Errorf("%v: it lacks %q", err, words)
			}
		}
		equal(t, "missing", must(d.PlanParts(ctx, p, paths)).Missing, []int{2})
	}
	d.SetMaxPlexes(1)
	_, err := d.Merge(ctx, good)
	wantError(t, "above the limit", err, db.ErrTooManyPlexes)
	if !bytes.Equal(must(os.ReadFile(path)), before) {
		t.Error("the database has changed")
	}
}

func TestAMergeThatFailsHalfWayStoresNothing(t *testing.T) {
	t.Parallel()
	var whileMerging func()
	d := openAt(t, fileWith(t, emptyDatabase()), db.Options{Progress: func(p db.Progress) {
		if p.Stage == "merging" {
			whileMerging()
		}
	}})
	ingest(t, d, school(1, 48, 400)...)
	p := db.Params{Delta: 50, K: 2}
	paths := writeParts(t, d, p, 2)
	d.SetMemory(32 << 10) // so that the files are read bit by bit

	stopped, stop := context.WithCancel(ctx)
	whileMerging = stop
	_, err := d.Merge(stopped, paths)
	wantError(t, "interrupted", err, context.Canceled)

	whileMerging = func() {
		data := must(os.ReadFile(paths[1]))
		data[len(data)-9] ^= 1
		check(t, os.WriteFile(paths[1], data, 0o600))
	}
	_, err = d.Merge(ctx, paths)
	wantError(t, "changed meanwhile", err, db.ErrBadParts)
	equal(t, "result sets", must(d.Info(ctx)).ResultSets, nil)

	d.SetMemory(8 << 10)
	_, err = d.Merge(ctx, writeParts(t, create(t, school(1, 48, 400)...), p, 2))
	wantError(t, "too little memory", err, db.ErrMemory)
}

func TestPartsNeverRaiseTheMinimumsOfASet(t *testing.T) {
	t.Parallel()
	contacts := school(1, 16, 60)
	d, low, high := create(t, contacts...), db.Params{Delta: 20, K: 2, MinSize: 5}, db.Params{Delta: 20, K: 2, MinSize: 6}
	set := must(d.Enumerate(ctx, low)).ResultSet
	paths := writeParts(t, d, high, 2)
	equal(t, "a current set", must(d.Merge(ctx, paths)), db.Refreshed{ResultSet: set})
	equal(t, "its plan", must(d.PlanParts(ctx, high, paths)).Stored, &set)

	must(d.Ingest(ctx, db.Contacts(school(2, 16, 60)...), db.IngestOptions{NoRefresh: true}))
	paths = writeParts(t, d, high, 2)
	_, err := d.Merge(ctx, paths)
	wantError(t, "a stale set", err, db.ErrBadParts)
	plan := must(d.PlanParts(ctx, high, paths))
	equal(t, "its plan", plan, db.PartPlan{Params: low, Missing: []int{1, 2}})
	must(d.Merge(ctx, writeParts(t, d, plan.Params, 2)))
	equal(t, "plexes", storedPlexes(t, d, low), plexesAfresh(t, d, low))
}

func TestAPartThatFailsLeavesNoFile(t *testing.T) {
	t.Parallel()
	database, path := fileWith(t, emptyDatabase()), newPath(t)
	d := openAt(t, database, db.Options{MaxPlexes: 1})
	ingest(t, d, school(1, 16, 60)...)
	p, first := db.Params{Delta: 20, K: 2}, db.Part{Index: 1, Of: 2}
	for _, c := range []struct {
		params db.Params
		part   db.Part
		path   string
		want   error
	}{
		{p, first, path, db.ErrTooManyPlexes},
		{p, db.Part{}, path, db.ErrInvalid},
		{p, db.Part{Index: 3, Of: 2}, path, db.ErrInvalid},
		{db.Params{K: 2, BronKerbosch: &db.BronKerbosch{}}, first, path, db.ErrInvalid},
		{p, first, database, db.ErrInvalid},
		{p, first, filepath.Join(path, "below"), fs.ErrNotExist},
	} {
		_, err := d.EnumeratePart(ctx, c.params, c.part, c.path)
		wantError(t, fmt.Sprint(c), err, c.want)
	}
	equal(t, "files", len(must(os.ReadDir(filepath.Dir(path)))), 0)
}
