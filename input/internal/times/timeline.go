package times

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

// Options are what the user says of the times of all tables.
type Options struct {
	Format       Format
	Unit         time.Duration // of bare numbers
	Resolution   time.Duration // times are rounded down to a multiple of it
	RoundNearest bool          // or to the nearest one
	Stay         time.Duration // how long a row without an end or a duration lasts
	ExclusiveEnd bool          // what lasts stops just before its end
	OpenEnd      string        // of spells that lack an end: a time, LastTime, or nothing
	Origin       *time.Time    // from which numbers count, if they stand for dates
}

// LastTime is the OpenEnd that stands for the last time in the input.
const LastTime = "last"

// A Timeline puts the times of all tables on one clock.
type Timeline struct {
	options       Options
	clock         db.Clock       // zero until the database or the first table sets it
	fixed         bool           // the clock is a database's, so its tick cannot get finer
	bin           time.Duration  // if not zero, times are rounded down to a multiple of it
	first, last   int64          // of all ticks so far; first > last if there are none
	latest        Span           // of the input, the one that ends last
	previousOrder calendar.Order // of the last table's dates

	included, unended int64 // rows
	rounded           int64 // rows
	roundedTo         time.Duration
	repeatedHours     int64 // times in an hour that the clocks repeated
}

// NewTimeline returns the timeline of contacts that are added to a database.
func NewTimeline(o Options, database db.Info) *Timeline {
	t := &Timeline{options: o, first: math.MaxInt64, last: math.MinInt64}
	if database.ClockFixed {
		t.clock = database.Clock
		t.fixed = true
	}
	if first, last, ok := database.Extent(); ok {
		t.first, t.last = first, last
	}
	return t
}

// Clock returns the clock of the latest span. Its tick may get finer by a power of ten.
func (t *Timeline) Clock() db.Clock { return t.clock }

// Include notes a span that is kept, so that it stays in range when the tick gets finer.
func (t *Timeline) Include(s Span) {
	t.first, t.last = min(t.first, s.First), max(t.last, s.Last)
	if t.included == 0 || s.Last > t.latest.Last || s.Last == t.latest.Last && !s.Open {
		t.latest = s
	}
	t.included++
	if s.Unended {
		t.unended++
	}
}

// LastTick returns the last tick that a row of the input holds.
func (t *Timeline) LastTick() int64 {
	if t.latest.Open {
		return t.latest.Last - 1
	}
	return t.latest.Last
}

// Unended returns how many rows lack the end that others have.
func (t *Timeline) Unended() int64 { return t.unended }

// AdmitStatic checks that contacts without times can join the timeline, at tick 0.
func (t *Timeline) AdmitStatic() error {
	if t.clock.Tick == 0 {
		t.clock = db.Clock{Unit: time.Second, Tick: time.Second}
	}
	if t.clock.Dates || t.first <= t.last && (t.first != 0 || t.last != 0) {
		return fmt.Errorf("--static reads contacts without times, but those of %s have times: use a separate database", t.owner())
	}
	return nil
}

// Notes returns a line for each way in which times were changed or assumed.
func (t *Timeline) Notes() (notes []string) {
	if t.rounded > 0 {
		direction := map[bool]string{false: "down to a", true: "to the nearest"}[t.options.RoundNearest]
		notes = append(notes, fmt.Sprintf("rounded the times of %s %s multiple of %v", table.Plural(t.rounded, "row"), direction, t.roundedTo))
	}
	if t.repeatedHours > 0 {
		notes = append(notes, fmt.Sprintf("took the earlier instant for %s in an hour that the clocks repeated", table.Plural(t.repeatedHours, "time")))
	}
	return notes
}

// CheckClock refuses a clock whose times could not be printed exactly.
func CheckClock(c db.Clock) error {
	if !calendar.IsDecimalFraction(c.Tick, c.Unit) {
		return fmt.Errorf("--resolution %v is no decimal fraction of the time unit %v: choose one that is, such as %v",
			c.Tick, c.Unit, c.Unit)
	}
	return nil
}

func (t *Timeline) owner() string {
	if t.fixed {
		return "the database"
	}
	return "the input before it"
}

// admit settles a reader's unit, given a typical time, and checks that its times can join the timeline.
func (t *Timeline) admit(r *Reader, typical float64, statedTick time.Duration) error {
	dates := r.givesDates()
	if dates {
		r.unit = cmp.Or(r.unit, time.Second) // of durations
	}
	if t.clock.Tick != 0 && t.clock.Dates != dates {
		kinds := map[bool]string{true: "dates", false: "numbers"}
		return fmt.Errorf("its times are %s, but those of %s are %s: convert them, or use a separate database",
			kinds[dates], t.owner(), kinds[t.clock.Dates])
	}
	if r.unit == 0 {
		var err error
		if r.unit, err = t.unitOf(typical); err != nil {
			return err
		}
		r.unix = r.unit == calendar.UnixUnit(typical)
		r.assumed = !r.unix && t.first > t.last
	}
	if t.clock.Tick == 0 {
		t.clock = db.Clock{Dates: dates, Unit: r.spanUnit()}
		t.clock.Tick = cmp.Or(t.options.Resolution, statedTick, t.clock.Unit)
		if err := CheckClock(t.clock); err != nil {
			return err
		}
	}
	if t.options.Resolution%t.clock.Tick != 0 {
		return fmt.Errorf("--resolution %v is no multiple of the database's tick of %v: leave it out, or use a new database",
			t.options.Resolution, t.clock.Tick)
	}
	t.bin = t.options.Resolution
	if t.bin == 0 && t.clock.Tick > t.clock.Unit {
		t.bin = t.clock.Tick
	}
	if t.options.RoundNearest && t.bin == 0 {
		return errors.New("--round nearest needs the --resolution to round to")
	}
	return nil
}

// unitOf returns the unit of bare numbers of a typical size.
func (t *Timeline) unitOf(typical float64) (time.Duration, error) {
	plain := calendar.UnixUnit(typical)
	if t.first > t.last {
		return cmp.Or(plain, t.clock.Unit, time.Second), nil
	}
	latest := float64(t.last) * t.clock.Tick.Seconds()
	inUnits := latest / t.clock.Unit.Seconds()
	onUnixTime := calendar.UnixUnit(latest) == time.Second
	switch {
	case plain != 0 && onUnixTime:
		return plain, nil
	case plain == t.clock.Unit, typical > inUnits/30 && typical < inUnits*30:
		return t.clock.Unit, nil
	case plain != 0 && plain != time.Second, onUnixTime && t.clock.Unit != time.Second:
		return 0, fmt.Errorf("its times, such as %.0f, are on another scale than those of %s, such as %.0f %s: name their unit with --time-unit",
			typical, t.owner(), inUnits, unitName(t.clock.Unit))
	}
	return t.clock.Unit, nil
}
