package times

import (
	"slices"

	"github.com/tplexdb/tplex/internal/calendar"
)

// Values describe the sampled cells of one column, as far as they could be times.
type Values struct {
	Kind                       Kind      // that most of the cells have
	TextShare                  float64   // of cells that are no time
	Numbers                    []float64 // its numbers, and its dates as Unix time, in the order of the rows
	Median                     float64   // of those
	fractional                 bool
	compactDays, compactClocks bool // all cells are like 20240506, or like 0910 or 091000
	timed                      bool // some of its dates have a time of day other than midnight
}

// Survey describes some cells.
func (f *Format) Survey(cells []string) Values {
	v := Values{Numbers: make([]float64, 0, len(cells))}
	var kinds [TimeOfDay + 1]int
	for _, cell := range cells {
		if cell == "" {
			continue
		}
		g := f.guessCell(cell)
		kinds[g.kind]++
		if g.hasNumber {
			v.Numbers = append(v.Numbers, g.number)
		}
		v.fractional = v.fractional || g.fractional
		v.timed = v.timed || g.timed
	}
	for kind, count := range kinds {
		if count > 0 && count >= kinds[v.Kind] {
			v.Kind = Kind(kind)
		}
	}
	v.TextShare = float64(kinds[Text]) / float64(max(1, len(cells)))
	v.Median = median(v.Numbers)
	v.compactDays = v.Kind == Number && areAll(cells, isCompactDay)
	v.compactClocks = v.Kind == Number && areAll(cells, isCompactClock)
	return v
}

// areAll reports whether all cells that are not empty fit.
func areAll(cells []string, fits func(string) bool) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && !fits(cell) })
}

func isCompactDay(cell string) bool {
	d, ok := compactDate(cell)
	return ok && !d.Timed
}

func isCompactClock(cell string) bool {
	_, ok := calendar.Parse("20000101T"+cell, calendar.UnknownOrder)
	return ok
}

// compactDate reads a number such as 20240506 or 202405060910 as a date of this century or the last.
func compactDate(number string) (calendar.Date, bool) {
	if number < "19" || number >= "21" {
		return calendar.Date{}, false
	}
	return calendar.Parse(number, calendar.UnknownOrder)
}

func median(numbers []float64) float64 {
	if len(numbers) == 0 {
		return 0
	}
	sorted := slices.Clone(numbers)
	slices.Sort(sorted)
	return sorted[len(sorted)/2]
}

// IsFraction reports whether the cells are numbers, and not all whole.
func (v *Values) IsFraction() bool { return v.Kind == Number && v.fractional }

// IsDay reports whether the cells are dates without a time of day.
func (v *Values) IsDay() bool { return v.Kind == Date && !v.timed || v.compactDays }

// IsClockOf reports whether the cells are times of day that go with some days. Only compact days have compact times.
func (v *Values) IsClockOf(days *Values) bool {
	return days.IsDay() && v.Kind == TimeOfDay || days.compactDays && v.compactClocks
}

// IsPlainlyTime reports whether the cells are dates or Unix time.
func (v *Values) IsPlainlyTime() bool {
	return v.Kind == Date || v.Kind == Number && calendar.UnixUnit(v.Median) != 0
}
