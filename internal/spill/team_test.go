package spill

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
)

func TestATeamSortsAsOneWould(t *testing.T) {
	r, dir := rand.New(rand.NewPCG(1, 1)), t.TempDir()
	for range 30 {
		budget, disorder := NewBudget(int64(1)<<r.IntN(23), dir), 1+r.Int64N(1<<r.IntN(40))
		team := NewTeam(t.Context(), budget, &intCodec, 1+r.IntN(10))
		var want, got []int64
		for range r.IntN(60) {
			first := len(want)
			for range r.IntN(3000) {
				want = append(want, int64(len(want))-r.Int64N(disorder))
			}
			check(t, team.Add(want[first:]...))
		}
		check(t, team.Each(func(items []int64) error {
			got = append(got, items...)
			return nil
		}))
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("with a budget of %d, the %d items came back as %d others", budget.bytes, len(want), len(got))
		}
		team.Close()
		checkGivenBack(t, budget)
	}
}

func TestATeamReportsTheFailureOfAMember(t *testing.T) {
	team := NewTeam(t.Context(), NewBudget(64, filepath.Join(t.TempDir(), "missing")), &intCodec, 3)
	defer team.Close()
	check(t, team.Add(make([]int64, team.pageItems)...))
	if err := team.Each(func([]int64) error { return nil }); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
