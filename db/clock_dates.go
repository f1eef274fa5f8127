package db

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/tplexdb/tplex/internal/calendar"
)

// Time returns the instant of a tick in UTC, taking tick 0 as the Unix epoch.
func (c Clock) Time(tick int64) time.Time {
	c = c.orSeconds()
	// Both factors are split at 1e9, since their product in nanoseconds may not fit 64 bits.
	seconds, nanos := int64(c.Tick/time.Second), int64(c.Tick%time.Second)
	return time.Unix(tick*seconds+tick/1e9*nanos, tick%1e9*nanos).UTC()
}

// TickAt returns the tick at or before an instant, taking tick 0 as the Unix epoch. It undoes [Clock.Time].
func (c Clock) TickAt(instant time.Time) (int64, error) {
	before, _, err := c.orSeconds().ticks(unixNanoseconds(instant), instant.Format(time.RFC3339Nano))
	return before, err
}

func unixNanoseconds(instant time.Time) *big.Rat {
	nanos := big.NewRat(instant.Unix(), 1)
	nanos.Mul(nanos, big.NewRat(1e9, 1))
	return nanos.Add(nanos, big.NewRat(int64(instant.Nanosecond()), 1))
}

// ParseTime reads a number in the unit or a date such as 2013-12-03T08:30, which is in UTC unless it names its zone.
// It returns the ticks at or before and at or after that time; they differ if it lies between two.
//
// It takes any clock's tick 0 as the Unix epoch. For what users type, prefer [Info.ParseTime].
func (c Clock) ParseTime(text string) (before, after int64, err error) {
	return Info{Clock: c}.ParseTime(text, time.UTC)
}

// OnCalendar reports whether the database's times are instants that a calendar can name:
// they came as dates, or the first and the last are plainly Unix time, between 1979 and 2103.
func (i Info) OnCalendar() bool {
	isUnixTime := func(tick int64) bool {
		return calendar.UnixUnit(float64(tick)*i.Clock.orSeconds().Tick.Seconds()) == time.Second
	}
	first, last, ok := i.First, i.Last, i.Contacts > 0
	if !ok {
		first, last, ok = i.Extent()
	}
	return i.Clock.Dates || ok && isUnixTime(first) && isUnixTime(last)
}

// ParseTime is like [Clock.ParseTime], but reads a date without a zone in the given one, or in UTC if that is nil.
// As in files, a time that the zone's clocks repeated is the earlier instant, and one that they skipped is refused.
// So is any date, if the database has times and is not [Info.OnCalendar].
func (i Info) ParseTime(text string, zone *time.Location) (before, after int64, err error) {
	clock := i.Clock.orSeconds()
	if nanos, ok := clock.signedNanoseconds(text); ok {
		return clock.ticks(nanos, text)
	}
	instant, err := calendar.Instant(text, cmp.Or(zone, time.UTC))
	if errors.Is(err, calendar.ErrNoDate) {
		return 0, 0, fmt.Errorf("%q is neither a number nor a date such as 2013-12-03 or 2013-12-03T08:30:00Z", text)
	}
	if err != nil {
		return 0, 0, err
	}
	if err := i.checkDate(text); err != nil {
		return 0, 0, err
	}
	return clock.ticks(unixNanoseconds(instant), text)
}

// ParseDay returns the first and the last tick of a day such as 2013-12-03, under the rules of [Info.ParseTime].
// If ticks are longer than a day and none falls on this one, first is after last.
func (i Info) ParseDay(text string, zone *time.Location) (first, last int64, err error) {
	start, next, err := calendar.Day(text, cmp.Or(zone, time.UTC))
	if errors.Is(err, calendar.ErrNoDate) {
		return 0, 0, fmt.Errorf("%q is no day such as 2013-12-03", text)
	}
	if err != nil {
		return 0, 0, err
	}
	if err := i.checkDate(text); err != nil {
		return 0, 0, err
	}
	if _, first, err = i.Clock.orSeconds().ticks(unixNanoseconds(start), text); err != nil {
		return 0, 0, err
	}
	last, err = i.Clock.TickAt(next.Add(-time.Nanosecond))
	return first, last, err
}

// ParseWindow reads the ends of a window of time as [Info.ParseTime] does, for [Filter.From] and [Filter.To].
// An empty end is open, and gives nil. An end that lies between two ticks moves inwards,
// or outwards if plexes must [Cover] the window. It refuses a window that ends before it begins.
func (i Info) ParseWindow(from, to string, how Window, zone *time.Location) (first, last *int64, err error) {
	beforeFrom, afterFrom, err := i.parseEnd(from, zone)
	if err != nil {
		return nil, nil, err
	}
	beforeTo, afterTo, err := i.parseEnd(to, zone)
	switch {
	case err != nil:
		return nil, nil, err
	case from != "" && to != "" && *beforeFrom > *afterTo:
		return nil, nil, invalid("%s is later than %s", from, to)
	case how == Cover:
		return beforeFrom, afterTo, nil
	}
	return afterFrom, beforeTo, nil
}

func (i Info) parseEnd(text string, zone *time.Location) (before, after *int64, err error) {
	if text == "" {
		return nil, nil, nil
	}
	low, high, err := i.ParseTime(text, zone)
	return &low, &high, err
}

// checkDate refuses a date where it would be compared with numbers that are no Unix time.
func (i Info) checkDate(text string) error {
	first, last, ok := i.Extent()
	if !ok || i.OnCalendar() {
		return nil
	}
	return fmt.Errorf("%s is a date, but the database's times are plain numbers, from %s to %s: give a number",
		text, i.Clock.AppendTime(nil, first), i.Clock.AppendTime(nil, last))
}
