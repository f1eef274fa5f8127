package table

import (
	"strconv"

	"github.com/tplexdb/tplex/internal/calendar"
)

// A Typed is an integer or a date as its format stores it, which spares spelling it and parsing that again.
// The zero value is an empty cell.
type Typed struct {
	IsInteger, IsDate bool
	Integer           int64
	Date              calendar.Date
}

// Append spells the value.
func (t *Typed) Append(text []byte) []byte {
	switch {
	case t.IsInteger:
		return strconv.AppendInt(text, t.Integer, 10)
	case t.IsDate:
		return t.Date.Append(text)
	}
	return text
}

// TypedAt returns the typed value in a column, or nil if the cell is text or empty.
func (r *Row) TypedAt(column int) *Typed {
	if column < 0 || column >= len(r.Typed) {
		return nil
	}
	if t := &r.Typed[column]; t.IsInteger || t.IsDate {
		return t
	}
	return nil
}
