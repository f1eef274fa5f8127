package question

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/calendar"
)

// anyDatabase stands in for the database while flags are checked before it is open. It takes dates, and the widest range of numbers.
var anyDatabase = db.Info{Clock: db.Clock{Dates: true, Unit: time.Second, Tick: time.Second}}

// CheckDuration refuses text that no database would take as a duration.
func CheckDuration(text string) error {
	_, err := anyDatabase.Clock.ParseDuration(text)
	if err == nil {
		return nil
	}
	// A fraction of a second suits a finer clock, and ParseTime takes it.
	before, after, timeErr := anyDatabase.Clock.ParseTime(text)
	if timeErr == nil && before >= 0 && before != after {
		return nil
	}
	return err
}

// Zone reads "timezone", which is UTC by default.
func (q *Question) Zone() (*time.Location, error) {
	zone, err := calendar.Zone(q.Text("timezone"))
	if err != nil {
		return nil, invalid("%s %v", q.spelled("timezone"), err)
	}
	return zone, nil
}

// Clock returns how to show the times of the answer: with "local", as dates in the zone.
func (q *Question) Clock(info db.Info) (output.Clock, error) {
	clock := output.ClockOf(info)
	// A duration with a unit, such as 10m, confirms what the times count, so the answer has units too.
	hasUnit := func(duration string) bool { return strings.ContainsAny(duration, "smhdw") }
	clock.UnitKnown = clock.UnitKnown || slices.ContainsFunc(slices.Concat(q.All("delta"), q.All("min-duration")), hasUnit)
	local, err := q.Switch("local")
	if err != nil || !local {
		return clock, err
	}
	if info.Contacts > 0 && !info.OnCalendar() {
		return clock, q.wrong("local", "the times are plain numbers, from %s to %s, and no dates", clock.FormatTime(info.First), clock.FormatTime(info.Last))
	}
	zone, err := q.Zone()
	return clock.In(zone), err
}

// Time returns the ticks at or before and at or after a time, which differ if it lies between two.
// They are nil if it was not given.
func (q *Question) Time(name string, info db.Info) (before, after *int64, err error) {
	zone, err := q.Zone()
	if err != nil || !q.Has(name) {
		return nil, nil, err
	}
	low, high, err := info.ParseTime(q.Text(name), zone)
	if err != nil {
		return nil, nil, q.wrong(name, "%v", err)
	}
	return &low, &high, nil
}

// Period returns the window of time that "from" and "to", "at" or "on" name. An open side is nil.
func (q *Question) Period(info db.Info) (from, to *int64, err error) {
	window, err := q.window()
	if err != nil {
		return nil, nil, err
	}
	if q.Has("on") {
		return q.day("on", info)
	}
	first, last := q.namesOfEnds()
	for _, name := range []string{first, last} {
		if _, _, err := q.Time(name, info); err != nil { // so that the error names the parameter
			return nil, nil, err
		}
	}
	zone, _ := q.Zone() // Time has checked it
	if from, to, err = info.ParseWindow(q.Text(first), q.Text(last), window, zone); err != nil {
		return nil, nil, invalid("%s %s is later than %s %s", q.spelled(first), q.Text(first), q.spelled(last), q.Text(last))
	}
	return from, to, nil
}

// window reads "window", and refuses parameters of time that contradict each other.
func (q *Question) window() (db.Window, error) {
	window, err := meaning(q, "window", Windows)
	if err != nil {
		return 0, err
	}
	for _, pair := range [][2]string{{"at", "from"}, {"at", "to"}, {"on", "from"}, {"on", "to"}, {"on", "at"}} {
		if q.Has(pair[0]) && q.Has(pair[1]) {
			return 0, invalid("%s cannot be combined with %s", q.spelled(pair[0]), q.spelled(pair[1]))
		}
	}
	if q.Has("at") && window == db.Inside {
		return 0, invalid("%s cannot be combined with %s inside", q.spelled("at"), q.spelled("window"))
	}
	return window, nil
}

// namesOfEnds returns the parameters that hold the two ends of the window.
func (q *Question) namesOfEnds() (first, last string) {
	if q.Has("at") {
		return "at", "at"
	}
	return "from", "to"
}

// day returns the first and the last tick of a day in the zone.
func (q *Question) day(name string, info db.Info) (first, last *int64, err error) {
	zone, err := q.Zone()
	if err != nil {
		return nil, nil, err
	}
	low, high, err := info.ParseDay(q.Text(name), zone)
	if err != nil {
		return nil, nil, q.wrong(name, "%v", err)
	}
	return &low, &high, nil
}

// Doubt returns a warning if the window is one midnight where the user likely means a whole day, or else "".
func (q *Question) Doubt() string {
	first, last := q.namesOfEnds()
	from, _, err := calendar.Day(q.Text(first), time.UTC)
	if err != nil {
		return ""
	}
	to, _, err := calendar.Day(q.Text(last), time.UTC)
	if err != nil || !from.Equal(to) {
		return ""
	}
	return fmt.Sprintf("a date without a time is its midnight, so this asks about one instant; for the whole day, use %s %s", q.spelled("on"), from.Format(time.DateOnly))
}

// checkTimes does not compare the ends of the window, since one may be a date and the other a number in an unknown unit.
func (q *Question) checkTimes() error {
	if _, err := q.window(); err != nil {
		return err
	}
	for _, name := range []string{"from", "to", "at"} {
		if _, _, err := q.Time(name, anyDatabase); err != nil {
			return err
		}
	}
	if !q.Has("on") {
		return nil
	}
	_, _, err := q.day("on", anyDatabase)
	return err
}
