package index

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type contact struct {
	ticks interval
	u, v  string
}

func at(tick int, u, v any) contact {
	return contact{interval{From: int64(tick), To: int64(tick)}, fmt.Sprint(u), fmt.Sprint(v)}
}

// A fixture is an index with small units in a file of its own.
type fixture struct {
	*testing.T
	file   *store.File
	root   Root
	limits resources.Limits
}

func newFixture(t *testing.T) *fixture {
	file := must(store.Open(filepath.Join(t.TempDir(), "index"), store.Options{Create: true, Format: 2, Accept: func(int) error { return nil }}))
	file.SkipSync()
	t.Cleanup(func() { check(t, file.Close()) })
	sizes := resources.Sizes{SegmentWeight: 32, SegmentSpells: 64, SegmentPairs: 64, InlineRuns: 2, PageItems: 16}
	return &fixture{T: t, file: file, limits: resources.Limits{Workers: 2, Memory: 1 << 30, TempDir: t.TempDir(), Sizes: sizes}}
}

// write commits a change, and returns how many blobs that took.
func (f *fixture) write(change func(*store.Writer) Root) (blobs int) {
	w := must(f.file.Begin(f.Context(), 1<<20))
	defer w.Close()
	before := w.Put(nil)
	f.root = change(w)
	after := w.Put(nil)
	check(f.T, w.Commit(nil))
	return int(after - before - 1)
}

func (f *fixture) ingest(contacts ...contact) (blobs int) {
	return f.write(func(w *store.Writer) Root {
		in := must(NewIngest(f.Context(), w, f.root, f.limits))
		defer in.Close()
		for _, c := range contacts {
			check(f.T, in.Add([]spell{{Interval: c.ticks, Pair: temporal.PairOf(must(in.Intern(c.u)), must(in.Intern(c.v)))}}))
		}
		return must(in.Finish(func(float64) {})).Root
	})
}

func (f *fixture) dir() directory { return must(loadDirectory(f.file, f.root)) }

// lose deletes blobs, so that whatever reads one fails.
func (f *fixture) lose(ids ...store.ID) {
	f.write(func(w *store.Writer) Root {
		for _, id := range ids {
			w.Free(id)
		}
		return f.root
	})
	for _, id := range ids {
		if _, err := f.file.Get(id); err == nil {
			f.Fatalf("blob %d is still there", id)
		}
	}
}
