// Package column turns the typed rows of an analysis into a table, which any format can write.
package column

import "math"

// A Kind is the type of a column's values.
type Kind int

// The kinds. Times and durations are in ticks.
const (
	TextKind Kind = iota
	IntegerKind
	TimeKind
	DurationKind
	ListKind
	FractionKind
	BooleanKind
)

// A Cell is one value, in the field that suits the kind of its column.
type Cell struct {
	Null     bool
	Boolean  bool
	Int      int64 // an integer, a time or a duration
	Fraction float64
	Text     string
	List     []string
}

// A Header describes a column.
type Header struct {
	Name     string
	Kind     Kind
	Optional bool // some rows have no value

	// Labels says that the values name vertices, whose attributes can be shown in further columns.
	// The names of those begin with Prefix.
	Labels bool
	Prefix string
}

// A Column takes one value from each row of type R.
type Column[R any] struct {
	Header
	Cell func(R) Cell
}

func newColumn[R any](name string, kind Kind, cell func(R) Cell) Column[R] {
	return Column[R]{Header{Name: name, Kind: kind}, cell}
}

// Text returns a column of strings.
func Text[R any](name string, value func(R) string) Column[R] {
	return newColumn(name, TextKind, func(r R) Cell { return Cell{Text: value(r)} })
}

// Integer returns a column of whole numbers.
func Integer[R any](name string, value func(R) int64) Column[R] {
	return newColumn(name, IntegerKind, func(r R) Cell { return Cell{Int: value(r)} })
}

// Time returns a column of ticks, which are written as dates or as numbers in the clock's unit.
func Time[R any](name string, tick func(R) int64) Column[R] {
	return newColumn(name, TimeKind, func(r R) Cell { return Cell{Int: tick(r)} })
}

// Duration returns a column of numbers of ticks, which are written in the clock's unit.
func Duration[R any](name string, ticks func(R) int64) Column[R] {
	return newColumn(name, DurationKind, func(r R) Cell { return Cell{Int: ticks(r)} })
}

// List returns a column of lists of strings.
func List[R any](name string, values func(R) []string) Column[R] {
	return newColumn(name, ListKind, func(r R) Cell { return Cell{List: values(r)} })
}

// Fraction returns a column of real numbers. One that is not finite, such as 0 ÷ 0, is written as missing.
func Fraction[R any](name string, value func(R) float64) Column[R] {
	return newColumn(name, FractionKind, func(r R) Cell {
		x := value(r)
		return Cell{Fraction: x, Null: math.IsNaN(x) || math.IsInf(x, 0)}
	})
}

// Boolean returns a column of truth values.
func Boolean[R any](name string, value func(R) bool) Column[R] {
	return newColumn(name, BooleanKind, func(r R) Cell { return Cell{Boolean: value(r)} })
}

// When returns c with a value only in the rows that have one.
func (c Column[R]) When(has func(R) bool) Column[R] {
	cell := c.Cell
	c.Optional = true
	c.Cell = func(r R) Cell {
		if !has(r) {
			return Cell{Null: true}
		}
		return cell(r)
	}
	return c
}

// OfLabels returns a column of text or lists as one of [Header.Labels].
func (c Column[R]) OfLabels(prefix string) Column[R] {
	c.Labels = true
	c.Prefix = prefix
	return c
}
