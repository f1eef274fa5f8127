package enumerate

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/enumerate/paper"
	"github.com/tplexdb/tplex/internal/dataset"
	"github.com/tplexdb/tplex/internal/oracle"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/testgraph"
)

type plex = temporal.Plex[temporal.Rank]

// eachSeed runs a property with n random seeds, and names the one that fails.
// It takes a twelfth of them with -short, and twenty times as many if TPLEX_LONG is set.
func eachSeed(t *testing.T, n uint64, property func(t *testing.T, r *rand.Rand)) {
	t.Parallel()
	if dataset.Long() {
		n *= 20
	} else if testing.Short() {
		n = (n + 11) / 12
	}
	for seed := range n {
		if !t.Run(fmt.Sprint(seed), func(t *testing.T) { property(t, rand.New(rand.NewPCG(seed, 3))) }) {
			return
		}
	}
}

var ordinary = resources.Limits{Workers: 2, Memory: 1 << 30, Sizes: resources.DefaultSizes}

// randomLimits may shrink the thresholds of the search, so that small graphs cross them: neighbourhoods are split, they
// need the widest bitsets, and the largest plexes are sought first. Splitting a dense group tries each of its subsets,
// so that threshold stays above the groups unless the graph is tiny.
func randomLimits(r *rand.Rand, g *testgraph.Graph) resources.Limits {
	limits := ordinary
	limits.Workers = 1 + r.IntN(3)
	limits.Sizes.SmallPlex = 0
	if r.IntN(8) == 0 { // up to where the widest bitsets, which are slow, begin below half of the vertices
		limits.Sizes.BitsetShift = 1 + r.IntN(bits.Len(uint(4096/g.Vertices())))
	}
	if r.IntN(3) == 0 { // just enough for the vertices, so that the links go to a file and no cursor can hold them
		limits.Memory = 2 * int64(g.Vertices()) * (sharedBytesPerVertex + workerBytesPerVertex*(1+r.Int64N(3)))
	}
	switch {
	case r.IntN(2) == 0:
	case g.Vertices() <= 12:
		limits.Sizes.Neighbourhood = r.IntN(4)
	default:
		limits.Sizes.Neighbourhood = 16 + r.IntN(16)
	}
	return limits
}

func graphOf(r *rand.Rand, contacts []oracle.Contact, delta int64, pad bool) *testgraph.Graph {
	g := testgraph.New(contacts, delta, pad)
	g.EpochLength = 1 + r.Int64N(g.Frames().Len())
	return g
}

type listSink struct{ plexes []plex }

func (s *listSink) Add(p plex) error {
	s.plexes = append(s.plexes, p)
	return nil
}

func (*listSink) Reached(int64) error { return nil }

// swept lists the plexes of a sweep, and checks that a count agrees.
func swept(t *testing.T, g Graph, s Sweep, limits resources.Limits) []plex {
	t.Helper()
	var sink listSink
	if err := List(t.Context(), g, s, limits, &sink); err != nil {
		t.Fatal(err)
	}
	if s.Top != (Top{}) {
		return sink.plexes
	}
	if n, err := Count(t.Context(), g, s, limits); err != nil || n != int64(len(sink.plexes)) {
		t.Fatalf("%+v: counted %d and listed %d: %v", s, n, len(sink.plexes), err)
	}
	return sink.plexes
}

func everything(g Graph, k, minSize int) Sweep {
	return Sweep{K: k, MinSize: minSize, Starts: temporal.SetOf(g.Frames())}
}

func byPaper(t *testing.T, g paper.Graph, k, minSize int) (plexes []plex) {
	t.Helper()
	_, err := paper.BronKerbosch(t.Context(), g, paper.Options{K: k, MinSize: minSize, Pivot: true}, func(p plex) error {
		plexes = append(plexes, plex{Interval: p.Interval, Members: slices.Clone(p.Members)})
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.SortFunc(plexes, temporal.ComparePlexes)
	return plexes
}

func samePlexes(t *testing.T, what any, got, want []plex) {
	t.Helper()
	for i := range max(len(got), len(want)) {
		if i == len(got) || i == len(want) || temporal.ComparePlexes(got[i], want[i]) != 0 {
			t.Fatalf("%+v: got %d plexes, want %d; from number %d on:\n got %v\nwant %v",
				what, len(got), len(want), i, got[i:min(i+3, len(got))], want[i:min(i+3, len(want))])
		}
	}
}

func sameAsOracle(t *testing.T, what string, g *testgraph.Graph, plexes []plex, want []oracle.Plex) {
	t.Helper()
	var got []oracle.Plex
	for _, p := range plexes {
		got = append(got, g.Labelled(p))
	}
	if !slices.EqualFunc(got, want, func(a, b oracle.Plex) bool { return oracle.Compare(a, b) == 0 }) {
		t.Fatalf("%s:\n got %v\nwant %v", what, got, want)
	}
}

func meeting(u, v int, time, duration int64) oracle.Contact {
	return oracle.Contact{Time: time, Duration: duration, U: fmt.Sprint(u), V: fmt.Sprint(v)}
}

// town returns contacts of n people over some ticks: chance meetings, a few hubs who meet
// many, and meetings of up to the given size, in which most pairs meet for most of the time.
func town(r *rand.Rand, n, largest int, ticks int64) (contacts []oracle.Contact) {
	for range n * (1 + r.IntN(3)) {
		contacts = append(contacts, meeting(r.IntN(n), r.IntN(n), r.Int64N(ticks), r.Int64N(1+ticks/4)))
	}
	for hub := range r.IntN(4) {
		for _, v := range r.Perm(n)[:n/2+r.IntN(n/2)] {
			contacts = append(contacts, meeting(hub, v, r.Int64N(1+ticks/4), r.Int64N(ticks)))
		}
	}
	for range 2 + r.IntN(6) {
		members := r.Perm(min(n, 3*largest))[:3+r.IntN(largest-2)]
		time, length, blur, missing := r.Int64N(ticks), r.Int64N(ticks), 1+r.Int64N(1+ticks/4), r.Float64()/4
		for i, u := range members {
			for _, v := range members[:i] {
				if r.Float64() > missing {
					contacts = append(contacts, meeting(u, v, time+r.Int64N(blur), length+r.Int64N(blur)))
				}
			}
		}
	}
	return slices.DeleteFunc(contacts, func(c oracle.Contact) bool { return c.U == c.V })
}

// randomTown returns a town that the paper's algorithm can search for k in a moment. Some are static.
func randomTown(r *rand.Rand, k int) *testgraph.Graph {
	people := 30 + r.IntN([]int{371, 110, 16, 1}[k-1])
	ticks := []int64{1, 8, 40, 400}[r.IntN(4)]
	return graphOf(r, town(r, people, []int{24, 13, 11, 10}[k-1], ticks), r.Int64N(1+ticks/4), r.IntN(4) == 0)
}
