package maximum

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/tplexdb/tplex/internal/temporal"
)

// randomGraph returns edges, some of them twice, and the neighbours of each of the first 64 vertices as a mask.
func randomGraph(r *rand.Rand, n int, density float64) (edges []temporal.Edge, neighbours []uint64) {
	neighbours = make([]uint64, n)
	for u := range n {
		for v := range u {
			if r.Float64() >= density {
				continue
			}
			neighbours[u] |= 1 << v
			neighbours[v] |= 1 << u
			for range 1 + r.IntN(2) {
				edges = append(edges, temporal.Edge{U: temporal.Local(u), V: temporal.Local(v)})
			}
		}
	}
	return edges, neighbours
}

func isPlex(neighbours []uint64, members uint64, k int) bool {
	for rest := members; rest != 0; rest &= rest - 1 {
		if bits.OnesCount64(members&^neighbours[bits.TrailingZeros64(rest)]) > k {
			return false
		}
	}
	return true
}

// largestByBruteForce tries every plex that adds vertices from next on to the members.
func largestByBruteForce(neighbours []uint64, members uint64, next, k int) int {
	largest := bits.OnesCount64(members)
	for v := next; v < len(neighbours); v++ {
		if isPlex(neighbours, members|1<<v, k) {
			largest = max(largest, largestByBruteForce(neighbours, members|1<<v, v+1, k))
		}
	}
	return largest
}

// searchAlone is Find without the greedy steps, which on small graphs leave the branch and bound nothing to find.
func searchAlone(n int, edges []temporal.Edge, o Options) ([]temporal.Local, error) {
	s := &solver{Options: o}
	s.sought.Store(int64(o.MinSize))
	g := graphOf(n, edges)
	order, _ := g.peel()
	err := s.eachSeed(g.induce(order), (*worker).search)
	return s.best, err
}

func TestTheSizeIsThatOfBruteForce(t *testing.T) {
	for seed := range uint64(600) {
		r := rand.New(rand.NewPCG(seed, 1))
		n, k := 2+r.IntN(17), 1+r.IntN(1+r.IntN(10))
		density := 0.3 + 0.65*r.Float64()
		if k <= 3 && density < 0.6 {
			n += 10
		}
		edges, neighbours := randomGraph(r, n, density)
		want := largestByBruteForce(neighbours, 0, 0, k)
		o := Options{K: k, MinSize: max(2*k-1, k+1, want+1-r.IntN(5)), Workers: 1 + r.IntN(3), MatrixBytes: 1 << 20}
		if want < o.MinSize {
			want = 0
		}
		found, err := Find(t.Context(), n, edges, o)
		searched, searchErr := searchAlone(n, edges, o)
		if err := errors.Join(err, searchErr); err != nil {
			t.Fatal(err)
		}
		for _, plex := range [][]temporal.Local{found, searched} {
			members := uint64(0)
			for _, v := range plex {
				members |= 1 << v
			}
			if bits.OnesCount64(members) != want || !isPlex(neighbours, members, k) {
				t.Fatalf("seed %d, %+v: got %v, want a plex of %d", seed, o, plex, want)
			}
		}
	}
}

func TestAHopelessSearchStops(t *testing.T) {
	const n = 400
	edges, _ := randomGraph(rand.New(rand.NewPCG(1, 1)), n, 0.8)
	o := Options{K: 5, MinSize: 9, Workers: 2, MatrixBytes: 1000}
	if _, err := Find(t.Context(), n, edges, o); !errors.Is(err, ErrTooLarge) {
		t.Errorf("without memory: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o.MatrixBytes, o.Progress = 1<<20, func(int, int) { cancel() }
	if _, err := Find(ctx, n, edges, o); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
