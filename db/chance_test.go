package db_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/db"
)

// statisticsByDefinition takes the person-time from the brute force, and the rest from the list of gatherings.
func statisticsByDefinition(t *testing.T, contacts []db.Contact, p db.Params, team map[string]string) []float64 {
	personTicks := map[string]bool{}
	for _, plex := range bruteForce(contacts, p) {
		for _, v := range plex.Members {
			for tick := plex.Start; tick <= plex.End; tick++ {
				personTicks[fmt.Sprint(v, " ", tick)] = true
			}
		}
	}
	gatherings := must(collect(selected(t, create(t, contacts...), p, db.Filter{}).Gatherings(ctx, db.GatheringOptions{})))
	largest, same := 0, 0.0
	for _, g := range gatherings {
		largest = max(largest, len(g.Members))
		if !slices.ContainsFunc(g.Members, func(v string) bool { return team[v] == "" || team[v] != team[g.Members[0]] }) {
			same++
		}
	}
	n := float64(len(gatherings))
	return []float64{float64(len(personTicks)), n, float64(largest), same / n}
}

func TestChanceComparesTheObservationWithItsDraw(t *testing.T) {
	eachSeed(t, 30, func(t *testing.T, r *rand.Rand) {
		contacts := randomContacts(r)
		contacts = append(contacts, db.Contact{Time: contacts[0].Time + 3, U: "a", V: "B"})
		d, team := createTiny(t, r, contacts...), map[string]string{"a": "red", "B": "red", "c": "red", "ab": "red", "9": "blue", "Z": "blue"}
		check(t, d.Annotate(ctx, db.Attributes{"team": team}))
		var f db.Filter
		if r.IntN(2) == 0 {
			f.From = &contacts[0].Time
		}
		p := db.Params{Delta: r.Int64N(4), K: 1 + r.IntN(2), MinSize: 2 + r.IntN(2), Pad: r.IntN(2) == 0}
		o := db.ChanceOptions{NullModel: db.NullModel{Null: nulls[r.IntN(3)], Seed: r.IntN(100)}, Draws: 1, Attributes: []string{"team"}}
		observed := statisticsByDefinition(t, must(collect(d.Export(ctx, f.From, nil))), p, team)
		draw := statisticsByDefinition(t, drawn(t, d, f, o.NullModel), p, team)
		var want []db.Statistic
		for i, name := range []string{"person_time", "gatherings", "largest_core", "same_team"} {
			p := 1 + 0*(observed[i]+draw[i]) // or NaN
			want = append(want, db.Statistic{Name: name, Observed: observed[i], Mean: draw[i], Low: draw[i], High: draw[i], P: p})
		}
		equal(t, "statistics", fmt.Sprint(must(collect(selected(t, d, p, f).Chance(ctx, o)))), fmt.Sprint(want))
	})
}

func TestTheSummaryOfDraws(t *testing.T) {
	for _, c := range []struct {
		draws    int // which are 1, 2, 3 and so on, and one without a value
		observed float64
		want     string
	}{
		{39, 40, "{ 40 20 1 39 0.05}"}, {39, 0, "{ 0 20 1 39 0.05}"}, {39, 39, "{ 39 20 1 39 0.1}"},
		{99, 98.5, "{ 98.5 50 2 98 0.04}"}, {99, 50, "{ 50 50 2 98 1}"}, {3, math.NaN(), "{ NaN 2 1 3 NaN}"}, {0, 1, "{ 1 NaN NaN NaN NaN}"},
	} {
		outcomes := [][]float64{{c.observed}, {math.NaN()}}
		for _, x := range rand.New(rand.NewPCG(1, 1)).Perm(c.draws) {
			outcomes = append(outcomes, []float64{float64(x + 1)})
		}
		equal(t, "the summary", fmt.Sprint(db.CompareWithDraws("", outcomes, 0)), c.want)
	}
}

func TestChanceFindsPlantedGroupsWithAnyWorkers(t *testing.T) {
	var contacts []db.Contact
	for meeting := range 12 {
		for _, pair := range [][2]int{{0, 1}, {0, 2}, {1, 2}} {
			contacts = append(contacts, db.Contact{Time: 50 * int64(meeting), U: fmt.Sprint(meeting + pair[0]), V: fmt.Sprint(meeting + pair[1])})
		}
	}
	var answers [][]db.Statistic
	for _, workers := range []int{1, 3} {
		d := openAt(t, fileWith(t, emptyDatabase()), db.Options{Workers: workers})
		ingest(t, d, contacts...)
		o := db.ChanceOptions{NullModel: db.NullModel{Null: db.NullTimes, Seed: 5}, Draws: 39}
		answers = append(answers, must(collect(selected(t, d, db.Params{Delta: 5, K: 1}, db.Filter{}).Chance(ctx, o))))
	}
	equal(t, "with more workers", answers[1], answers[0])
	equal(t, "the p of the person-time", answers[0][0].P, 0.05)
}

// With 3 draws, p is 0.5 if the observation is the largest or the smallest of the four, which is so half the time, and else 1.
func TestPIsUniformOnDataFromTheNullModel(t *testing.T) {
	for _, null := range nulls {
		t.Run(string(null), func(t *testing.T) {
			t.Parallel()
			const trials = 48
			d, p := create(t, school(1, 16, 60)...), db.Params{Delta: 12, K: 1}
			above, below := 0, 0
			for trial := range trials {
				draw := must(selected(t, d, nil, db.Filter{}).Draw(ctx, db.NullModel{Null: null, Seed: trial}))
				o := db.ChanceOptions{NullModel: db.NullModel{Null: null, Seed: trials + trial}, Draws: 3}
				switch s := must(collect(selected(t, draw, p, db.Filter{}).Chance(ctx, o)))[0]; {
				case s.P == 0.5 && s.Observed > s.Mean:
					above++
				case s.P == 0.5:
					below++
				}
				check(t, draw.Close())
			}
			if min(above, below) < 5 || max(above, below) > 20 { // 12 are expected, give or take 3
				t.Errorf("of %d observations, %d are above all draws and %d below", trials, above, below)
			}
		})
	}
}
