package times

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/tplexdb/tplex/internal/calendar"
)

// A Format says how a file spells its times. What the flags leave open, its first rows settle.
type Format struct {
	dates    bool
	point    byte           // of numbers: '.' or ','
	order    calendar.Order // of dates without a pattern
	pattern  pattern        // of dates, if one is given
	serial   bool           // dates are a spreadsheet's counts of days
	from1904 bool           // and not from 1900
	zone     *time.Location
}

// ParseFormat reads the value of --time-format. Dates that name no zone are in the given one.
func ParseFormat(name string, zone *time.Location) (f Format, err error) {
	f.zone = zone
	switch strings.ToLower(name) {
	case "":
	case "dmy":
		f.dates, f.order = true, calendar.DayFirst
	case "mdy":
		f.dates, f.order = true, calendar.MonthFirst
	case "excel":
		f.dates, f.serial = true, true
	case "decimal-point":
		f.point = '.'
	case "decimal-comma":
		f.point = ','
	default:
		f.dates = true
		f.pattern, err = parsePattern(name)
	}
	return f, err
}

func (f *Format) number(text string) (decimal, bool) {
	if whole, ok := parseWhole(text); ok {
		return decimal{whole: whole}, true
	}
	return parseDecimal(text, cmp.Or(f.point, '.'))
}

func (f *Format) date(text string) (calendar.Date, bool) {
	if f.pattern.given() {
		return f.pattern.date(text)
	}
	if f.serial { // a sheet may also have cells that are formatted as dates, which arrive as text
		if days, isNumber := parseDecimal(strings.Replace(text, ",", ".", 1), '.'); isNumber {
			return SerialDate(days.float(), f.from1904)
		}
	}
	return calendar.Parse(text, f.order)
}

// provenOrder returns the order in which alone a date can be read, and whether the order matters to it.
func provenOrder(text string) (order calendar.Order, matters bool) {
	asDayFirst, dayOK := calendar.Parse(text, calendar.DayFirst)
	asMonthFirst, monthOK := calendar.Parse(text, calendar.MonthFirst)
	switch {
	case dayOK && monthOK:
		return calendar.UnknownOrder, !asDayFirst.Wall.Equal(asMonthFirst.Wall)
	case dayOK:
		return calendar.DayFirst, true
	case monthOK:
		return calendar.MonthFirst, true
	}
	return calendar.UnknownOrder, false
}

func (f *Format) describeDates() string {
	kind := "dates"
	switch {
	case f.serial:
		kind = "spreadsheet dates"
	case f.pattern.year != 0:
		kind = fmt.Sprintf("dates without a year, put in %d", f.pattern.year)
	case f.order == calendar.DayFirst:
		kind = "day-first dates"
	case f.order == calendar.MonthFirst:
		kind = "month-first dates"
	}
	return fmt.Sprintf("%s, in %v unless they name a zone", kind, f.zone)
}
