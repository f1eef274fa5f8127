package times

import (
	"fmt"
	"time"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

const day = 24 * time.Hour

// usualUnits have a name in messages, a spelling in --time-unit, and the words by which the name of a column may mention them.
var usualUnits = []struct {
	unit              time.Duration
	name, flag, words string
}{
	{time.Nanosecond, "nanoseconds", "1ns", "ns"},
	{time.Microsecond, "microseconds", "1us", "us µs"},
	{time.Millisecond, "milliseconds", "1ms", "ms millis milliseconds"},
	{time.Second, "seconds", "1s", ""},
	{time.Minute, "minutes", "1m", "min minute minutes"},
	{time.Hour, "hours", "1h", "hour hours"},
	{day, "days", "24h", "day days"},
}

func unitName(unit time.Duration) string {
	for _, usual := range usualUnits {
		if usual.unit == unit {
			return usual.name
		}
	}
	return "units of " + unit.String()
}

// Warnings tells, after the last row, where the size of the times or the name of a column suggests another unit.
func (r *Reader) Warnings() (warnings []string) {
	if r.timeline.options.Unit != 0 {
		return nil
	}
	if r.assumed {
		latest := float64(r.timeline.last) * float64(r.timeline.clock.Tick) / float64(r.unit)
		if unit := calendar.UnixUnit(latest); unit != 0 && unit < r.unit && unit < time.Second {
			warnings = append(warnings, fmt.Sprintf("read the times as %s, but some look like Unix time in %s: name their unit with --time-unit",
				unitName(r.unit), unitName(unit)))
		}
	}
	var names []string
	if !r.format.dates && !r.unix {
		names = append(names, r.name(r.columns.Time))
	}
	if !r.seconds {
		names = append(names, r.name(r.columns.Duration))
	}
	for _, name := range names {
		for _, named := range usualUnits {
			if named.unit != r.unit && table.HasWord(name, named.words) {
				warnings = append(warnings, fmt.Sprintf("read the column %q as %s: if it holds %s, pass --time-unit %s",
					table.Excerpt(name), unitName(r.unit), named.name, named.flag))
			}
		}
	}
	return warnings
}
