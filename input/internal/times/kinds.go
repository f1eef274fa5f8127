package times

import (
	"time"

	"github.com/tplexdb/tplex/internal/calendar"
)

// A Kind is what a cell looks like before the file's time format is settled.
type Kind int

// The kinds of cell.
const (
	Text Kind = iota
	Number
	Date
	TimeOfDay
)

// A cellGuess is how one cell reads before the file's time format is settled.
type cellGuess struct {
	kind       Kind
	number     float64 // or its date as Unix time
	hasNumber  bool
	fractional bool // it is a number, and not a whole one
	timed      bool // it is a date with a time of day other than midnight
}

func (f *Format) guessCell(cell string) cellGuess {
	g := guessWithoutPattern(cell)
	if !f.pattern.given() {
		return g
	}
	if _, ok := f.date(cell); ok {
		g.kind = Date
	}
	return g
}

func guessWithoutPattern(cell string) cellGuess {
	if number, ok := looseNumber(cell); ok {
		return cellGuess{kind: Number, number: number.float(), hasNumber: true, fractional: number.fraction != 0}
	}
	if d, ok := looseDate(cell); ok {
		return cellGuess{kind: Date, number: float64(d.Wall.Unix()), hasNumber: true, timed: d.Wall.Unix()%int64(day/time.Second) != 0}
	}
	if calendar.IsTimeOfDay(cell) {
		return cellGuess{kind: TimeOfDay}
	}
	return cellGuess{kind: Text}
}

// Resembles reports whether a cell could be a time.
func (f *Format) Resembles(cell string) bool { return f.guessCell(cell).kind != Text }

// looseNumber reads a number with either decimal mark.
func looseNumber(cell string) (decimal, bool) {
	if whole, ok := parseWhole(cell); ok {
		return decimal{whole: whole}, true
	}
	if number, ok := parseDecimal(cell, '.'); ok {
		return number, true
	}
	return parseDecimal(cell, ',')
}

// looseDate reads a date in either order.
func looseDate(cell string) (calendar.Date, bool) {
	if d, ok := calendar.Parse(cell, calendar.DayFirst); ok {
		return d, true
	}
	return calendar.Parse(cell, calendar.MonthFirst)
}
