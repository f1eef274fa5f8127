package output

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"

	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// A Kind is the type of a column's values.
type Kind = column.Kind

// The kinds.
const (
	Text     = column.TextKind
	Integer  = column.IntegerKind
	Time     = column.TimeKind
	Duration = column.DurationKind
	List     = column.ListKind
	Fraction = column.FractionKind
	Boolean  = column.BooleanKind
)

// A Column has a name, and values of one kind.
type Column struct {
	Name string
	Kind Kind
}

// An encoder writes one format. It gets each row's values in order, with their column's number.
type encoder interface {
	text(column int, value string)
	scalar(column int, value int64) // of any other kind: a Boolean is 0 or 1, and a Fraction is the bits of its float
	list(column int, values []string)
	null(column int)
	endRow() error
	close() error
}

// A Writer writes rows: one call for each column in order, then EndRow.
// It keeps its first error, which EndRow and Close return.
type Writer struct {
	encoder encoder
	columns []Column
	filled  int      // columns of the current row
	values  []string // reused for lists of attributes
	err     error
}

// NewWriter returns a Writer of rows with the given columns, whose times are on the given clock.
func NewWriter(w io.Writer, f Format, clock Clock, columns ...Column) *Writer {
	writer := &Writer{columns: columns}
	switch f {
	case Table:
		writer.encoder = newTable(w, clock, columns)
	case TSV:
		writer.encoder = newDelimited(w, &tsvResults, clock, columns).withHeader("", false)
	case CSV:
		writer.encoder = newDelimited(w, &csvResults, clock, columns).withHeader("", false)
	case JSON, JSONL:
		writer.encoder = newJSON(w, f, clock, columns)
	case Events:
		writer.encoder = newRowEvents(w, clock, columns)
	case Parquet:
		writer.encoder, writer.err = newParquet(w, clock, columns, false)
	default:
		writer.err = fmt.Errorf("rows cannot be written as %s: use table, tsv, csv, json, jsonl or parquet", f)
	}
	return writer
}

// Text writes a string.
func (w *Writer) Text(value string) {
	if w.advance(Text) {
		w.encoder.text(w.filled-1, value)
	}
}

// textOrNull writes a string, or a missing value if it is empty.
func (w *Writer) textOrNull(value string) {
	if value == "" {
		w.Null()
	} else {
		w.Text(value)
	}
}

// Int writes an integer.
func (w *Writer) Int(value int64) { w.scalar(Integer, value) }

// Time writes a tick as a date or as a number in the clock's unit.
func (w *Writer) Time(tick int64) { w.scalar(Time, tick) }

// Duration writes a number of ticks in the clock's unit.
func (w *Writer) Duration(ticks int64) { w.scalar(Duration, ticks) }

// fraction writes a finite number.
func (w *Writer) fraction(value float64) { w.scalar(Fraction, int64(math.Float64bits(value))) }

func asFraction(bits int64) float64 { return math.Float64frombits(uint64(bits)) }

func (w *Writer) boolean(value bool) {
	if value {
		w.scalar(Boolean, 1)
	} else {
		w.scalar(Boolean, 0)
	}
}

// List writes a list of strings. The caller may reuse the slice.
func (w *Writer) List(values []string) {
	if w.advance(List) {
		w.encoder.list(w.filled-1, values)
	}
}

// Null writes a missing value of any kind.
func (w *Writer) Null() {
	var kind Kind
	if w.filled < len(w.columns) {
		kind = w.columns[w.filled].Kind
	}
	if w.advance(kind) {
		w.encoder.null(w.filled - 1)
	}
}

// EndRow ends a row. Rows are buffered, so a failure to write one may be reported later.
func (w *Writer) EndRow() error {
	if w.err != nil {
		return w.err
	}
	if w.filled < len(w.columns) {
		w.err = fmt.Errorf("a row has no value for the column %q", w.columns[w.filled].Name)
		return w.err
	}
	w.filled = 0
	w.err = w.encoder.endRow()
	return w.err
}

// Close writes all that is left. It does not close the underlying writer.
func (w *Writer) Close() error {
	if w.err != nil {
		return w.err
	}
	if w.filled > 0 {
		return errors.New("the last row was not ended")
	}
	return w.encoder.close()
}

// WriteRows writes what row makes of each item, and closes w. If there is an error before the first, it writes nothing.
func WriteRows[T any](w *Writer, items iter.Seq2[T, error], row func(T) error) error {
	for item, err := range items {
		if err != nil {
			return err
		}
		if err := row(item); err != nil {
			return err
		}
	}
	return w.Close()
}

func (w *Writer) scalar(kind Kind, value int64) {
	if w.advance(kind) {
		w.encoder.scalar(w.filled-1, value)
	}
}

// advance moves past the next column, and reports whether a value of this kind may be written there.
func (w *Writer) advance(kind Kind) bool {
	if w.err != nil {
		return false
	}
	if w.filled == len(w.columns) || w.columns[w.filled].Kind != kind {
		w.err = fmt.Errorf("value %d of a row fits no column", w.filled+1)
		return false
	}
	w.filled++
	return true
}

func appendScalar(text []byte, clock Clock, kind Kind, value int64) []byte {
	switch kind {
	case Time:
		return clock.AppendTime(text, value)
	case Duration:
		return clock.AppendDuration(text, value)
	case Fraction:
		return strconv.AppendFloat(text, asFraction(value), 'f', -1, 64)
	case Boolean:
		return strconv.AppendBool(text, value != 0)
	default:
		return strconv.AppendInt(text, value, 10)
	}
}

// Each yields items without any error, for WriteRows.
func Each[T any](items []T) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for _, item := range items {
			if !yield(item, nil) {
				return
			}
		}
	}
}
