package db_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/dataset"
)

func TestEstimatesAreWithinAFactorOfThree(t *testing.T) {
	t.Parallel()
	all := databases{}
	for _, c := range dataset.Expected(t) {
		if c.MinSize <= c.K || !dataset.Long() && (c.Data != "hospital-ward" || c.Delta != 6698) {
			continue
		}
		o := db.ProfileOptions{Deltas: []int64{c.Delta}, K: c.K, Pad: c.Pad, MinSize: c.MinSize}
		if !dataset.Long() {
			o.TimeLimit = 50 * time.Millisecond
		}
		got, want := must(collect(all.of(t, c.Data).Profile(ctx, o)))[0], int64(c.Plexes)
		if got.Exact && got.Plexes != want || got.LowerBound && got.Plexes > want || !got.LowerBound && max(got.Plexes, want) > 3*min(got.Plexes, want) {
			t.Errorf("%s: %+v for %d plexes", c.Name(), got, want)
		}
	}
}

func TestTheGatheringsOfALongHistoryAreEstimatedFromSomeOfIt(t *testing.T) {
	const meetings = 1000
	var contacts []db.Contact
	for i := range int64(meetings) {
		a, b, c := fmt.Sprint("a", i), fmt.Sprint("b", i), fmt.Sprint("c", i) // new pairs make new epochs
		contacts = append(contacts, db.Contact{Time: 10 * i, U: a, V: b}, db.Contact{Time: 10 * i, U: a, V: c}, db.Contact{Time: 10 * i, U: b, V: c})
	}
	d := createTiny(t, rand.New(rand.NewPCG(1, 1)), contacts...)
	o := db.ProfileOptions{Deltas: []int64{2}, K: 1, Gatherings: true}
	equal(t, "all are counted", must(collect(d.Profile(ctx, o)))[0].Gatherings, meetings)
	o.TimeLimit = 1
	if got := must(collect(d.Profile(ctx, o)))[0].Gatherings; got < meetings/2 || got > 2*meetings {
		t.Errorf("estimated %d of %d", got, meetings)
	}
}
