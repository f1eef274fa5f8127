package times

import (
	"fmt"
	"time"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/calendar"
)

func unitName(unit time.Duration) string {
	names := map[time.Duration]string{
		time.Nanosecond: "nanoseconds", time.Microsecond: "microseconds", time.Millisecond: "milliseconds",
		time.Second: "seconds", time.Minute: "minutes", time.Hour: "hours", day: "days",
	}
	if name, ok := names[unit]; ok {
		return name
	}
	return "units of " + unit.String()
}

// unitWords are the words by which the name of a column may mention a unit.
var unitWords = []struct {
	unit        time.Duration
	flag, words string
}{
	{time.Nanosecond, "1ns", "ns"},
	{time.Microsecond, "1us", "us µs"},
	{time.Millisecond, "1ms", "ms millis milliseconds"},
	{time.Minute, "1m", "min minute minutes"},
	{time.Hour, "1h", "hour hours"},
	{day, "24h", "day days"},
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
		for _, named := range unitWords {
			if named.unit != r.unit && table.HasWord(name, named.words) {
				warnings = append(warnings, fmt.Sprintf("read the column %q as %s: if it holds %s, pass --time-unit %s",
					table.Excerpt(name), unitName(r.unit), unitName(named.unit), named.flag))
			}
		}
	}
	return warnings
}
