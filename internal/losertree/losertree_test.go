package losertree

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAMergeEqualsASort(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		lists, coarseness := make([][]uint64, 1+r.IntN(20)), r.IntN(10) // coarse keys tie often
		for i := range lists {
			for range r.IntN(8) {
				lists[i] = append(lists[i], r.Uint64N(200))
			}
			slices.Sort(lists[i])
		}
		want := slices.Sorted(slices.Values(slices.Concat(lists...)))
		keyOf := func(list int) uint64 {
			if len(lists[list]) == 0 {
				return Exhausted
			}
			return lists[list][0] >> coarseness
		}
		var keys, got []uint64
		for i := range lists {
			keys = append(keys, keyOf(i))
		}
		tree, winner := New(keys, func(a, b Entry) (Entry, Entry) {
			if lists[b.List][0] < lists[a.List][0] {
				return b, a
			}
			return a, b
		})
		for winner.Key != Exhausted {
			got = append(got, lists[winner.List][0])
			lists[winner.List] = lists[winner.List][1:]
			winner = tree.Replay(Entry{keyOf(winner.List), winner.List})
		}
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
