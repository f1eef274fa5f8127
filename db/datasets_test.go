package db_test

import (
	"encoding/csv"
	"fmt"
	"iter"
	"os"
	"strconv"
	"testing"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/dataset"
)

func datasetContacts(tb testing.TB, name string) []db.Contact {
	return asContacts(dataset.Contacts(tb, name))
}

func asContacts(all iter.Seq[dataset.Contact]) (contacts []db.Contact) {
	for c := range all {
		contacts = append(contacts, db.Contact{Time: c.Time, U: c.U, V: c.V})
	}
	return contacts
}

// databases opens each public data set once.
type databases map[string]*db.DB

func (all databases) of(tb testing.TB, name string) *db.DB {
	if all[name] == nil {
		all[name] = create(tb, datasetContacts(tb, name)...)
	}
	return all[name]
}

func paramsOf(c dataset.Case) db.Params {
	return db.Params{Delta: c.Delta, K: c.K, MinSize: c.MinSize, Pad: c.Pad}
}

func quick(name string) bool {
	return name == "hospital-ward" || !testing.Short() && (name == "hypertext" || name == "highschool-2011" || name == "copresence-lh10")
}

func TestKnownAnswers(t *testing.T) {
	t.Parallel()
	all := databases{}
	for _, c := range dataset.Expected(t) {
		if !dataset.Long() && (!quick(c.Data) || c.Plexes > 8000) {
			continue
		}
		d, p := all.of(t, c.Data), paramsOf(c)
		t.Run(c.Name(), func(t *testing.T) {
			must(d.Enumerate(ctx, p))
			var digest dataset.Digest
			for _, plex := range storedPlexes(t, d, p) {
				digest.Add(plex.Start, plex.End, plex.Members)
			}
			digest.Check(t, c)
			must(d.Drop(ctx, p.Selector()))
		})
	}
}

// The paper's algorithm has its own tests on graphs in memory. Here it reads the index.
func TestThePapersCallsFromDisk(t *testing.T) {
	t.Parallel()
	all := databases{}
	for _, c := range dataset.Expected(t) {
		if c.Calls == 0 || c.Data != "hospital-ward" && c.Data != "hypertext" || !dataset.Long() && c.K > 1 {
			continue
		}
		p, calls := paramsOf(c), int64(0)
		p.BronKerbosch = &db.BronKerbosch{Calls: func(n int64) { calls = n }}
		equal(t, c.Name(), must(all.of(t, c.Data).SearchCount(ctx, p, db.Filter{})), int64(c.Plexes))
		equal(t, c.Name()+" calls", calls, c.Calls)
	}
}

func TestThePapersDegeneracies(t *testing.T) {
	t.Parallel()
	file := must(os.Open(dataset.Path(t, "degeneracy.tsv")))
	defer func() { check(t, file.Close()) }()
	table, all := csv.NewReader(file), databases{}
	table.Comma = '\t'
	for _, row := range must(table.ReadAll())[1:] {
		if dataset.Long() || quick(row[0]) {
			o := db.ProfileOptions{Deltas: []int64{must(strconv.ParseInt(row[1], 10, 64))}, TimeLimit: 1}
			equal(t, fmt.Sprint(row), must(collect(all.of(t, row[0]).Profile(ctx, o)))[0].Degeneracy, must(strconv.Atoi(row[2])))
		}
	}
}
