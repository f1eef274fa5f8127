package times

import (
	"time"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

// end returns when a row ends, and whether it has an end at all. If not, it is an instant.
func (r *Reader) end(row *table.Row, start decimal, unit time.Duration) (end decimal, lasts bool, _ *table.Fault) {
	if text := row.Value(r.columns.Duration); text != "" {
		end, fault := r.endAfter(text, start, unit)
		return end, true, fault
	}
	if end, ok := r.typed(row, r.columns.End); ok && !end.less(start) {
		return end, true, nil
	}
	if text := row.Value(r.columns.End); text != "" {
		end, fault := r.endAt(text, row, start)
		return end, true, fault
	}
	stay := r.timeline.options.Stay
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
	if r.columns.Date != table.Absent && calendar.IsTimeOfDay(text) {
		text = r.columns.dayText(row) + " " + text
	}
	end, fault := r.instant(text)
	if fault != nil {
		return end, fault
	}
	if end.less(start) {
		return end, table.Faultf("end before start", "%s is before %s", table.Excerpt(text), table.Excerpt(r.columns.Text(row)))
	}
	return end, nil
}
