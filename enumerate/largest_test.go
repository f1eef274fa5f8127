package enumerate

import (
	"math/rand/v2"
	"testing"

	"github.com/tplexdb/tplex/internal/oracle"
	"github.com/tplexdb/tplex/internal/testgraph"
)

func TestTheLargestPlexesAreThoseOfTheFullList(t *testing.T) {
	eachSeed(t, 120, func(t *testing.T, r *rand.Rand) {
		k := 1 + r.IntN(4)
		g, minSize := graphOf(r, oracle.Random(r), r.Int64N(20), false), k+1+r.IntN(k+1)
		if r.IntN(3) == 0 {
			g, minSize = randomTown(r, k), 2*k+r.IntN(3)
		}
		s := everything(g, k, minSize)
		all := swept(t, g, s, ordinary)
		for _, n := range []int64{1, 2 + r.Int64N(30)} {
			s.Top = Top{N: n}
			checkTop(t, g, s, randomLimits(r, g), all)
		}
	})
}

// Everybody meets everybody outside their own trio, which makes 3^30 cliques that all tie.
func TestAnyTieIsAnsweredWhereTheTiesAreTooMany(t *testing.T) {
	const trios = 30
	var contacts []oracle.Contact
	for u := range 3 * trios {
		for v := range u / 3 * 3 {
			contacts = append(contacts, meeting(1000+u, 1000+v, 0, 0))
		}
	}
	g := testgraph.New(contacts, 0, false)
	for _, top := range []Top{{N: 1, AnyTie: true}, {N: 5, AnyTie: true}, {N: 5, Longest: true, AnyTie: true}} {
		s := everything(g, 1, 3)
		s.Top, s.MaxPlexes = top, 1000
		best := 0
		s.Bounds = func(size, _ int) { best = size }
		got := topOf(swept(t, g, s, ordinary), top)
		if len(got) != int(top.N) || len(got[top.N-1].Members) != trios || !top.Longest && best != trios {
			t.Errorf("%+v: the best shown was %d, and the plexes are %v", top, best, got)
		}
	}
}

// Two rows that face each other have the highest degeneracy, and only small plexes. Later a room meets, and a guest
// comes to know just enough of it by one more edge, so that the solver first tries those frames as one graph.
func TestTheLargestPlexNeedNotBeInTheDensestFrame(t *testing.T) {
	const k, row, room = 3, 14, 13
	var contacts []oracle.Contact
	for pair := range row * row {
		contacts = append(contacts, meeting(100+pair/row, 200+pair%row, 0, 0))
	}
	for u := range room {
		for v := range u {
			contacts = append(contacts, meeting(u, v, 10, 10))
		}
	}
	for v := range room - k {
		contacts = append(contacts, meeting(room, v, 10, 10))
	}
	contacts = append(contacts, meeting(room, room-k, 15, 5))
	g := testgraph.New(contacts, 0, false)
	s := everything(g, k, 2*k+1)
	s.Top = Top{N: 1, AnyTie: true}
	limits := ordinary
	limits.Sizes.SmallPlex = 0
	if got := topOf(swept(t, g, s, limits), s.Top); len(got) != 1 || len(got[0].Members) != room+1 {
		t.Errorf("the largest: %v", got)
	}
}
