//go:build unix

package db_test

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/dataset"
)

// BenchmarkParts searches the parts one after another, and merges them. It reports ratios of processor time on one
// worker: the slowest part to the mean, all parts to one run, and the merge to one run. The speed-ups are what
// those predict with a CPU for each part: of one search to the slowest part, and to that and the merge.
func BenchmarkParts(b *testing.B) {
	b.Run("primaryschool-x20", func(b *testing.B) {
		benchmarkParts(b, asContacts(dataset.Copies(b, "primaryschool", 20)), db.Params{Delta: 2904, K: 2})
	})
	b.Run("wiki-vote", func(b *testing.B) {
		benchmarkParts(b, datasetContacts(b, "wiki-vote"), db.Params{K: 2, MinSize: 12})
	})
}

func benchmarkParts(b *testing.B, contacts []db.Contact, p db.Params) {
	original := newPath(b)
	d := openAt(b, original, db.Options{Create: true})
	ingest(b, d, contacts...)
	check(b, d.Close())
	content := must(os.ReadFile(original))

	// store returns the cost of storing the plexes in a copy of the database, and their number.
	store := func(b *testing.B, do func(*db.DB) (db.Refreshed, error)) (seconds float64, plexes int64) {
		path := fileWith(b, content)
		defer os.Remove(path)
		seconds = costOf(b, path, false, func(d *db.DB) { plexes = must(do(d)).Stored })
		return seconds, plexes
	}
	for _, parts := range []int{8, 64, 512} {
		b.Run(fmt.Sprint(parts), func(b *testing.B) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // as --workers 1 does
			var one, merge, all float64
			each, paths := make([]float64, parts), partPaths(b, parts)
			for b.Loop() {
				seconds, want := store(b, func(d *db.DB) (db.Refreshed, error) { return d.Enumerate(ctx, p) })
				one += seconds
				for i, path := range paths {
					seconds := costOf(b, original, true, func(d *db.DB) { must(d.EnumeratePart(ctx, p, db.Part{Index: i + 1, Of: parts}, path)) })
					each[i] += seconds
					all += seconds
				}
				seconds, got := store(b, func(d *db.DB) (db.Refreshed, error) { return d.Merge(ctx, paths) })
				merge += seconds
				equal(b, "plexes", got, want)
			}
			b.ReportMetric(one/float64(b.N), "s/run")
			b.ReportMetric(slices.Max(each)/all*float64(parts), "slowest/mean")
			b.ReportMetric(all/one, "all/run")
			b.ReportMetric(merge/one, "merge/run")
			b.ReportMetric(one/slices.Max(each), "search-speed-up")
			b.ReportMetric(one/(slices.Max(each)+merge), "speed-up")
		})
	}
}

// costOf returns the seconds of processor time that it takes to open a database, work on it and close it.
func costOf(b *testing.B, path string, readOnly bool, work func(*db.DB)) float64 {
	before := processorTime(b)
	d := must(db.Open(path, db.Options{ReadOnly: readOnly, Workers: 1}))
	work(d)
	check(b, d.Close())
	return (processorTime(b) - before).Seconds()
}

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	check(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
