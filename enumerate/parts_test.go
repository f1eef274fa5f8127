package enumerate

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/internal/oracle"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/testgraph"
)

// sweptInParts returns the plexes of all parts, in order. It searches each part twice, with
// other epochs, limits and orders of the contacts, and checks that it has the same plexes.
func sweptInParts(t *testing.T, r *rand.Rand, graph func() *testgraph.Graph, k, minSize int) (all []plex) {
	t.Helper()
	parts := 2 + r.IntN(3)
	for i := range parts {
		var tries [2][]plex
		for try := range tries {
			g := graph()
			s := everything(g, k, minSize)
			s.Part = Part{Index: i, Of: parts}
			tries[try] = swept(t, shuffled{g, r.Uint64()}, s, randomLimits(r, g))
		}
		samePlexes(t, Part{i, parts}, tries[0], tries[1])
		all = append(all, tries[0]...)
	}
	slices.SortFunc(all, temporal.ComparePlexes)
	return all
}

// A shuffled graph numbers the vertices of each epoch at random, and lists the edges of a start in any order.
type shuffled struct {
	Graph
	seed uint64
}

func (g shuffled) Load(ctx context.Context, frames temporal.Interval, maxRuns int64, space *spill.Space) (*temporal.Epoch, error) {
	epoch, err := g.Graph.Load(ctx, frames, maxRuns, space)
	if err != nil {
		return nil, err
	}
	r := rand.New(rand.NewPCG(g.seed, uint64(frames.From)))
	locals, ranks := r.Perm(len(epoch.Vertices)), slices.Clone(epoch.Vertices)
	for v, local := range locals {
		epoch.Vertices[local] = ranks[v]
	}
	edges := epoch.Edges
	for i, e := range edges {
		edges[i].U, edges[i].V = temporal.Local(locals[e.U]), temporal.Local(locals[e.V])
	}
	r.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	slices.SortStableFunc(edges, func(a, b temporal.Edge) int { return cmp.Compare(a.From, b.From) })
	return epoch, nil
}

func TestPartsOfSmallGraphsAddUpToTheDefinition(t *testing.T) {
	eachSeed(t, 100, func(t *testing.T, r *rand.Rand) {
		contacts, delta, pad := oracle.Random(r), r.Int64N(1+r.Int64N(16)), r.IntN(2) == 0
		k := 1 + r.IntN(3)
		minSize := k + 1 + r.IntN(k+2)
		graph := func() *testgraph.Graph { return graphOf(r, contacts, delta, pad) }
		what := fmt.Sprintf("%v, Δ %d, pad %t, k %d, size %d", contacts, delta, pad, k, minSize)
		sameAsOracle(t, what, graph(), sweptInParts(t, r, graph, k, minSize), oracle.Plexes(contacts, delta, k, minSize, pad))
	})
}

func TestPartsOfTownsAddUpToOneSweep(t *testing.T) {
	eachSeed(t, 12, func(t *testing.T, r *rand.Rand) {
		k := 1 + r.IntN(3)
		g, minSize := randomTown(r, k), 2*k+1+r.IntN(3)
		want := swept(t, g, everything(g, k, minSize), ordinary)
		recut := func() *testgraph.Graph {
			g.EpochLength = 1 + r.Int64N(g.Frames().Len())
			return g
		}
		samePlexes(t, k, sweptInParts(t, r, recut, k, minSize), want)
	})
}

func TestPartsAreEvenWhenOneStartHasAllPlexes(t *testing.T) {
	t.Parallel()
	const people, parts, burst = 120, 4, 1000
	r := rand.New(rand.NewPCG(1, 2))
	var contacts []oracle.Contact
	for time := range int64(2 * burst) { // many starts, but no triangle
		contacts = append(contacts, meeting(r.IntN(people), people+r.IntN(people), time, 0))
	}
	for u := range people {
		for v := range u {
			if r.IntN(3) == 0 {
				contacts = append(contacts, meeting(u, v, burst, 0))
			}
		}
	}
	g := testgraph.New(contacts, 0, false)
	s := everything(g, 1, 3)
	mean := len(swept(t, g, s, ordinary)) / parts
	for i := range parts {
		s.Part = Part{Index: i, Of: parts}
		if n := len(swept(t, g, s, ordinary)); n < mean*3/4 || n > mean*5/4 || n == 0 {
			t.Errorf("part %d has %d plexes, and the mean is %d", i, n, mean)
		}
	}
}
