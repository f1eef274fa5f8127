package db

import (
	"cmp"
	"fmt"
	"time"

	"github.com/tplexdb/tplex/internal/temporal"
)

// A Period says how to cut time: by a calendar, or else into equal lengths that start at tick 0.
type Period struct {
	Unit   CalendarUnit
	Zone   *time.Location // of the calendar; nil means UTC
	Length int64          // in ticks, if there is no Unit
}

// Periods are consecutive numbers for the periods of a stretch of time. The zero Periods has none.
type Periods struct {
	length   int64
	calendar timeBins // if there is no length
}

// Periods numbers the periods that overlap a span. A calendar needs a database that is [Info.OnCalendar].
func (i Info) Periods(by Period, span Span) (Periods, error) {
	if by.Unit == "" && 0 < by.Length && by.Length <= MaxTime {
		return Periods{length: by.Length}, nil
	}
	if by.Unit == "" || by.Length != 0 {
		return Periods{}, invalid("a period is either a day, a week or a month, or from 1 to %d ticks", int64(MaxTime))
	}
	if err := by.Unit.check(i); err != nil {
		return Periods{}, fmt.Errorf("%w; a period can also be a duration, such as 1d", err)
	}
	bins, err := i.Clock.calendarBins(temporal.Interval{From: span.Start, To: span.End}, by.Unit, cmp.Or(by.Zone, time.UTC))
	return Periods{calendar: bins}, err
}

// Number returns the number of the period that holds a tick of the span.
func (p Periods) Number(tick int64) int64 {
	switch {
	case p.calendar != nil:
		return int64(p.calendar.at(tick))
	case p.length == 0:
		return 0
	case tick < 0: // division rounds towards zero
		return (tick+1)/p.length - 1
	}
	return tick / p.length
}

// Span returns the ticks of a period that overlaps the span.
func (p Periods) Span(number int64) Span {
	if 0 <= number && number < int64(len(p.calendar)) {
		return Span{p.calendar[number].From, p.calendar[number].To}
	}
	return Span{number * p.length, (number+1)*p.length - 1}
}
