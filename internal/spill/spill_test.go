package spill

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/internal/wire"
)

var intCodec = Codec[int64]{
	Compare: cmp.Compare[int64],
	Rank:    func(x int64) int64 { return x >> 4 },
	Size:    func(int64) int { return 8 },
	Write:   func(b *wire.Buffer, before, x int64) { b.Int(x - before) },
	Read:    func(r *wire.Reader, before int64) int64 { return before + r.Int() },
}

func TestSortedEqualsASortInMemory(t *testing.T) {
	r, dir := rand.New(rand.NewPCG(1, 1)), t.TempDir()
	for range 200 {
		size := int64(1) << r.IntN(18) // the small ones make more runs than one merge takes
		budget, disorder := NewBudget(size, dir), 1+r.Int64N(1<<r.IntN(40))
		var sorters []*Sorter[int64]
		var want, got []int64
		for range 1 + r.IntN(3) {
			s := New(t.Context(), budget, &intCodec)
			for i := range r.Int64N(min(size*100, 6000)) {
				want = append(want, i-r.Int64N(disorder))
				if err := s.Add(want[len(want)-1]); err != nil {
					t.Fatal(err)
				}
			}
			sorters = append(sorters, s)
		}
		for x, err := range Sorted(sorters...) {
			if got = append(got, x); err != nil {
				t.Fatal(err)
			}
		}
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Fatalf("with a budget of %d, the %d items came back as %d others", size, len(want), len(got))
		}
		for _, s := range sorters {
			s.Close()
		}
		if files, _ := os.ReadDir(dir); len(files) > 0 || budget.free.Load() != size {
			t.Fatalf("%d files and %d bytes were not given back", len(files), size-budget.free.Load())
		}
	}
}

func TestAMergeStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := New(ctx, NewBudget(1024, t.TempDir()), &intCodec)
	defer s.Close()
	var err error
	for i := int64(0); i < 1000 && err == nil; i++ {
		err = s.Add(-i)
	}
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
