package output

import (
	"bytes"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

const (
	measuredRows   = 500 // rows held back to find the columns' widths
	maxColumnWidth = 60  // a longer cell shifts its own row and no other
	columnGap      = "  "
)

// table encodes aligned columns for people to read.
type table struct {
	buffer
	clock     Clock
	columns   []Column
	widths    []int
	cells     []string // of the rows not yet laid out
	streaming bool
	quoteText bool // so that an ingest finds the cells again
}

func newTable(w io.Writer, clock Clock, columns []Column) *table {
	t := &table{buffer: buffer{w: w}, clock: clock, columns: columns, widths: make([]int, len(columns))}
	for i, column := range columns {
		t.text(i, column.Name)
	}
	return t
}

func (t *table) text(column int, value string) {
	value = Plain(value)
	if t.quoteText && (wouldBeMisread(value) || strings.ContainsFunc(value, mayEndCell)) {
		value = string(quoteFrom([]byte(value), 0))
	}
	t.cell(column, value)
}

func mayEndCell(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`",;|`, r) }

func (t *table) cell(column int, shown string) {
	t.cells = append(t.cells, shown)
	t.widths[column] = max(t.widths[column], min(runewidth.StringWidth(shown), maxColumnWidth))
}

func (t *table) scalar(column int, value int64) {
	switch kind := t.columns[column].Kind; kind {
	case Duration:
		t.cell(column, t.clock.HumanDuration(value))
	case Fraction:
		t.cell(column, rounded(asFraction(value)))
	default:
		t.cell(column, string(appendScalar(nil, t.clock, kind, value)))
	}
}

// rounded returns a number with three decimals, or with two digits if it would then read as zero.
// A whole or a large one needs no decimals.
func rounded(x float64) string {
	if math.Abs(x) >= 1000 || x == math.Trunc(x) {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	if x != 0 && math.Abs(x) < 0.001 {
		return strconv.FormatFloat(x, 'g', 2, 64)
	}
	return strconv.FormatFloat(x, 'f', 3, 64)
}

func (t *table) list(column int, values []string) { t.text(column, strings.Join(values, ", ")) }

func (t *table) null(column int) { t.cell(column, "-") }

func (t *table) endRow() error {
	if t.streaming || len(t.cells) > measuredRows*len(t.columns) {
		t.streaming = true
		return t.close() // at once, because someone is watching
	}
	return nil
}

func (t *table) close() error {
	for i, cell := range t.cells {
		column := i % len(t.columns)
		if kind := t.columns[column].Kind; kind == Integer || kind == Fraction || kind == Duration || kind == Time && !t.clock.Dates {
			t.add(runewidth.FillLeft(cell, t.widths[column]))
		} else {
			t.add(runewidth.FillRight(cell, t.widths[column]))
		}
		t.add(columnGap)
		if column == len(t.columns)-1 {
			t.out = append(bytes.TrimRight(t.out, " "), '\n')
		}
	}
	t.cells = t.cells[:0]
	return t.flush()
}
