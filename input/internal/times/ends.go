package times

import (
	"strings"
	"time"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

// end returns when a row ends, and whether it has an end at all. If not, it is an instant.
func (r *Reader) end(row *table.Row, start decimal, unit time.Duration) (end decimal, lasts bool, _ *table.Fault) {
	if text := row.Value(r.columns.Duration); !IsUnended(text) {
		end, fault := r.endAfter(text, start, unit)
		return end, true, fault
	}
	if end, ok := r.typed(row, r.columns.End); ok && !end.less(start) {
		return end, true, nil
	}
	if text := r.columns.endText(row); !IsUnended(text) {
		end, fault := r.endAt(text, row, start)
		return end, true, fault
	}
	stay, openEnd := r.timeline.options.Stay, r.timeline.options.OpenEnd
	if openEnd != "" && max(r.columns.End, r.columns.Duration, r.columns.Event) != table.Absent {
		return r.openEnd(start)
	}
	if stay == 0 {
		return start, false, nil
	}
	length, lengthUnit := lengthIn(stay, unit)
	end, ok := start.plus(unit, length, lengthUnit)
	if !ok {
		return start, true, outOfRange(r.timeline.clock.Tick)
	}
	return end, true, nil
}

// IsUnended reports whether a cell says that a spell has no end yet.
func IsUnended(cell string) bool {
	const marks = `na n/a nan nat null none inf +inf infinity \n -`
	isNumber := cell != "" && table.AllDigits(cell[len(cell)-1:]) // as with nearly all cells
	return cell == "" || !isNumber && table.IsOneOf(strings.ToLower(cell), marks)
}

// openEnd returns the end that --open-end gives a spell. What starts after it is an instant.
func (r *Reader) openEnd(start decimal) (end decimal, lasts bool, _ *table.Fault) {
	text := r.timeline.options.OpenEnd
	if text == LastTime {
		return start, false, nil
	}
	end, fault := r.instant(text)
	if date, err := calendar.Instant(text, r.format.zone); err == nil && fault != nil && r.givesDates() {
		end, fault = unixSeconds(date), nil
	}
	if fault != nil {
		return start, false, table.Faultf(fault.Reason, "--open-end %s", fault.Detail)
	}
	if end.less(start) {
		return start, false, nil
	}
	return end, true, nil
}

// lengthIn returns a length as a number and its unit: the given one if it can, since sums in one unit are quick.
func lengthIn(length, unit time.Duration) (decimal, time.Duration) {
	if length%unit != 0 {
		unit = time.Nanosecond
	}
	return decimal{whole: uint64(length / unit)}, unit
}

func (r *Reader) endAfter(duration string, start decimal, unit time.Duration) (decimal, *table.Fault) {
	if fault := r.settlePoint(duration); fault != nil {
		return start, fault
	}
	length, lengthUnit, ok := r.length(duration)
	if !ok || length.float() < 0 {
		return start, table.Faultf("unreadable duration", "%q is negative, or neither a number nor a length such as 0:05:30", table.Excerpt(duration))
	}
	end, ok := start.plus(unit, length, lengthUnit)
	if !ok {
		return start, outOfRange(r.timeline.clock.Tick)
	}
	return end, nil
}

// length reads a duration as a number and its unit.
func (r *Reader) length(text string) (length decimal, unit time.Duration, ok bool) {
	length, ok = r.format.number(text)
	switch {
	case ok && r.seconds:
		return length, time.Second, true
	case ok:
		return length, r.unit, true
	}
	length, ok = parseLength(text)
	return length, time.Second, ok
}

func (r *Reader) endAt(text string, row *table.Row, start decimal) (decimal, *table.Fault) {
	end, fault := r.instant(text)
	if fault != nil {
		return end, fault
	}
	if end.less(start) {
		return end, table.Faultf("end before start", "%s is before %s", table.Excerpt(text), table.Excerpt(r.columns.Text(row)))
	}
	return end, nil
}
