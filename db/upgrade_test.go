package db_test

import (
	"compress/gzip"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/tplexdb/tplex/db"
)

// crowdFixture returns a file of format 1 in which 740 people all meet at one tick, in a single segment.
func crowdFixture(t *testing.T) string {
	packed := must(os.Open("../testdata/format1-crowd.tplex.gz"))
	defer packed.Close()
	return fileWith(t, must(io.ReadAll(must(gzip.NewReader(packed)))))
}

func TestAReaderOfFormat1GetsItsAnswersAndWritesNothing(t *testing.T) {
	path := copyOfFixture(t, "format1.tplex")
	before := must(os.ReadFile(path))
	check(t, os.Chmod(path, 0o400))
	d, twin := openAt(t, path, db.Options{ReadOnly: true}), create(t, append(fixtureContacts(), fixtureLate)...)
	p, zoe := db.Params{Delta: 6, K: 2, MinSize: 3}, db.Filter{Vertices: []string{"Zoë"}}
	plexes := must(collect(twin.Search(ctx, p, zoe)))
	equal(t, "plexes", must(collect(d.Search(ctx, p, zoe))), plexes)
	equal(t, "evidence", must(d.SearchEvidence(ctx, p, plexes[0].ID())), must(twin.SearchEvidence(ctx, p, plexes[0].ID())))
	everyoneButOne := []string{"007", "7", "a|b", "tab\there", "名前"}
	for _, what := range []db.Deletion{{Vertices: zoe.Vertices}, {Before: new(int64(58))}, {Vertices: everyoneButOne, Before: new(int64(20))}} {
		what.DryRun = true
		equal(t, "a dry run", must(d.Delete(ctx, what)), must(twin.Delete(ctx, what)))
	}
	equal(t, "the file", must(os.ReadFile(path)), before)
}

func TestAChangeUpgradesFormat1AndKeepsPendingWork(t *testing.T) {
	extra := db.Contact{Time: 3, U: "new", V: "7"}
	eachSeed(t, 4, func(t *testing.T, r *rand.Rand) {
		for _, name := range []string{"format1.tplex", "format1-unfinished.tplex"} {
			d := openAt(t, copyOfFixture(t, name), db.Options{})
			d.Shrink(r)
			before, contacts := must(d.Info(ctx)), append(must(collect(d.Export(ctx, nil, nil))), extra)
			must(d.Ingest(ctx, db.Contacts(contacts[0]), db.IngestOptions{NoRefresh: true}))
			after := must(d.Info(ctx))
			equal(t, "the formats", []int{before.Format, after.Format}, []int{1, 2})
			equal(t, "the result sets", after.ResultSets, before.ResultSets)
			ingest(t, d, extra)
			must(d.Refresh(ctx))
			for _, set := range before.ResultSets {
				equal(t, "plexes", storedPlexes(t, d, set.Params), bruteForce(contacts, set.Params))
			}
		}
	})
}

func TestAFullDiskDuringAnUpgradeLosesNothing(t *testing.T) {
	formats := map[int]bool{}
	for room := 0; !formats[2]; room += 4096 {
		path := copyOfFixture(t, "format1.tplex")
		d := openAt(t, path, db.Options{})
		d.Shrink(rand.New(rand.NewPCG(1, 1)))
		contacts := must(collect(d.Export(ctx, nil, nil)))
		d.LimitSize(4096 + room)
		_, _ = d.Ingest(ctx, db.Contacts(), db.IngestOptions{NoRefresh: true})
		check(t, d.Close())

		d = openAt(t, path, db.Options{})
		formats[must(d.Info(ctx)).Format] = true
		equal(t, "contacts", contactSet(must(collect(d.Export(ctx, nil, nil)))), contactSet(contacts))
	}
	equal(t, "the disk was full at first", formats[1], true)
}

func TestAnUpgradeCutsACrowdThatLittleMemoryCannotRead(t *testing.T) {
	path, cliques := crowdFixture(t), db.Params{K: 1}
	d := openAt(t, path, db.Options{Memory: 8 << 20})
	if _, err := d.SearchCount(ctx, cliques, db.Filter{}); !errors.Is(err, db.ErrMemory) {
		t.Fatalf("got %v", err)
	}
	d.SetMemory(64 << 20)
	must(d.Refresh(ctx))
	d.SetMemory(8 << 20)
	must(d.Drop(ctx, cliques.Selector()))
	plexes := must(collect(d.Search(ctx, cliques, db.Filter{})))
	equal(t, "the sizes of the cliques", []int{len(plexes), len(plexes[0].Members), len(plexes[1].Members)}, []int{2, 3, 740})
}
