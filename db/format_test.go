package db_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
)

// The content of the fixtures in testdata. Neither may ever change.
var (
	fixtureClock = db.Clock{Dates: true, Unit: time.Second, Tick: time.Millisecond}
	fixtureRoles = db.Attributes{"role": {"Zoë": "nurse", "007": "guest", "absent": "cook"}}
	fixtureSets  = []db.Params{{Delta: 3, K: 2, MinSize: 1}, {Delta: 4, K: 1, MinSize: 3, MinDuration: 6, Pad: true}}
	fixtureStale = db.Params{Delta: 2, K: 1, MinSize: 2}
	fixtureLate  = db.Contact{Time: 7, U: "a|b", V: "Zoë"}
)

func fixtureContacts() (contacts []db.Contact) {
	labels := []string{"Zoë", "007", "7", "a|b", "tab\there", "名前"}
	for t := int64(-20); t < 60; t++ {
		for n := range int64(2) {
			u := (t*t + 3*n) % 6
			contacts = append(contacts, db.Contact{Time: t, Duration: t * t % 7 / 4 * 5, U: labels[u], V: labels[(u+1+(t+20+n)%5)%6]})
		}
	}
	return contacts
}

// writeFixture makes a database with every kind of blob, a forgotten vertex and, in its first result set, pending work.
func writeFixture(t *testing.T, path string) {
	d := openAt(t, path, db.Options{Create: true})
	d.Shrink(rand.New(rand.NewPCG(4, 1)))
	d.SetSegmentPairs(3)
	batch := db.Batch{Clock: fixtureClock, Contacts: append(fixtureContacts(), db.Contact{U: "gone", V: "7"})}
	must(d.Ingest(ctx, func(yield func(db.Batch, error) bool) { yield(batch, nil) }, db.IngestOptions{}))
	must(d.Delete(ctx, db.Deletion{Vertices: []string{"gone"}}))
	check(t, d.Annotate(ctx, fixtureRoles))
	must(d.Enumerate(ctx, fixtureStale))
	must(d.Ingest(ctx, db.Contacts(fixtureLate), db.IngestOptions{NoRefresh: true}))
	for _, p := range fixtureSets {
		must(d.Enumerate(ctx, p))
	}
	check(t, d.Compact(ctx))
	check(t, d.Close())
}

// copyOfFixture returns the path of a copy of a file in testdata.
func copyOfFixture(t *testing.T, name string) string {
	return fileWith(t, must(os.ReadFile("../testdata/"+name)))
}

// TestEveryFormatOpensWhole checks the fixture of each format that new files have had, and a new
// file. With TPLEX_NEW_FIXTURE set, it first writes that fixture if there is none.
func TestEveryFormatOpensWhole(t *testing.T) {
	newest := fmt.Sprintf("format%d.tplex", must(create(t, fixtureLate).Info(ctx)).Format)
	if _, err := os.Stat("../testdata/" + newest); err != nil && os.Getenv("TPLEX_NEW_FIXTURE") != "" {
		writeFixture(t, "../testdata/"+newest)
	}
	fresh := newPath(t)
	writeFixture(t, fresh)
	paths := []string{fresh}
	for _, name := range slices.Compact([]string{"format1.tplex", newest}) {
		paths = append(paths, copyOfFixture(t, name))
	}

	contacts, pairs := append(fixtureContacts(), fixtureLate), map[[2]string]bool{}
	for c := range contactSet(contacts) {
		pairs[[2]string{c.U, c.V}] = true
	}
	for _, path := range paths {
		d := openAt(t, path, db.Options{})
		checkWhole(t, d)
		info := must(d.Info(ctx))
		equal(t, "clock", info.Clock, fixtureClock)
		equal(t, "totals", []int64{info.Vertices, info.Pairs, info.Contacts, info.First}, []int64{6, int64(len(pairs)), int64(len(contactSet(contacts))), -20})
		equal(t, "contacts", contactSet(must(collect(d.Export(ctx, nil, nil)))), contactSet(contacts))
		equal(t, "attributes", must(d.Attributes(ctx)), fixtureRoles)
		equal(t, "pending work", info.ResultSets[0].State, db.Stale)
		equal(t, "result sets refreshed", len(must(d.Refresh(ctx))), 1)
		for i, p := range slices.Insert(slices.Clone(fixtureSets), 0, fixtureStale) {
			equal(t, "parameters", info.ResultSets[i].Params, p)
			equal(t, "plexes", storedPlexes(t, d, p), bruteForce(contacts, p))
		}
	}
}

// In both fixtures, a search that lowers a minimum size from 5 to 3 was interrupted.
func TestAnInterruptedSearchOfEveryFormatResumes(t *testing.T) {
	high, low := db.Params{Delta: 5, K: 2, MinSize: 5}, db.Params{Delta: 5, K: 2, MinSize: 3}
	inPlace := openAt(t, copyOfFixture(t, "format1-unfinished.tplex"), db.Options{})
	equal(t, "the state in format 1", onlySet(t, inPlace).State, db.Unfinished)
	beside := openAt(t, copyOfFixture(t, "format2-replacement.tplex"), db.Options{})
	equal(t, "the old plexes in format 2", storedPlexes(t, beside, high), bruteForce(fixtureContacts(), high))

	want := bruteForce(fixtureContacts(), low)
	for _, d := range []*db.DB{inPlace, beside} {
		checkWhole(t, d)
		d.SetMaxPlexes(int64(len(want)) - 1) // too few to begin again
		must(d.Enumerate(ctx, low))
		equal(t, "plexes", storedPlexes(t, d, low), want)
	}
}

func TestIDsNeverChange(t *testing.T) {
	equal(t, "id", db.Plex{Start: 1741701000, End: 1741705800, Members: []string{"Amara", "Chen", "Greta", "Hugo", "Luis", "Maya"}}.ID(), "1741701000-3059cf0794a2564a")
	equal(t, "a negative start", db.Plex{Start: -20}.ID()[:4], "m20-")
}
