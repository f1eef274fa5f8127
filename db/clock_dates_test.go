package db_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/db"
)

func ExampleClock_TickAt() {
	clock := db.Clock{Dates: true, Unit: time.Second, Tick: time.Minute} // as in Info.Clock
	tick, err := clock.TickAt(time.Date(2013, time.December, 3, 8, 30, 45, 0, time.UTC))
	if err != nil {
		panic(err)
	}
	fmt.Println(tick, clock.Time(tick))
	// Output: 23100990 2013-12-03 08:30:00 +0000 UTC
}

func TestAWindowIsRoundedToTicks(t *testing.T) {
	minutes := db.Info{Clock: db.Clock{Unit: time.Second, Tick: time.Minute}}
	for how, want := range map[db.Window][2]int64{db.Overlap: {2, 3}, db.Inside: {2, 3}, db.Cover: {1, 4}} {
		from, to, err := minutes.ParseWindow("90", "200", how, nil)
		check(t, err)
		equal(t, "ends", [2]int64{*from, *to}, want)
	}
	from, to, err := minutes.ParseWindow("", "120", db.Overlap, nil)
	check(t, err)
	equal(t, "an open start", []*int64{from, to}, []*int64{nil, new(int64(2))})
	_, _, err = minutes.ParseWindow("200", "90", db.Overlap, nil)
	wantError(t, "the wrong order", err, db.ErrInvalid)
}

func TestDatesNeedACalendar(t *testing.T) {
	millis := db.Clock{Unit: time.Millisecond, Tick: time.Millisecond}
	for info, want := range map[*db.Info]bool{
		{Contacts: 3, First: 20, Last: 60}:                                    false,
		{Contacts: 3, First: 20, Last: 1385982020}:                            false,
		{Contacts: 3, First: 1385982020, Last: 1385982060}:                    true,
		{Contacts: 3, First: 1385982020, Last: 1385982060, Clock: millis}:     false,
		{Contacts: 3, First: 1385982020e3, Last: 1385982060e3, Clock: millis}: true,
		{Contacts: 3, First: 20, Last: 60, Clock: db.Clock{Dates: true}}:      true,
	} {
		_, _, timeErr := info.ParseTime("2013-12-03", nil)
		_, _, dayErr := info.ParseDay("2013-12-03", nil)
		_, _, numberErr := info.ParseTime("40", nil)
		if info.OnCalendar() != want || (timeErr == nil) != want || (dayErr == nil) != want || numberErr != nil {
			t.Errorf("%+v: on a calendar %v, with the errors %v, %v, %v; want %v", info, info.OnCalendar(), timeErr, dayErr, numberErr, want)
		}
	}
}

func TestDatesInAZone(t *testing.T) {
	paris, err := time.LoadLocation("Europe/Paris")
	if err != nil {
		t.Fatal(err)
	}
	var info db.Info
	if tick, _, err := info.ParseTime("2025-10-26T02:30", paris); err != nil || tick != 1761438600 {
		t.Errorf("the repeated hour gives %v, %v; want 00:30 UTC", info.Clock.Time(tick), err)
	}
	if _, _, err := info.ParseTime("2025-03-30T02:30", paris); err == nil || !strings.Contains(err.Error(), "never showed") {
		t.Errorf("the skipped hour gives %v", err)
	}
	if first, last, err := info.ParseDay("2025-10-26", paris); err != nil || first != 1761429600 || last-first != 25*3600-1 {
		t.Errorf("the day of 25 hours is from %d to %d, %v", first, last, err)
	}
}

func TestTheZeroClockIsWholeSeconds(t *testing.T) {
	var zero db.Clock
	duration, durationErr := zero.ParseDuration("10m")
	parsed, _, parseErr := zero.ParseTime("1970-01-02")
	tick, tickErr := zero.TickAt(zero.Time(7))
	got := fmt.Sprintln(duration, parsed, tick, string(zero.AppendTime(nil, 5)), string(db.Clock{Tick: time.Minute}.AppendDuration(nil, 2)),
		durationErr, parseErr, tickErr)
	if want := "600 86400 7 5 120 <nil> <nil> <nil>\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
