// Package times reads the times of tables exactly, however they are spelled, and puts them on one clock.
//
// A [Timeline] spans all tables of an ingest. For each it gives a [Reader], whose [Format] the first rows settle.
package times

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

// Columns are the positions of a table's times, or table.Absent.
type Columns struct {
	Date          int // the day, where Time is only the time of day
	Time          int
	EndDate       int // the day, where End is only the time of day
	End, Duration int
	Event         int // whether something starts or ends at Time
}

// Text returns a row's time, joined from two cells if need be.
func (c Columns) Text(r *table.Row) string {
	if c.Date == table.Absent {
		return r.Value(c.Time)
	}
	return dayText(r, c.Date) + " " + r.Value(c.Time)
}

// dayText returns a row's date, which spreadsheets and data frames print as its midnight.
func dayText(r *table.Row, column int) string {
	return strings.TrimSuffix(r.Value(column), " 00:00:00")
}

// endText returns a row's end. A time of day is on the end's own date, or else on that of the start.
func (c Columns) endText(r *table.Row) string {
	text, date := r.Value(c.End), c.Date
	if !IsUnended(r.Value(c.EndDate)) {
		date = c.EndDate
		text = cmp.Or(text, "0:00")
	}
	if date == table.Absent || !calendar.IsTimeOfDay(text) {
		return text
	}
	return dayText(r, date) + " " + text
}

// A Reader reads the times in the rows of one table.
type Reader struct {
	timeline  *Timeline
	columns   Columns
	names     []string // of the table's columns, or nil
	delimiter byte     // of its text
	format    Format
	unit      time.Duration // of bare numbers
	seconds   bool          // the durations are in seconds by their type, whatever the unit is
	unix      bool          // the unit was told from the size of the times
	assumed   bool          // neither a flag nor the size of the first times gave the unit
	instants  bool          // each time is one number, and nothing lasts
}

// NewReader decides how a table spells its times, and checks that they can join the timeline.
func (t *Timeline) NewReader(s *table.Sample, names []string, c Columns) (*Reader, error) {
	info := s.Info()
	r := &Reader{timeline: t, columns: c, names: names, delimiter: info.Delimiter, format: t.options.Format}
	r.unit = cmp.Or(t.options.Unit, info.Clock.Unit)
	if slices.Contains(info.Seconds, c.Time) {
		r.unit = time.Second
	}
	r.seconds = slices.Contains(info.Seconds, c.Duration)
	typical, err := r.findFormat(s)
	if err != nil {
		return nil, s.Show(err, names)
	}
	first := s.Records()[0]
	if !slices.ContainsFunc(s.Records(), func(row *table.Row) bool { return r.format.Resembles(c.Text(row)) }) {
		err := fmt.Errorf("found no times, only text such as %q: check --columns, or describe it with --time-format", table.Excerpt(c.Text(first)))
		return nil, table.AtLine(first.Line, s.Show(err, names))
	}
	if err := t.admit(r, typical, info.Clock.Tick); err != nil {
		return nil, table.AtLine(first.Line, err)
	}
	t.previousOrder = r.format.order
	r.instants = !r.givesDates() && t.options.Stay == 0 && max(c.Date, c.End, c.Duration, c.Event) == table.Absent
	return r, nil
}

// givesDates reports whether the times are dates, or numbers that count from one.
func (r *Reader) givesDates() bool { return r.format.dates || r.timeline.options.Origin != nil }

// spanUnit returns the unit of the numbers that instant returns.
func (r *Reader) spanUnit() time.Duration {
	if r.givesDates() {
		return time.Second
	}
	return r.unit
}

func (r *Reader) name(column int) string {
	if column == table.Absent || column >= len(r.names) {
		return ""
	}
	return r.names[column]
}

// Describe says how the times are read.
func (r *Reader) Describe() string {
	switch {
	case r.format.dates:
		return r.format.describeDates()
	case r.givesDates():
		return "times in " + unitName(r.unit) + " since " + r.timeline.options.Origin.Format(time.RFC3339)
	case r.unix:
		return "Unix time in " + unitName(r.unit)
	}
	return "times in " + unitName(r.unit)
}

// Span returns the ticks of a row. It may make the timeline's tick finer, even if it fails.
func (r *Reader) Span(row *table.Row) (Span, *table.Fault) {
	t := r.timeline
	// This is the fast path for the commonest case: one whole number of ticks.
	if r.instants && r.unit == t.clock.Tick && t.bin <= r.unit {
		if ticks, ok := wholeAt(row, r.columns.Time); ok && ticks <= db.MaxTime && !r.offScale(ticks) {
			return Span{First: int64(ticks), Last: int64(ticks)}, nil
		}
	}
	unit := r.spanUnit()
	start, fault := r.start(row)
	if fault != nil {
		return Span{}, fault
	}
	end, lasts, fault := r.end(row, start, unit)
	if fault != nil {
		return Span{}, fault
	}
	span, fault := t.span(start, end, unit, lasts && t.options.ExclusiveEnd)
	span.Unended = !lasts && max(r.columns.End, r.columns.Duration) != table.Absent
	return span, fault
}

// Ending returns the ticks of a row that ends a spell: First is its time, and Last is where the spell stops.
func (r *Reader) Ending(row *table.Row) (Span, *table.Fault) {
	t := r.timeline
	at, fault := r.start(row)
	if fault != nil {
		return Span{}, fault
	}
	_, exact, fault := t.toTicks(at, r.spanUnit())
	if fault != nil {
		return Span{}, fault
	}
	return t.span(at, at, r.spanUnit(), t.options.ExclusiveEnd && (exact || t.options.RoundNearest))
}

// wholeAt reads a cell that holds a whole number without a sign.
func wholeAt(row *table.Row, column int) (uint64, bool) {
	if typed := row.TypedAt(column); typed != nil {
		return uint64(typed.Integer), typed.IsInteger && typed.Integer >= 0
	}
	return parseWhole(row.Value(column))
}

func (r *Reader) start(row *table.Row) (decimal, *table.Fault) {
	if start, ok := r.typed(row, r.columns.Time); ok {
		return start, nil
	}
	return r.instant(r.columns.Text(row))
}

// typed reads a typed cell as instant would read its text. It reports false for a cell that instant would refuse or count.
func (r *Reader) typed(row *table.Row, column int) (decimal, bool) {
	const fromYear0, toYear10000 = -62167219200, 253402300800 // in Unix time; other years have no spelling
	switch cell := row.TypedAt(column); {
	case cell == nil || r.columns.Date != table.Absent || r.timeline.options.Origin != nil:
		return decimal{}, false
	case !r.format.dates:
		whole, ok := wholeAt(row, column)
		return decimal{whole: whole}, ok && !r.offScale(whole)
	case cell.IsDate && !r.format.pattern.given():
		instant, occurrences := cell.Date.In(r.format.zone)
		wall := cell.Date.Wall.Unix()
		return unixSeconds(instant), occurrences == 1 && fromYear0 <= wall && wall < toYear10000
	}
	return decimal{}, false
}

// offScale reports whether a number is plainly Unix time in another unit than the rest of its file.
func (r *Reader) offScale(number uint64) bool {
	if !r.unix {
		return false
	}
	unit := calendar.UnixUnit(float64(number))
	return unit != 0 && unit != r.unit
}

// instant reads a number, or a date as Unix time in seconds.
func (r *Reader) instant(text string) (decimal, *table.Fault) {
	switch {
	case strings.TrimSpace(text) == "": // a date and a time are joined by a blank
		return decimal{}, table.Faultf("missing time", "its cell is empty")
	case r.format.dates:
		return r.date(text)
	case r.givesDates():
		return r.sinceOrigin(text)
	}
	return r.number(text)
}

// sinceOrigin reads a number, or a length such as 0:05:30, as the date that lies so long after the origin.
func (r *Reader) sinceOrigin(text string) (decimal, *table.Fault) {
	if fault := r.settlePoint(text); fault != nil {
		return decimal{}, fault
	}
	length, ok := r.format.number(text)
	unit := r.unit
	if !ok {
		length, ok = parseLength(text)
		unit = time.Second
	}
	if !ok {
		return decimal{}, table.Faultf("unreadable time", "%q is neither a number nor a length such as 0:05:30, as --origin needs", table.Excerpt(text))
	}
	date, ok := unixSeconds(*r.timeline.options.Origin).plus(time.Second, length, unit)
	if !ok {
		return date, outOfRange(r.timeline.clock.Tick)
	}
	return date, nil
}

func (r *Reader) number(text string) (decimal, *table.Fault) {
	if fault := r.settlePoint(text); fault != nil {
		return decimal{}, fault
	}
	number, ok := r.format.number(text)
	if !ok {
		return number, table.Faultf("unreadable time", "%q is no number: check --columns, or describe it with --time-format", table.Excerpt(text))
	}
	if r.offScale(number.whole) {
		return number, table.Faultf("time on another scale", "%s is not in %s like the others: if it is, say so with --time-unit",
			table.Excerpt(text), unitName(r.unit))
	}
	return number, nil
}

// settlePoint takes the decimal mark from the first number that has one, if the first rows had none.
func (r *Reader) settlePoint(text string) *table.Fault {
	if r.format.point != 0 || !strings.ContainsAny(text, ".,") {
		return nil
	}
	var err error
	if r.format.point, err = findPoint([]string{text}, r.delimiter); err != nil {
		return table.Faultf("unreadable time", "%v", err)
	}
	return nil
}

func (r *Reader) date(text string) (decimal, *table.Fault) {
	d, ok := r.format.date(text)
	if !ok {
		return decimal{}, table.Faultf("unreadable time", "%q is no date like the others: describe them with --time-format", table.Excerpt(text))
	}
	if d.Ordered && r.format.order == calendar.UnknownOrder {
		if _, matters := provenOrder(text); matters {
			return decimal{}, table.Faultf("unreadable time", "%q may have the day or the month first: pass --time-format dmy or mdy", table.Excerpt(text))
		}
	}
	instant, occurrences := d.In(r.format.zone)
	if occurrences == 0 {
		return decimal{}, table.Faultf("skipped local time", "clocks in %v never showed %s: check --timezone", r.format.zone, table.Excerpt(text))
	}
	if occurrences > 1 {
		r.timeline.repeatedHours++
	}
	return unixSeconds(instant), nil
}
