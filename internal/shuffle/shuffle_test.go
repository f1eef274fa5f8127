package shuffle

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

func TestEveryOutcomeIsAsLikely(t *testing.T) {
	var contacts []Contact
	for v, ticks := range [][]int64{{0, 1}, {0, 2}, {1}, {0}} {
		for _, tick := range ticks {
			contacts = append(contacts, Contact{Pair: temporal.PairOf(9, temporal.Vertex(v)), Interval: temporal.Interval{From: tick, To: tick}})
		}
	}
	r, space := rand.New(rand.NewPCG(1, 1)), spill.NewSpace(1<<20, t.TempDir())
	defer space.Close()
	type emit = func(Contact) error
	for name, model := range map[string]struct {
		outcomes int
		draw     func(emit) error
	}{
		// The binary matrices with the row sums 2, 2, 1, 1 and the column sums 3, 2, 1.
		"times": {8, func(e emit) error { return Times(t.Context(), r, space, contacts, e) }},
		"shift": {3 * 3 * 3 * 3, func(e emit) error { return Shift(r, contacts, temporal.Interval{To: 2}, e) }},
		"swap":  {4 * 3 * 2, func(e emit) error { return Swap(r, space, contacts, make([]temporal.Vertex, 10), e) }},
	} {
		const drawsPerOutcome = 200
		counts := map[string]float64{}
		for range drawsPerOutcome * model.outcomes {
			var outcome []Contact
			if err := model.draw(func(c Contact) error { outcome = append(outcome, c); return nil }); err != nil {
				t.Fatal(err)
			}
			slices.SortFunc(outcome, func(a, b Contact) int { return cmp.Or(cmp.Compare(a.Pair, b.Pair), cmp.Compare(a.From, b.From)) })
			counts[fmt.Sprint(outcome)]++
		}
		if len(counts) != model.outcomes {
			t.Errorf("%s has %d outcomes, not %d", name, len(counts), model.outcomes)
		}
		for outcome, n := range counts {
			if math.Abs(n-drawsPerOutcome) > 4.5*math.Sqrt(drawsPerOutcome) {
				t.Errorf("%s gave %s %v times, not about %d", name, outcome, n, drawsPerOutcome)
			}
		}
	}
}

// Each pair begins with all its contacts in one half of the time. A chain that stopped too soon would leave more than half of them there.
func TestTimesForgetsWhereItBegan(t *testing.T) {
	const pairs, ticks = 200, 100
	r, space := rand.New(rand.NewPCG(1, 1)), spill.NewSpace(1<<20, t.TempDir())
	defer space.Close()
	for _, each := range []int64{2, 20, 50} { // from sparse to half of all that could be
		var contacts []Contact
		for v := range temporal.Vertex(pairs) {
			from := int64(v%2)*ticks/2 + r.Int64N(ticks/2-each+1)
			contacts = append(contacts, Contact{Pair: temporal.PairOf(pairs, v), Interval: temporal.Interval{From: from, To: from + each - 1}})
		}
		stayed, all := 0.0, float64(pairs*each)
		err := Times(t.Context(), r, space, contacts, func(c Contact) error {
			if v, _ := c.Pair.Ends(); int64(v%2) == c.From/(ticks/2) {
				stayed++
			}
			return nil
		})
		if err != nil || math.Abs(stayed-all/2) > 2*math.Sqrt(all) {
			t.Errorf("%v of %v contacts stayed in their half; error %v", stayed, all, err)
		}
	}
}
