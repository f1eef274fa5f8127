package spill

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomKey often shares a long prefix with an earlier key, or is the same, and has few kinds of byte, zero among them.
func randomKey(r *rand.Rand, earlier [][]byte, kinds int) (key []byte) {
	if len(earlier) > 0 {
		like := earlier[r.IntN(len(earlier))]
		key = bytes.Clone(like[:len(like)-r.IntN(1+r.IntN(len(like)+1))])
	}
	for range r.IntN(1 + r.IntN(20)) {
		key = append(key, byte(-r.IntN(kinds)))
	}
	return key
}

func TestSortedKeysEqualASortInMemory(t *testing.T) {
	r, dir := rand.New(rand.NewPCG(1, 1)), t.TempDir()
	for range 100 {
		size := int64(1) << r.IntN(23) // the small ones make more runs than one merge takes
		budget, kinds := NewBudget(size, dir), 1<<r.IntN(9)
		sorters := make([]*KeySorter, 1+r.IntN(3))
		var want, got [][]byte
		for i := range sorters {
			sorters[i] = NewKeys(t.Context(), budget)
			for range r.Int64N(min(400+size, 4000)) {
				key := randomKey(r, want, kinds)
				want = append(want, key)
				check(t, sorters[i].Add(key))
			}
		}
		for key, err := range SortedKeys(sorters...) {
			check(t, err)
			got = append(got, bytes.Clone(key))
		}
		slices.SortFunc(want, bytes.Compare)
		if !slices.EqualFunc(got, want, bytes.Equal) {
			t.Fatalf("with a budget of %d, the %d keys came back as %d others", size, len(want), len(got))
		}
		for _, s := range sorters {
			s.Close()
		}
		checkGivenBack(t, budget)
	}
}

func TestAMergeOfKeysStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := NewKeys(ctx, NewBudget(1<<20, t.TempDir()))
	defer s.Close()
	for range 2 * checkContextEvery {
		check(t, s.Add([]byte("key")))
	}
	var last error
	for _, err := range SortedKeys(s) {
		cancel()
		last = err
	}
	if !errors.Is(last, context.Canceled) {
		t.Errorf("got %v", last)
	}
}
