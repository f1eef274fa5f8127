package times

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

// Dates that name no year are put in the common year, or in the leap year if one of them is 29 February.
const (
	commonYear = 1970
	leapYear   = 1972
)

// A pattern reads dates as a strftime pattern describes them.
type pattern struct {
	layout  string // for time.Parse, which takes a fraction after any seconds
	hasYear bool
	hasDay  bool // of a month or of the year
	year    int  // of dates without one; 0 until a table settles it
}

func parsePattern(text string) (pattern, error) {
	layout := strings.NewReplacer(
		"%Y%m%d", "20060102", "%H%M%S", "150405", "%H%M", "1504", ".%f", "", ",%f", "",
		"%Y", "2006", "%y", "06", "_%m", "_01", "%m", "1", "_%d", "_02", "%d", "2", "%e", "_2", "%j", "002",
		"%b", "Jan", "%B", "January", "%a", "Mon", "%A", "Monday", "%F", "2006-01-02", "%T", "15:04:05",
		"%H", "15", "%I", "3", "%M", "04", "%S", "05", "%p", "PM", "%z", "Z0700", "%:z", "Z07:00",
	).Replace(text)
	if layout == text || strings.Contains(layout, "%") || strings.ContainsAny(text, "0123456789") {
		return pattern{}, fmt.Errorf("--time-format %q is not dmy, mdy, excel, decimal-point, decimal-comma or a pattern of %s",
			text, "%Y %y %m %b %B %d %e %j %a %A %H %I %M %S .%f %p %z %:z %F %T")
	}
	hasAny := func(codes ...string) bool {
		return slices.ContainsFunc(codes, func(code string) bool { return strings.Contains(text, code) })
	}
	return pattern{layout: layout, hasYear: hasAny("%Y", "%y", "%F"), hasDay: hasAny("%d", "%e", "%j")}, nil
}

func (p pattern) given() bool { return p.layout != "" }

func (p pattern) date(text string) (calendar.Date, bool) {
	if p.year == 0 {
		return p.dateIn(leapYear, text)
	}
	return p.dateIn(p.year, text)
}

// dateIn reads a date, which is in the given year unless it names one.
func (p pattern) dateIn(year int, text string) (calendar.Date, bool) {
	layout, text := calendar.PlainSpaces(p.layout), calendar.PlainSpaces(text)
	if !p.hasYear {
		layout = "2006 " + layout
		text = strconv.Itoa(year) + " " + text
	}
	t, err := time.ParseInLocation(layout, text, time.UTC)
	if err != nil { // %z stands for offsets with and without a colon
		t, err = time.ParseInLocation(strings.Replace(layout, "Z0700", "Z07:00", 1), text, time.UTC)
	}
	return calendar.Date{Wall: t.UTC(), Zoned: strings.Contains(layout, "Z07"), Timed: true}, err == nil
}

// needsLeapYear reports whether a date without a year is 29 February, or day 366.
func (p pattern) needsLeapYear(text string) bool {
	if _, ok := p.dateIn(commonYear, text); ok {
		return false
	}
	_, ok := p.dateIn(leapYear, text)
	return ok
}

// findYear chooses the year of dates that name none, which takes a look at all of them.
// Were it always a leap year, most logs would get an empty day between February and March.
func (r *Reader) findYear(s *table.Sample) error {
	p := &r.format.pattern
	p.year = commonYear
	if r.timeline.startsIn(leapYear) {
		p.year = leapYear
	}
	if !p.hasDay || p.year == leapYear {
		return nil
	}
	found := false
	findLeapDay := func(row *table.Row) bool {
		found = !row.Comment && (p.needsLeapYear(r.columns.Text(row)) || p.needsLeapYear(row.Value(r.columns.End)))
		return found
	}
	if !slices.ContainsFunc(s.Records(), findLeapDay) {
		if err := s.SearchAhead(findLeapDay); err != nil {
			return err
		}
	}
	if !found {
		return nil
	}
	if r.timeline.startsIn(commonYear) {
		return errors.New("its dates name no year and need a leap year, but those of " + r.timeline.owner() +
			" were put in 1970: read this file first, into a new database")
	}
	p.year = leapYear
	return nil
}

// startsIn reports whether the timeline's first contact is in a year, in some zone.
func (t *Timeline) startsIn(year int) bool {
	if t.first > t.last || !t.clock.Dates {
		return false
	}
	first := t.clock.Time(t.first)
	return first.Add(-day).Year() == year || first.Add(day).Year() == year
}
