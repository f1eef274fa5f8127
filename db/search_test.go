package db_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/resources"
)

func TestPlexesEqualTheDefinition(t *testing.T) {
	eachSeed(t, 400, func(t *testing.T, r *rand.Rand) {
		contacts := randomContacts(r)
		d := createTiny(t, r, contacts...)
		for range 3 {
			p := randomParams(r)
			want, what := bruteForce(contacts, p), fmt.Sprintf("%+v", p)
			equal(t, "search "+what, must(collect(d.Search(ctx, p, db.Filter{}))), want)
			equal(t, "count "+what, must(d.SearchCount(ctx, p, db.Filter{})), int64(len(want)))
			must(d.Enumerate(ctx, p))
			equal(t, "stored "+what, storedPlexes(t, d, p), want)
			must(d.Drop(ctx, p.Selector()))
		}
	})
}

func TestBothAlgorithmsAgree(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, r *rand.Rand) {
		contacts, p := randomContacts(r), randomParams(r)
		if r.IntN(10) == 0 { // too many people for the brute force
			contacts, p = school(r.Uint64(), 24, 120), db.Params{Delta: 5 + r.Int64N(40), K: 1 + r.IntN(2), Pad: p.Pad}
		}
		d := createTiny(t, r, contacts...)
		want, calls := must(collect(d.Search(ctx, p, db.Filter{}))), int64(0)
		p.BronKerbosch = &db.BronKerbosch{Pivot: r.IntN(2) == 0, Calls: func(n int64) { calls = n }}
		must(d.Enumerate(ctx, p))
		equal(t, "plexes", storedPlexes(t, d, p), want)
		if calls == 0 {
			t.Error("no calls were reported")
		}
	})
}

// crowd returns n people who all meet at tick 0, but for some separate pairs.
func crowd(n, missingPairs int) (contacts []db.Contact) {
	labels := make([]string, n)
	for u := range labels {
		labels[u] = fmt.Sprint(u)
		for v := range u {
			if u >= 2*missingPairs || u/2 != v/2 {
				contacts = append(contacts, db.Contact{U: labels[u], V: labels[v]})
			}
		}
	}
	return contacts
}

// The plexes of a crowd are known: for k = 1, one of each missing pair and everybody else; for k = 2, everybody.
func TestLargeNeighbourhoods(t *testing.T) {
	t.Parallel()
	sizes := []int{60, 70, 140, 300, 1100}
	if testing.Short() {
		sizes = sizes[:3]
	}
	for _, n := range sizes {
		d := create(t, crowd(n, 3)...)
		cliques := must(collect(d.Search(ctx, db.Params{K: 1}, db.Filter{})))
		equal(t, "cliques", len(cliques), 8)
		equal(t, "size of a clique", len(cliques[0].Members), n-3)
		plexes := must(collect(d.Search(ctx, db.Params{K: 2}, db.Filter{})))
		equal(t, "2-plexes, and the size of one", []int{len(plexes), len(plexes[0].Members)}, []int{1, n})
	}
}

// hub returns n people who meet each of the hubs at tick 0, and one another in groups of four.
func hub(n int, hubs ...string) (contacts []db.Contact) {
	for u := range n {
		for _, h := range hubs {
			contacts = append(contacts, db.Contact{U: h, V: fmt.Sprint(u)})
		}
		for v := u / 4 * 4; v < u; v++ {
			contacts = append(contacts, db.Contact{U: fmt.Sprint(u), V: fmt.Sprint(v)})
		}
	}
	return contacts
}

func TestHubs(t *testing.T) {
	t.Parallel()
	const n = 8000
	equal(t, "one hub", must(create(t, hub(n, "hub")...).SearchCount(ctx, db.Params{K: 2}, db.Filter{})), n/4)

	// Two hubs meet only later, so a single fresh edge has everybody in its neighbourhood.
	contacts := hub(n, "left", "right")
	for i := range contacts {
		contacts[i].Duration = 2
	}
	d := create(t, append(contacts, db.Contact{Time: 1, U: "left", V: "right"})...)
	equal(t, "cliques with two hubs", must(d.SearchCount(ctx, db.Params{K: 1}, db.Filter{})), 3*n/4)
	equal(t, "2-plexes with two hubs", must(d.SearchCount(ctx, db.Params{K: 2}, db.Filter{})), n/4)
}

func TestWorkersAndMemoryDoNotChangeTheResult(t *testing.T) {
	t.Parallel()
	path := newPath(t)
	d := openAt(t, path, db.Options{Create: true, Workers: 1})
	ingest(t, d, school(1, 40, 600)...)
	cases := []db.Params{{Delta: 40, K: 2}, {Delta: 1000, K: 2}, {Delta: 30, K: 1, MinSize: 1, Pad: true}}
	var want [][]db.Plex
	for _, p := range cases {
		want = append(want, must(collect(d.Search(ctx, p, db.Filter{Sort: db.ByDuration}))))
	}
	check(t, d.Close())
	for _, workers := range []int{2, 3, 8} {
		dir := t.TempDir()
		d := openAt(t, path, db.Options{ReadOnly: true, Workers: workers, TempDir: dir})
		d.SetMemory(1 << 20)
		for i, p := range cases {
			equal(t, fmt.Sprintf("%d workers, %+v", workers, p), must(collect(d.Search(ctx, p, db.Filter{Sort: db.ByDuration}))), want[i])
		}
		equal(t, "files left", len(must(os.ReadDir(dir))), 0)
	}
}

func TestAWindowThatDoesNotFitIsSearchedOnDisk(t *testing.T) {
	contacts := school(3, 96, 400)
	eachSeed(t, 6, func(t *testing.T, r *rand.Rand) {
		ample, d := create(t, contacts...), createTiny(t, r, contacts...)
		d.SetMemory(24<<10 + r.Int64N(16<<10)) // enough for the people, and for some tens of runs
		p := db.Params{Delta: []int64{15, 60, 400}[r.IntN(3)], K: 1 + r.IntN(2), Pad: r.IntN(2) == 0}
		p.MinSize = 2 + 2*p.K + int(min(p.Delta, 100)/30)
		want := must(collect(ample.Search(ctx, p, db.Filter{})))
		if len(want) == 0 {
			t.Fatalf("%+v has no plexes", p)
		}
		equal(t, "plexes", must(collect(d.Search(ctx, p, db.Filter{}))), want)
		o := db.ProfileOptions{Deltas: []int64{p.Delta}, MinSize: 20, TimeLimit: time.Minute}
		equal(t, "the profile", must(collect(d.Profile(ctx, o))), must(collect(ample.Profile(ctx, o))))
	})
}

func TestAWindowWhoseVerticesCannotFitSaysWhatWould(t *testing.T) {
	d := create(t, hub(4000, "hub")...)
	d.SetMemory(1 << 18)
	_, err := d.SearchCount(ctx, db.Params{K: 1}, db.Filter{})
	short, ok := errors.AsType[*resources.ShortError](err)
	if !ok || !errors.Is(err, db.ErrMemory) || !strings.Contains(err.Error(), "MiB would do") {
		t.Fatalf("got %v", err)
	}
	d.SetMemory(short.Need + 1<<10)
	equal(t, "plexes", must(d.SearchCount(ctx, db.Params{K: 1}, db.Filter{})), 1000)
}

func TestTooManyPlexesStoreNothing(t *testing.T) {
	d := openAt(t, newPath(t), db.Options{Create: true, MaxPlexes: 200})
	d.SkipSync()
	d.CheckpointOften()
	ingest(t, d, school(1, 40, 600)...)
	if _, err := d.Enumerate(ctx, db.Params{Delta: 40, K: 2}); !errors.Is(err, db.ErrTooManyPlexes) {
		t.Fatalf("got %v", err)
	}
	equal(t, "result sets", must(d.Info(ctx)).ResultSets, nil)
}

func TestStoppingAnIterationStopsTheSearch(t *testing.T) {
	var shares []float64
	d := openAt(t, newPath(t), db.Options{Create: true, Workers: 1, Progress: func(p db.Progress) { shares = append(shares, p.Share) }})
	ingest(t, d, school(1, 40, 6000)...)
	shares = nil
	equal(t, "plexes", len(must(collect(d.Search(ctx, db.Params{Delta: 40, K: 2}, db.Filter{Limit: 3})))), 3)
	if done := slices.Max(shares); done > 0.5 {
		t.Errorf("%.0f%% was searched", 100*done)
	}
}

func TestTimesAtTheLimits(t *testing.T) {
	var contacts []db.Contact
	for _, time := range []int64{-db.MaxTime, db.MaxTime} {
		contacts = append(contacts, db.Contact{Time: time, U: "a", V: "b"}, db.Contact{Time: time, U: "b", V: "c"})
	}
	d := create(t, append(contacts, db.Contact{Time: -db.MaxTime, Duration: 2 * db.MaxTime, U: "a", V: "c"})...)
	members := []string{"a", "b", "c"}
	for _, p := range []db.Params{{Delta: db.MaxTime / 8, K: 2, MinSize: 3, Pad: true}, {Delta: 0, K: 1}, {Delta: db.MaxTime, K: 2, MinSize: 3}} {
		reach := int64(0)
		if p.Pad {
			reach = p.Delta
		}
		must(d.Enumerate(ctx, p))
		equal(t, "plexes", storedPlexes(t, d, p), []db.Plex{
			{Start: -db.MaxTime - reach, End: -db.MaxTime + p.Delta, Members: members},
			{Start: db.MaxTime - p.Delta, End: db.MaxTime + reach, Members: members},
		})
		equal(t, "stats", must(d.Stats(ctx, p.Selector(), db.Filter{}, 0)).Plexes, 2)
	}
	for _, c := range []db.Contact{{Time: db.MaxTime + 1}, {Time: db.MaxTime, Duration: 1}, {Duration: -1}} {
		c.U, c.V = "a", "b"
		if _, err := d.Ingest(ctx, db.Contacts(c), db.IngestOptions{}); !errors.Is(err, db.ErrInvalid) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// A static graph has one start. In this one, everybody meets everybody outside their own trio: it has 3^trios cliques.
func TestAStartWithTooManyPlexesToSortIsStreamed(t *testing.T) {
	search := func(trios, workers int, limit int64) []db.Plex {
		d := openAt(t, newPath(t), db.Options{Create: true, Workers: workers})
		d.SetEagerPlexes(1000)
		var contacts []db.Contact
		for u := range 3 * trios {
			for v := range u / 3 * 3 {
				contacts = append(contacts, db.Contact{U: fmt.Sprint(u), V: fmt.Sprint(v)})
			}
		}
		ingest(t, d, contacts...)
		return must(collect(d.Search(ctx, db.Params{K: 1}, db.Filter{Limit: limit})))
	}
	equal(t, "the first of 3^30", search(30, 3, 5), search(30, 1, 5))
	all, ids := search(9, 2, 0), map[string]bool{}
	for _, p := range all {
		ids[p.ID()] = true
	}
	equal(t, "plexes and distinct ones", []int{len(all), len(ids)}, []int{19683, 19683})
}

func TestAnOverflowingTaskKeepsItsSmallStartsInOrder(t *testing.T) {
	d, p := create(t, school(1, 40, 3000)...), db.Params{Delta: 40, K: 2}
	want, perStart := must(collect(d.Search(ctx, p, db.Filter{}))), map[int64]int64{}
	for _, plex := range want {
		perStart[plex.Start]++
	}
	d.SetEagerPlexes(slices.Max(slices.Collect(maps.Values(perStart))))
	equal(t, "plexes", must(collect(d.Search(ctx, p, db.Filter{}))), want)
}
