package sheets

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
	"github.com/tplexdb/tplex/internal/calendar"
)

// maxElapsedDays tells a length of time from a date that has the format of one by mistake.
const maxElapsedDays = 10_000

// number spells a stored number as what its format makes of it: a date, a time, or a code such as T007.
// It never rounds one as the cell would, since that would change times and make different labels the same.
func (f numberFormat) number(stored string, from1904 bool) cell {
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return cell{shown: stored}
	}
	if f.kind != plainNumber {
		return cell{shown: f.days(number, stored, from1904)}
	}
	if !table.AllDigits(stored) {
		stored = strconv.FormatFloat(number, 'f', -1, 64) // 0.1 is stored as 0.10000000000000001
	}
	s := f.sectionFor(number)
	switch {
	case table.AllDigits(stored) && !s.measures && s.hasPlaceholder():
		return formatted(s.fill(stored), stored)
	case !s.hasWords():
		return cell{shown: stored}
	}
	return formatted(s.around(stored), stored)
}

func (f numberFormat) text(stored string) cell {
	if f.forText == nil || stored == "" {
		return cell{shown: stored}
	}
	return formatted(f.forText.around(stored), stored)
}

// formatted returns the cell that shows a value with what its format adds. One that its format hides is its value.
func formatted(shown, value string) cell {
	shown = strings.TrimSpace(shown)
	if shown == "" || shown == value {
		return cell{shown: value}
	}
	return cell{shown: shown, bare: value}
}

// fill puts the digits of a whole number in their placeholders, from the right. The first takes all that are left over.
func (s section) fill(digits string) string {
	first := slices.IndexFunc(s.tokens, func(t token) bool { return t.placeholder != 0 })
	parts := make([]string, len(s.tokens))
	for i, p := range slices.Backward(s.tokens) {
		switch {
		case p.placeholder == 0:
			parts[i] = p.literal
		case digits == "" && p.placeholder == '0':
			parts[i] = "0"
		case i == first || p.placeholder == '@' || digits == "":
			parts[i], digits = digits, ""
		default:
			parts[i], digits = digits[len(digits)-1:], digits[:len(digits)-1]
		}
	}
	return strings.Join(parts, "")
}

// around puts all of a value in the first placeholder, if there is one.
func (s section) around(value string) string {
	var shown strings.Builder
	for _, p := range s.tokens {
		shown.WriteString(p.literal)
		if p.placeholder != 0 {
			shown.WriteString(value)
			value = ""
		}
	}
	return shown.String()
}

// days spells a count of days as a date, or as hours, minutes and seconds.
func (f numberFormat) days(days float64, stored string, from1904 bool) string {
	if f.kind == timeOfDay && math.Abs(days) < 1 || f.kind == elapsedTime && math.Abs(days) < maxElapsedDays {
		const millisPerDay = float64(24 * time.Hour / time.Millisecond)
		return times.SpellClock(time.Duration(math.Round(days*millisPerDay)) * time.Millisecond)
	}
	d, ok := times.SerialDate(days, from1904)
	if !ok {
		return stored
	}
	return d.String()
}

// isoDate spells a date or a time that a strict workbook stores in ISO 8601.
// Excel derives it from a float, and so writes 08:30 as 08:29:59.99999979.
func (f numberFormat) isoDate(stored string) string {
	const dayZero = "1899-12-30"
	text := stored
	if clock := strings.TrimPrefix(stored, "T"); calendar.IsTimeOfDay(clock) {
		text = dayZero + "T" + clock
	}
	d, ok := calendar.Parse(text, calendar.UnknownOrder)
	if !ok {
		return stored // a length such as PT5M is read as it is
	}
	wall := d.Wall.Round(time.Millisecond)
	if text != stored || f.kind == timeOfDay && d.Wall.Year() == 1899 {
		return times.SpellClock(wall.Sub(d.Wall.Truncate(24 * time.Hour)))
	}
	d.Wall, d.Timed = wall, true
	return d.String()
}
