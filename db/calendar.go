package db

import (
	"time"

	"github.com/tplexdb/tplex/internal/calendar"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A CalendarUnit is a length of time that depends on where in a calendar it lies.
type CalendarUnit string

// The units of a calendar.
const (
	Day   CalendarUnit = "day"
	Week  CalendarUnit = "week" // from Monday, as in ISO 8601
	Month CalendarUnit = "month"
)

func (u CalendarUnit) check(info Info) error {
	if u != Day && u != Week && u != Month {
		return invalid("%q is no unit of a calendar: use %s, %s or %s", string(u), Day, Week, Month)
	}
	if info.Contacts > 0 && !info.OnCalendar() {
		return invalid("counting by %s needs dates or Unix time, but the database's times are plain numbers, from %s to %s",
			u, info.Clock.AppendTime(nil, info.First), info.Clock.AppendTime(nil, info.Last))
	}
	return nil
}

// Dates below are midnights in UTC, which stand for a day of any zone and have no clock changes to step over.

// firstDate returns the date on which the day, week or month of an instant begins, in the instant's zone.
func (u CalendarUnit) firstDate(instant time.Time) time.Time {
	year, month, day := instant.Date()
	switch u {
	case Week:
		day -= int(instant.Weekday()+7-time.Monday) % 7
	case Month:
		day = 1
	}
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

func (u CalendarUnit) nextDate(date time.Time) time.Time {
	switch u {
	case Week:
		return date.AddDate(0, 0, 7)
	case Month:
		return date.AddDate(0, 1, 0)
	}
	return date.AddDate(0, 0, 1)
}

// calendarBins covers extent with empty bins, one for each day, week or month that has a tick.
func (c Clock) calendarBins(extent temporal.Interval, unit CalendarUnit, zone *time.Location) (bins timeBins, err error) {
	const farthest = 1e15 // in seconds, some 30 million years, which time.Time can still name
	if float64(max(-extent.From, extent.To))*c.Tick.Seconds() > farthest {
		return nil, invalid("the times lie beyond the reach of a calendar")
	}
	date := unit.firstDate(c.Time(extent.From).In(zone))
	from, err := c.firstTickOn(date, zone)
	if err != nil {
		return nil, err
	}
	for range maxBins {
		date = unit.nextDate(date)
		next, err := c.firstTickOn(date, zone)
		if err != nil {
			return nil, err
		}
		if next > from { // a zone may skip a day, and a tick may be longer than one
			bins = append(bins, Bin{From: from, To: next - 1})
			from = next
		}
		if from > extent.To {
			return bins, nil
		}
	}
	return nil, invalid("the times span more than %d %ss: count by a longer unit, or select a shorter time", maxBins, unit)
}

// firstTickOn returns the first tick that is not before a date begins in a zone.
func (c Clock) firstTickOn(date time.Time, zone *time.Location) (int64, error) {
	start, _ := calendar.Date{Wall: date}.In(zone)
	before, err := c.TickAt(start.Add(-time.Nanosecond))
	if err != nil {
		return 0, invalidError{err}
	}
	return before + 1, nil
}
