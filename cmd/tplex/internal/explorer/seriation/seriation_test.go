package seriation

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

func order(t *testing.T, weights Weights) (row []int, circles [][]int) {
	t.Helper()
	circles, err := Order(t.Context(), weights)
	if err != nil {
		t.Fatal(err)
	}
	row = slices.Concat(circles...)
	for i, item := range slices.Sorted(slices.Values(row)) {
		if item != i || len(row) != len(weights) {
			t.Fatalf("%v does not have each of %d items once", row, len(weights))
		}
	}
	return row, circles
}

// split parts the items into random groups of one size.
func split(r *rand.Rand, weights Weights, items []int, size int) {
	items = slices.Clone(items)
	r.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	for group := range slices.Chunk(items, size) {
		weights.AddGroup(group, 1)
	}
}

func TestClassesStayTogetherDespiteMixedGroups(t *testing.T) {
	const classes, size = 8, 15
	for seed := range uint64(10) {
		r := rand.New(rand.NewPCG(seed, 1))
		pupils := r.Perm(classes * size)
		weights := NewWeights(len(pupils))
		for class := range slices.Chunk(pupils, size) {
			for range 10 {
				split(r, weights, class, 5)
			}
		}
		for range 5 {
			split(r, weights, pupils, 6)
		}
		row, circles := order(t, weights)
		if slices.ContainsFunc(circles, func(circle []int) bool { return len(circle) != size }) {
			t.Errorf("seed %d: the circles are %v", seed, circles)
		}
		var seen []int
		for _, pupil := range row {
			seen = append(seen, slices.Index(pupils, pupil)/size)
		}
		if blocks := slices.Compact(seen); len(blocks) != classes {
			t.Errorf("seed %d: the classes lie in the blocks %v", seed, blocks)
		}
	}
}

func TestAShuffledChainIsLaidStraight(t *testing.T) {
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 2))
		chain := r.Perm(60)
		weights := NewWeights(len(chain))
		for i := range len(chain) - 1 {
			weights.AddGroup(chain[i:i+2], 1+r.Float64())
		}
		row, _ := order(t, weights)
		if row[0] != chain[0] {
			slices.Reverse(row)
		}
		if !slices.Equal(row, chain) {
			t.Errorf("seed %d:\n got %v\nwant %v", seed, row, chain)
		}
	}
}

func plainCost(row []int, weights Weights) (sum float64) {
	for i, a := range row {
		for j, b := range row[:i] {
			sum += weights[a][b] * float64(i-j)
		}
	}
	return sum
}

func TestArrangeFindsTheLeastCost(t *testing.T) {
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 3))
		weights := NewWeights(12)
		for range 15 {
			weights.AddGroup(r.Perm(len(weights))[:3], r.Float64())
		}
		row, merges := cluster(weights)
		for _, j := range merges {
			start, middle, end := j.locate(row)
			want := plainCost(row, weights)
			for choices := range 8 { // three reversals give all the arrangements
				other := slices.Clone(row)
				for bit, piece := range [][]int{other[start:middle], other[middle:end], other[start:end]} {
					if choices>>bit&1 == 1 {
						slices.Reverse(piece)
					}
				}
				want = min(want, plainCost(other, weights))
			}
			j.arrange(row, weights)
			if got := plainCost(row, weights); got > want+1e-6 {
				t.Fatalf("seed %d: cost %g, want %g", seed, got, want)
			}
		}
	}
}

func TestStrangersKeepTheirOrder(t *testing.T) {
	weights := NewWeights(6)
	weights.AddGroup([]int{1, 5}, 1)
	weights.AddGroup([]int{0, 3}, 9)
	weights.AddGroup([]int{4}, 1)
	if row, _ := order(t, weights); !slices.Equal(row, []int{0, 3, 1, 5, 2, 4}) {
		t.Errorf("got %v", row)
	}
	order(t, NewWeights(0))
}

func TestOrderStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	weights := NewWeights(2)
	weights.AddGroup([]int{0, 1}, 1)
	if _, err := Order(ctx, weights); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkAThousandItems(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 4))
	weights := NewWeights(1000)
	for range 5000 {
		weights.AddGroup(r.Perm(len(weights))[:20], r.Float64())
	}
	for b.Loop() {
		if _, err := Order(b.Context(), weights); err != nil {
			b.Fatal(err)
		}
	}
}
