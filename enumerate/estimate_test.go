package enumerate

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/tplexdb/tplex/internal/oracle"
	"github.com/tplexdb/tplex/internal/testgraph"
)

func TestAnEstimateIsWhatItSaysAndRepeats(t *testing.T) {
	eachSeed(t, 8, func(t *testing.T, r *rand.Rand) {
		g := graphOf(r, town(r, 40, 12, 400), 60, false)
		g.EpochLength = g.Frames().Len()
		s, limits := everything(g, 2, 5), randomLimits(r, g)
		count, err := Count(t.Context(), g, s, limits)
		if err != nil {
			t.Fatal(err)
		}
		want := float64(count)
		for _, steps := range []float64{0, 3e3, 3e4, 1e12} {
			e, err := EstimateCount(t.Context(), g, s, limits, steps)
			isFalse := e.Exact && e.Plexes != want || e.LowerBound && e.Plexes > want || !e.LowerBound && max(e.Plexes/want, want/e.Plexes) > 3
			if err != nil || isFalse || steps == 1e12 && !e.Exact {
				t.Errorf("%v steps: %+v for %d plexes: %v", steps, e, count, err)
			}
			limits.Workers = 1 + r.IntN(4)
			if again, _ := EstimateCount(t.Context(), g, s, limits, steps); again != e {
				t.Errorf("%v steps: %+v, and then %+v", steps, e, again)
			}
		}
	})
}

func TestASweepThatIsStuckNamesTheCrowd(t *testing.T) {
	contacts := []oracle.Contact{meeting(0, 1, 0, 0), meeting(0, 1, 1000, 0)}
	for u := range 100 {
		for v := range u &^ 1 { // 50 pairs are missing, which makes 2⁵⁰ cliques
			contacts = append(contacts, meeting(u, v, 500, 4))
		}
	}
	g := testgraph.New(contacts, 0, false)
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	s := everything(g, 1, 3)
	s.Blame = &Blame{
		Describe: func(c Crowd) string { return fmt.Sprint(c.Frames.From, c.Frames.To, c.Degeneracy) },
		Slow:     func(crowd string) { cancel(errors.New(crowd)) },
		patience: 40 * time.Millisecond,
	}
	if _, err := Count(ctx, g, s, randomLimits(rand.New(rand.NewPCG(1, 1)), g)); err == nil || err.Error() != "500 504 98" {
		t.Errorf("got %v", err)
	}
}
