package analysis_test

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/analysis"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/oracle"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func collect[T any](t *testing.T, rows iter.Seq2[T, error]) (all []T) {
	t.Helper()
	for row, err := range rows {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, row)
	}
	return all
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("\n got %+v\nwant %+v", got, want)
	}
}

func database(t *testing.T, contacts ...db.Contact) *db.DB {
	d := must(db.OpenTemporary(db.Options{TempDir: t.TempDir()}))
	t.Cleanup(func() { equal(t, d.Close(), nil) })
	must(d.Ingest(t.Context(), db.Contacts(contacts...), db.IngestOptions{}))
	return d
}

func selection(t *testing.T, d *db.DB, origin db.Origin, f db.Filter) *db.Selection {
	sel := must(d.Select(t.Context(), origin, f))
	t.Cleanup(func() { equal(t, sel.Close(), nil) })
	return sel
}

// twoMeetings selects {a, b, c} from 0 to 4, in which a and c never meet, and {b, c, d} from 10 to 11.
func twoMeetings(t *testing.T, f db.Filter) *db.Selection {
	d := database(t,
		db.Contact{Time: 0, Duration: 4, U: "a", V: "b"}, db.Contact{Time: 0, Duration: 4, U: "b", V: "c"},
		db.Contact{Time: 10, Duration: 1, U: "b", V: "c"}, db.Contact{Time: 10, Duration: 1, U: "b", V: "d"}, db.Contact{Time: 10, Duration: 1, U: "c", V: "d"})
	return selection(t, d, db.Params{K: 2, MinSize: 3}, f)
}

func TestCompanions(t *testing.T) {
	rows := analysis.Companions(t.Context(), twoMeetings(t, db.Filter{Vertices: []string{"b"}}), analysis.CompanionsOptions{})
	equal(t, collect(t, rows), []db.Companion{{Vertex: "c", Time: 5, Plexes: 2}, {Vertex: "a", Time: 4, Plexes: 1}, {Vertex: "d", Time: 1, Plexes: 1}})
}

func TestMissing(t *testing.T) {
	rows := analysis.Missing(t.Context(), twoMeetings(t, db.Filter{}), analysis.MissingOptions{})
	equal(t, collect(t, rows), []db.MissingPair{{U: "a", V: "c", Time: 4, Plexes: 1}})
}

func TestStats(t *testing.T) {
	rows := analysis.Stats(t.Context(), twoMeetings(t, db.Filter{}), analysis.StatsOptions{Bins: 2})
	equal(t, fmt.Sprint(collect(t, rows)), "[{size {3 3 2}} {duration {1 1 1}} {duration {2 4 1}} {time {0 9 1}} {time {10 19 1}}]")
}

// cells returns the rows of an entry as text, since their slice is reused.
func cells(t *testing.T, e catalogue.Entry, d *db.DB, p db.Params, f db.Filter) (rows []string) {
	for row, err := range e.Rows(t.Context(), d, p, f) {
		equal(t, err, nil)
		rows = append(rows, fmt.Sprint(row))
	}
	return rows
}

func TestEveryAnalysisGivesTheSameRowsWithAndWithoutAStoredSet(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	rows := map[string]int{}
	for range 20 {
		var contacts []db.Contact
		for _, c := range oracle.Random(r) {
			contacts = append(contacts, db.Contact(c))
		}
		p := db.Params{Delta: r.Int64N(5), K: 2, MinSize: 3}
		searched, stored := database(t, contacts...), database(t, contacts...)
		must(stored.Enumerate(t.Context(), p))
		for _, e := range analysis.Catalogue() {
			if slices.ContainsFunc(e.Options, func(o catalogue.Option) bool { return o.Required }) {
				continue // its own test knows what to give it
			}
			all := cells(t, e, stored, p, db.Filter{})
			equal(t, cells(t, e, searched, p, db.Filter{}), all)
			equal(t, cells(t, e, searched, p, db.Filter{Limit: 2}), all[:min(len(all), 2)])
			rows[e.Name] += len(all)
		}
	}
	for name, n := range rows {
		if n == 0 {
			t.Errorf("%s never had a row", name)
		}
	}
}
