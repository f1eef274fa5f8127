// Package calendar parses dates and zones, in the same way for files, flags and routes.
package calendar

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

const day = 24 * time.Hour

// An Order says how to read 01/02/2024.
type Order int

// The orders. An unknown one reads as DayFirst does, and [Date.Ordered] tells the caller that it mattered.
const (
	UnknownOrder Order = iota
	DayFirst
	MonthFirst
)

// A Date is what a calendar and a clock show. It becomes an instant only in a zone.
type Date struct {
	Wall    time.Time // as if it were in UTC
	Offset  int       // of its zone, in seconds east
	Zoned   bool      // it names its zone
	Timed   bool      // it has a time of day
	Ordered bool      // reading it took an Order
}

// Append spells the date in ISO 8601, so that Parse reads it back. One with a zone is spelled in UTC.
func (d Date) Append(text []byte) []byte {
	switch {
	case d.Zoned:
		return d.withOffset(d.Offset).AppendFormat(text, time.RFC3339Nano)
	case d.Timed:
		return d.Wall.AppendFormat(text, "2006-01-02 15:04:05.999999999")
	}
	return d.Wall.AppendFormat(text, time.DateOnly)
}

func (d Date) String() string { return string(d.Append(nil)) }

// Parse reads a date in any usual spelling, with or without a time of day and a zone.
func Parse(text string, order Order) (Date, bool) {
	s := scanner{PlainSpaces(text)}
	s.weekday()
	afterWeekday := s
	if d, ok := s.dayThenClock(order); ok {
		return d, true
	}
	return afterWeekday.clockBeforeYear()
}

// PlainSpaces replaces the no-break spaces that some programs put between the parts of a date.
func PlainSpaces(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\u00a0", " "), "\u202f", " ")
}

// IsTimeOfDay reports whether text is a time such as 8:30 PM, without a date.
func IsTimeOfDay(text string) bool {
	s := scanner{PlainSpaces(text)}
	_, isClock := s.clock(false)
	s.zone()
	return isClock && s.rest == ""
}

// In returns the date's instant, taking zone if it names none, and how often that zone's clocks showed it:
// never if they skipped it, and twice if they were set back. Of two instants it returns the earlier.
// A date without a time of day is the first instant of that day, even where the clocks skip midnight.
func (d Date) In(zone *time.Location) (instant time.Time, occurrences int) {
	if d.Zoned || zone == time.UTC {
		return d.withOffset(d.Offset), 1
	}
	// The offsets a day before and a day after are the only two that can hold. time.Date would pick either.
	before, after := offsetAt(d.Wall.Add(-day), zone), offsetAt(d.Wall.Add(day), zone)
	early, late := d.withOffset(before), d.withOffset(after)
	earlyFits, lateFits := offsetAt(early, zone) == before, offsetAt(late, zone) == after
	switch {
	case earlyFits && lateFits && before != after:
		return early, 2
	case earlyFits:
		return early, 1
	case lateFits:
		return late, 1
	}
	_, jump := late.In(zone).ZoneBounds()
	if !d.Timed && jump.In(zone).Day() == d.Wall.Day() {
		return jump.UTC(), 1
	}
	return jump.UTC(), 0
}

func (d Date) withOffset(seconds int) time.Time {
	return d.Wall.Add(-time.Duration(seconds) * time.Second)
}

func offsetAt(instant time.Time, zone *time.Location) int {
	_, offset := instant.In(zone).Zone()
	return offset
}

// ErrNoDate says that some text is no date, or one that could be read in two ways.
var ErrNoDate = errors.New("no date")

// Instant reads a date that stands alone, as in a flag. With no other dates to show whether the day or
// the month comes first, it must start with its year or name its month.
func Instant(text string, zone *time.Location) (time.Time, error) {
	d, ok := Parse(text, UnknownOrder)
	if !ok || d.Ordered {
		return time.Time{}, ErrNoDate
	}
	instant, occurrences := d.In(zone)
	if occurrences == 0 {
		return time.Time{}, fmt.Errorf("clocks in %v never showed %s", zone, text)
	}
	return instant, nil
}

// Day reads a date that stands alone and has no time of day. It returns its first instant and that of the next day.
func Day(text string, zone *time.Location) (start, next time.Time, err error) {
	d, ok := Parse(text, UnknownOrder)
	if !ok || d.Timed {
		return start, next, ErrNoDate
	}
	if start, err = Instant(text, zone); err != nil {
		return start, next, err
	}
	next, _ = Date{Wall: d.Wall.Add(day)}.In(zone)
	return start, next, nil
}
