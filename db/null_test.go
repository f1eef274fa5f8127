package db_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/db"
)

var nulls = []db.Null{db.NullTimes, db.NullShift, db.NullSwap}

func drawn(t *testing.T, d *db.DB, f db.Filter, m db.NullModel) []db.Contact {
	draw := must(selected(t, d, nil, f).Draw(ctx, m))
	defer draw.Close()
	checkWhole(t, draw)
	return eachTick(must(collect(draw.Export(ctx, nil, nil))))
}

// keptBy counts the features that a null model keeps in one period, whose contacts are single ticks in order.
func keptBy(m db.NullModel, contacts []db.Contact, period db.Span, team map[string]string) map[string]int {
	kept := map[string]int{}
	timelines := map[[2]string][]int64{}
	for _, c := range contacts {
		if period.Start <= c.Time && c.Time <= period.End {
			timelines[[2]string{c.U, c.V}] = append(timelines[[2]string{c.U, c.V}], c.Time)
		}
	}
	for pair, ticks := range timelines {
		kept[fmt.Sprint("pair", pair)]++
		switch m.Null {
		case db.NullTimes:
			kept[fmt.Sprint("contacts of", pair)] = len(ticks)
			for _, tick := range ticks {
				kept[fmt.Sprint("contacts at", tick)]++
			}
		case db.NullShift: // the gaps round the period, from wherever they sort first
			var gaps []int64
			for i, next := range append(ticks[1:], ticks[0]+period.End-period.Start+1) {
				gaps = append(gaps, next-ticks[i])
			}
			var rotations [][]int64
			for i := range gaps {
				rotations = append(rotations, slices.Concat(gaps[i:], gaps[:i]))
			}
			kept[fmt.Sprint("gaps of", pair, slices.MinFunc(rotations, slices.Compare))]++
		case db.NullSwap:
			kept[fmt.Sprint("timeline", ticks, min(team[pair[0]], team[pair[1]]), "/", max(team[pair[0]], team[pair[1]]))]++
		}
	}
	return kept
}

func TestADrawKeepsWhatItsNullModelSays(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, r *rand.Rand) {
		contacts := append(randomContacts(r), db.Contact{Time: 0, U: "a", V: "B"})
		contacts[len(contacts)-1].Time = contacts[0].Time + 3 // so that there are two times
		d, ticks := createTiny(t, r, contacts...), eachTick(contacts)
		m, f := db.NullModel{Null: nulls[r.IntN(3)], Seed: r.IntN(100)}, db.Filter{}
		window := db.Span{Start: ticks[0].Time, End: ticks[len(ticks)-1].Time}
		if r.IntN(3) == 0 {
			window = db.Span{Start: contacts[0].Time, End: contacts[0].Time + 3}
			f.From, f.To = &window.Start, &window.End
		}
		var team map[string]string
		if m.Null == db.NullSwap && r.IntN(2) == 0 {
			m.Strata, team = "team", map[string]string{"a": "red", "B": "red", "c": "red", "9": "blue", "Z": "blue"}
			check(t, d.Annotate(ctx, db.Attributes{"team": team}))
		}
		periods := []db.Span{window}
		if r.IntN(2) == 0 {
			m.By, periods = db.Period{Length: 5}, nil
			for start := int64(math.Floor(float64(window.Start)/5)) * 5; start <= window.End; start += 5 {
				periods = append(periods, db.Span{Start: max(start, window.Start), End: min(start+4, window.End)})
			}
		}
		got := drawn(t, d, f, m)
		equal(t, "contacts", len(got), len(slices.DeleteFunc(slices.Clone(ticks), func(c db.Contact) bool { return !windowHolds(f, c.Time) })))
		for _, period := range periods {
			equal(t, fmt.Sprint(m, period), keptBy(m, got, period, team), keptBy(m, ticks, period, team))
		}

		slices.Reverse(contacts)
		other := create(t, contacts...)
		check(t, other.Annotate(ctx, db.Attributes{"team": team}))
		other.SetMemory(1 << 13) // which sends the contacts to disk
		equal(t, "the draw after another ingest", drawn(t, other, f, m), got)
	})
}

func TestANullModelMustMakeSense(t *testing.T) {
	d := create(t, append(figure1, db.Contact{Time: 100, Duration: 1 << 32, U: "a", V: "b"})...)
	at := func(from, to int64) db.Filter { return db.Filter{From: &from, To: &to} }
	for _, c := range []struct {
		f    db.Filter
		m    db.NullModel
		says string
	}{
		{at(1, 6), db.NullModel{}, "the null model must be times, shift or swap"},
		{at(1, 6), db.NullModel{Null: db.NullShift, Strata: "team"}, "strata are only for the null model swap"},
		{at(1, 6), db.NullModel{Null: db.NullSwap, Strata: "team"}, `there is no attribute "team"`},
		{at(-9, 0), db.NullModel{Null: db.NullSwap}, "the window has no contacts"},
		{at(7, 99), db.NullModel{Null: db.NullSwap}, "the window has no contacts"},
		{at(6, 6), db.NullModel{Null: db.NullSwap}, "the contacts all have one time"},
		{db.Filter{}, db.NullModel{Null: db.NullTimes}, "the null model times moves each tick"},
	} {
		_, err := selected(t, d, nil, c.f).Draw(ctx, c.m)
		wantError(t, c.says, err, db.ErrInvalid)
		equal(t, "the message", err.Error()[:len(c.says)], c.says)
	}
}
