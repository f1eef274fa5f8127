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
