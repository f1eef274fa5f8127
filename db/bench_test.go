package db_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/dataset"
)

// benchmarkSearch measures counting on one and two workers, and storing on two.
func benchmarkSearch(b *testing.B, contacts []db.Contact, p db.Params) {
	path := newPath(b)
	d := openAt(b, path, db.Options{Create: true})
	ingest(b, d, contacts...)
	check(b, d.Close())
	for _, mode := range []struct {
		name    string
		workers int
	}{{"count", 1}, {"count", 2}, {"store", 2}} {
		b.Run(fmt.Sprint(mode.name, mode.workers), func(b *testing.B) {
			d := openAt(b, path, db.Options{Workers: mode.workers})
			plexes := int64(0)
			for b.Loop() {
				if mode.name == "count" {
					plexes += must(d.SearchCount(ctx, p, db.Filter{}))
				} else {
					plexes += must(d.Enumerate(ctx, p)).Stored
					must(d.Drop(ctx, p.Selector()))
				}
			}
			b.ReportMetric(float64(plexes)/b.Elapsed().Seconds(), "plexes/s")
		})
	}
}

func BenchmarkSearchGenerated(b *testing.B) {
	for _, p := range []db.Params{{Delta: 100, K: 1}, {Delta: 60, K: 2}, {Delta: 60, K: 3}} {
		b.Run(fmt.Sprint("school,k=", p.K), func(b *testing.B) { benchmarkSearch(b, school(1, 200, 5000), p) })
	}
	for k := 1; k <= 2; k++ {
		b.Run(fmt.Sprint("hub,k=", k), func(b *testing.B) { benchmarkSearch(b, hub(200_000, "hub"), db.Params{K: k}) })
	}
	for k := 1; k <= 3; k++ {
		b.Run(fmt.Sprint("crowd,k=", k), func(b *testing.B) { benchmarkSearch(b, crowd(2000, 3), db.Params{K: k}) })
	}
}

func BenchmarkSearchPublic(b *testing.B) {
	for _, c := range slices.Concat(dataset.Speed(b), dataset.Hard(b)) {
		b.Run(c.Name(), func(b *testing.B) { benchmarkSearch(b, datasetContacts(b, c.Data), paramsOf(c)) })
	}
}

// BenchmarkQuestions reports what a narrow question costs on one worker, as a share of counting all plexes.
// For a person and for an instant, that is the median of forty.
func BenchmarkQuestions(b *testing.B) {
	contacts := datasetContacts(b, "primaryschool")
	d := openAt(b, newPath(b), db.Options{Create: true, Workers: 1})
	ingest(b, d, contacts...)
	p := db.Params{Delta: 2904, K: 2}
	var people []string
	var instants []int64
	for _, c := range contacts {
		people, instants = append(people, c.U, c.V), append(instants, c.Time)
	}
	questions := map[string][]db.Filter{"largest": {{Sort: db.BySize, Limit: 10}}, "longest": {{Sort: db.ByDuration, Limit: 10}}}
	for _, person := range evenSample(people, 40) {
		questions["person"] = append(questions["person"], db.Filter{Vertices: []string{person}})
	}
	for _, instant := range evenSample(instants, 40) {
		questions["instant"] = append(questions["instant"], db.Filter{From: &instant, To: &instant})
	}
	shares := map[string][]float64{}
	for b.Loop() {
		full := timed(func() { must(d.SearchCount(ctx, p, db.Filter{})) })
		for name, filters := range questions {
			for _, f := range filters {
				listed := timed(func() { must(collect(d.Search(ctx, p, f))) })
				shares[name+"-listed"] = append(shares[name+"-listed"], float64(listed)/float64(full))
				if f.Limit == 0 {
					counted := timed(func() { must(d.SearchCount(ctx, p, f)) })
					shares[name+"-counted"] = append(shares[name+"-counted"], float64(counted)/float64(full))
				}
			}
		}
	}
	for name, all := range shares {
		b.ReportMetric(slices.Sorted(slices.Values(all))[len(all)/2], name)
	}
}

// evenSample returns n of the distinct values, at equal steps in their order.
func evenSample[T cmp.Ordered](values []T, n int) (sample []T) {
	distinct := slices.Compact(slices.Sorted(slices.Values(values)))
	for i := range n {
		sample = append(sample, distinct[i*len(distinct)/n])
	}
	return sample
}

// BenchmarkAlgorithms reports how many times as long as the sweep the paper's algorithm takes, on one CPU.
func BenchmarkAlgorithms(b *testing.B) {
	d := openAt(b, newPath(b), db.Options{Create: true, Workers: 1})
	ingest(b, d, datasetContacts(b, "hospital-ward")...)
	for k := 1; k <= 3; k++ {
		b.Run(fmt.Sprint("k=", k), func(b *testing.B) {
			var took [3]time.Duration
			for b.Loop() {
				for i, algorithm := range []*db.BronKerbosch{nil, {}, {Pivot: true}} {
					took[i] += timed(func() { must(d.SearchCount(ctx, db.Params{Delta: 6698, K: k, BronKerbosch: algorithm}, db.Filter{})) })
				}
			}
			b.ReportMetric(took[0].Seconds()/float64(b.N), "sweep-s")
			b.ReportMetric(float64(took[1])/float64(took[0]), "paper/sweep")
			b.ReportMetric(float64(took[2])/float64(took[0]), "pivoting/sweep")
		})
	}
}

func timed(work func()) time.Duration {
	began := time.Now()
	work()
	return time.Since(began)
}

// eachData runs a benchmark on generated contacts and on public ones, with a Δ that suits each.
func eachData(b *testing.B, benchmark func(*testing.B, []db.Contact, db.Params)) {
	b.Run("generated", func(b *testing.B) { benchmark(b, school(1, 200, 5000), db.Params{Delta: 30, K: 2}) })
	b.Run("primaryschool", func(b *testing.B) { benchmark(b, datasetContacts(b, "primaryschool"), db.Params{Delta: 580, K: 2}) })
}

// copies yields the numbered copies of contacts from one up to another, except one, each a million ticks after the one before.
func copies(contacts []db.Contact, from, end, except int64) db.Source {
	step := contacts[len(contacts)-1].Time - contacts[0].Time + 1_000_000
	return func(yield func(db.Batch, error) bool) {
		shifted := slices.Clone(contacts)
		for n := from; n < end; n++ {
			for i, c := range contacts {
				shifted[i].Time = c.Time + n*step
			}
			if n != except && !yield(db.Batch{Contacts: shifted}, nil) {
				return
			}
		}
	}
}

func BenchmarkIngest(b *testing.B) {
	eachData(b, func(b *testing.B, contacts []db.Contact, _ db.Params) {
		var all []db.Contact
		for batch, err := range copies(contacts, 0, 16, -1) {
			check(b, err)
			all = append(all, batch.Contacts...)
		}
		for _, order := range []string{"ordered", "shuffled"} {
			b.Run(order, func(b *testing.B) {
				var info db.Info
				for b.Loop() {
					info = must(create(b, all...).Info(ctx))
				}
				b.ReportMetric(float64(b.N*len(all))/b.Elapsed().Seconds(), "contacts/s")
				b.ReportMetric(float64(info.Bytes)/float64(info.Contacts), "B/contact")
			})
			rand.New(rand.NewPCG(1, 1)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		}
	})
}

func BenchmarkQuery(b *testing.B) {
	eachData(b, func(b *testing.B, contacts []db.Contact, p db.Params) {
		d := create(b)
		must(d.Ingest(ctx, copies(contacts, 0, 8, -1), db.IngestOptions{}))
		must(d.Enumerate(ctx, p))
		middle := contacts[len(contacts)/4]
		for name, f := range map[string]db.Filter{
			"all": {}, "person": {Vertices: []string{middle.U}}, "longest": {Sort: db.ByDuration, Limit: 10},
			"window": {From: &middle.Time, To: new(middle.Time + 6*p.Delta)},
		} {
			b.Run(name, func(b *testing.B) {
				for b.Loop() {
					for _, err := range d.Query(ctx, db.Selector{}, f) {
						check(b, err)
					}
				}
			})
		}
	})
}

// BenchmarkRefresh reports what one of 100 copies of the data costs to add, as a percentage of building all at once.
func BenchmarkRefresh(b *testing.B) {
	eachData(b, func(b *testing.B, contacts []db.Contact, p db.Params) {
		build := func(except int64) *db.DB {
			d := must(db.Open(newPath(b), db.Options{Create: true}))
			must(d.Ingest(ctx, copies(contacts, 0, 100, except), db.IngestOptions{}))
			must(d.Enumerate(ctx, p))
			return d
		}
		took := map[int64]time.Duration{}
		for b.Loop() {
			took[-1] += timed(func() { check(b, build(-1).Close()) })
			for _, late := range []int64{99, 50} {
				d := build(late)
				took[late] += timed(func() { must(d.Ingest(ctx, copies(contacts, late, late+1, -1), db.IngestOptions{})) })
				check(b, d.Close())
			}
		}
		b.ReportMetric(100*float64(took[99])/float64(took[-1]), "append-%")
		b.ReportMetric(100*float64(took[50])/float64(took[-1]), "late-%")
	})
}
