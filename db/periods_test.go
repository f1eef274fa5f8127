package db_test

import (
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
)

func TestPeriodsOfALengthStartAtZero(t *testing.T) {
	periods := must(db.Info{}.Periods(db.Period{Length: 10}, db.Span{}))
	for tick, start := range map[int64]int64{-11: -20, -10: -10, -1: -10, 0: 0, 9: 0, 10: 10} {
		equal(t, "the period", periods.Span(periods.Number(tick)), db.Span{Start: start, End: start + 9})
	}
}

func TestPeriodsOfACalendarFollowItsClockChanges(t *testing.T) {
	paris := must(time.LoadLocation("Europe/Paris"))
	at := func(day, hour int) int64 { return time.Date(2025, 3, day, hour, 0, 0, 0, paris).Unix() }
	info := must(create(t, db.Contact{Time: at(28, 9), U: "a", V: "b"}, db.Contact{Time: at(31, 9), U: "a", V: "b"}).Info(ctx))
	periods := must(info.Periods(db.Period{Unit: db.Day, Zone: paris}, db.Span{Start: info.First, End: info.Last}))
	equal(t, "days between", periods.Number(at(31, 0))-periods.Number(at(28, 23)), 3)
	equal(t, "the short day", periods.Span(periods.Number(at(30, 12))), db.Span{Start: at(30, 0), End: at(30, 0) + 23*3600 - 1})
}

func TestAPeriodMustMakeSense(t *testing.T) {
	info := must(create(t, figure1...).Info(ctx))
	for _, by := range []db.Period{{}, {Length: -1}, {Unit: "year"}, {Unit: db.Day, Length: 1}, {Unit: db.Day}} {
		_, err := info.Periods(by, db.Span{Start: 1, End: 6})
		wantError(t, "a period", err, db.ErrInvalid)
	}
}
