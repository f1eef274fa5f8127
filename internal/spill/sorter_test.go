package spill

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/internal/wire"
)

var intCodec = Codec[int64]{
	Compare: cmp.Compare[int64],
	Key:     func(x int64) int64 { return x >> 4 },
	Size:    func(int64) int { return 8 },
	Write:   func(b *wire.Buffer, before, x int64) { b.Int(x - before) },
	Read:    func(r *wire.Reader, before int64) int64 { return before + r.Int() },
}

func check(t *testing.T, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}

func checkGivenBack(t *testing.T, budget *Budget) {
	t.Helper()
	if files, _ := os.ReadDir(budget.dir); len(files) > 0 || budget.free.Load() != budget.bytes {
		t.Fatalf("%d files and %d bytes were not given back", len(files), budget.bytes-budget.free.Load())
	}
}

func TestSortedEqualsASortInMemory(t *testing.T) {
	r, dir := rand.New(rand.NewPCG(1, 1)), t.TempDir()
	for range 100 {
		size := int64(1) << r.IntN(18) // the small ones make more runs than one merge takes
		budget, disorder := NewBudget(size, dir), 1+r.Int64N(1<<r.IntN(40))
		s := New(t.Context(), budget, &intCodec)
		var want, got []int64
		for i := range r.Int64N(min(size*100, 12_000)) {
			want = append(want, i-r.Int64N(disorder))
			check(t, s.Add(want[i]))
		}
		for x, err := range Sorted(s) {
			check(t, err)
			got = append(got, x)
		}
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("with a budget of %d, the %d items came back as %d others", size, len(want), len(got))
		}
		s.Close()
		checkGivenBack(t, budget)
	}
}

func TestAMergeStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := New(ctx, NewBudget(1024, t.TempDir()), &intCodec)
	defer s.Close()
	for i := range int64(1000) {
		if errors.Is(s.Add(-i), context.Canceled) {
			return
		}
	}
	t.Error("the sorter spilled on")
}

func TestTheHighestKeyIsNotTakenForTheEnd(t *testing.T) {
	codec := &Codec[int64]{Compare: cmp.Compare[int64], Key: func(x int64) int64 { return x }}
	var got []int64
	for items, err := range merge(t.Context(), []*cursor[int64]{{}, {items: []int64{math.MinInt64, math.MaxInt64}}}, codec) {
		check(t, err)
		got = append(got, items...)
	}
	if !slices.Equal(got, []int64{math.MinInt64, math.MaxInt64}) {
		t.Errorf("got %v", got)
	}
}

func TestItemsThatComeInOrderMakeOneSortedRun(t *testing.T) {
	s := New(t.Context(), NewBudget(1024, t.TempDir()), &intCodec)
	defer s.Close()
	for i := range int64(10_000) {
		check(t, s.Add(i/3))
	}
	if len(s.disk.runs) != 1 {
		t.Errorf("got %d sorted runs", len(s.disk.runs))
	}
}
