package spill

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
)

func TestAParallelSorterSortsAsOneWould(t *testing.T) {
	r, dir := rand.New(rand.NewPCG(1, 1)), t.TempDir()
	for range 30 {
		budget, disorder := NewBudget(int64(1)<<r.IntN(23), dir), 1+r.Int64N(1<<r.IntN(40))
		sorter := NewParallel(t.Context(), budget, &intCodec, 1+r.IntN(10))
		var want, got []int64
		for range r.IntN(60) {
			first := len(want)
			for range r.IntN(3000) {
				want = append(want, int64(len(want))-r.Int64N(disorder))
			}
			check(t, sorter.Add(want[first:]...))
		}
		check(t, sorter.Each(func(items []int64) error {
			got = append(got, items...)
			return nil
		}))
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("with a budget of %d, the %d items came back as %d others", budget.bytes, len(want), len(got))
		}
		sorter.Close()
		checkGivenBack(t, budget)
	}
}

func TestAParallelSorterReportsTheFailureOfAWorker(t *testing.T) {
	sorter := NewParallel(t.Context(), NewBudget(64, filepath.Join(t.TempDir(), "missing")), &intCodec, 3)
	defer sorter.Close()
	check(t, sorter.Add(make([]int64, sorter.pageItems)...))
	if err := sorter.Each(func([]int64) error { return nil }); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
