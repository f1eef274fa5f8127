package enumerate

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/internal/oracle"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/testgraph"
)

func TestSmallGraphsEqualTheDefinition(t *testing.T) {
	eachSeed(t, 1500, func(t *testing.T, r *rand.Rand) {
		contacts, delta, pad := oracle.Random(r), r.Int64N(1+r.Int64N(16)), r.IntN(2) == 0
		k := 1 + r.IntN(4)
		g, minSize := graphOf(r, contacts, delta, pad), k+1+r.IntN(k+2)
		got := swept(t, g, everything(g, k, minSize), randomLimits(r, g))
		what := fmt.Sprintf("%v, Δ %d, pad %t, k %d, size %d", contacts, delta, pad, k, minSize)
		sameAsOracle(t, what, g, got, oracle.Plexes(contacts, delta, k, minSize, pad))
	})
}

// Each minimum size up to the largest plex brings other bounds into play.
func TestTownsWithHubsAgreeWithThePaper(t *testing.T) {
	eachSeed(t, 24, func(t *testing.T, r *rand.Rand) {
		k := 1 + r.IntN(3)
		g, minSize := randomTown(r, k), 2*k+r.IntN(2)
		for want := byPaper(t, g, k, minSize); len(want) > 0; minSize++ {
			want = slices.DeleteFunc(want, func(p plex) bool { return len(p.Members) < minSize })
			s := everything(g, k, minSize)
			samePlexes(t, s, swept(t, g, s, randomLimits(r, g)), want)
		}
	})
}

// A crowd is too much for the paper's algorithm. But if all of it meets except a few people, a plex is maximal
// only with everybody else in it. So it has the plexes that those few have with a small crowd, which the paper finds.
func TestCrowdsHaveThePlexesOfSmallOnes(t *testing.T) {
	eachSeed(t, 12, func(t *testing.T, r *rand.Rand) {
		const few, small = 7, 4
		k, large := 1+r.IntN(3), 64<<r.IntN(3)+r.IntN(2)-few // all of them fill a bitset, or need one bit more
		if testing.Short() {
			large = min(large, 65-few)
		}
		ticks := []int64{1, 12}[r.IntN(2)]
		var amongFew []oracle.Contact
		for range 20 * ticks {
			u := r.IntN(few)
			amongFew = append(amongFew, meeting(1000+u, 1000+(u+1+r.IntN(few-1))%few, r.Int64N(ticks), 0))
		}
		crowd := func(others int) *testgraph.Graph {
			contacts := slices.Clone(amongFew)
			for u := few; u < few+others; u++ {
				for v := range u {
					contacts = append(contacts, meeting(1000+u, 1000+v, 0, ticks-1))
				}
			}
			return graphOf(r, contacts, ticks/4, false)
		}

		want := byPaper(t, crowd(small), k, small+k)
		for i := range want {
			for v := few + small; v < few+large; v++ {
				want[i].Members = append(want[i].Members, temporal.Rank(v))
			}
		}
		g := crowd(large)
		s := everything(g, k, []int{2*k + 1, large / 2, large + k}[r.IntN(3)])
		samePlexes(t, s, swept(t, g, s, ordinary), want)
	})
}

type brokenFuture struct{ Graph }

var errBroken = errors.New("the disk is broken")

func (brokenFuture) RunsAmong([]temporal.Rank, temporal.Interval, []temporal.Edge) ([]temporal.Edge, error) {
	return nil, errBroken
}

func TestAFailedReadBeyondTheEpochIsNoPlex(t *testing.T) {
	g := testgraph.New([]oracle.Contact{meeting(1, 2, 0, 50), meeting(2, 3, 0, 50), meeting(4, 5, 99, 0)}, 0, false)
	g.EpochLength = 10
	var sink listSink
	err := List(t.Context(), brokenFuture{g}, everything(g, 2, 3), ordinary, &sink)
	if !errors.Is(err, errBroken) || sink.plexes != nil {
		t.Errorf("got %v and %v", sink.plexes, err)
	}
}
