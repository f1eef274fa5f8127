package sheets

import (
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// A sheetTable reads the rows of a workbook's sheet.
type sheetTable struct {
	book         *workbook
	part         *xmlPart
	merges       merges
	cells        []cell // of the row, by column
	row          table.Row
	uncalculated string // a warning, once a formula has had no value
}

func (b *workbook) visitSheet(name, part string, v table.Visitor) (err error) {
	t := &sheetTable{book: b}
	if t.merges, err = b.findMerges(part); err != nil {
		return err
	}
	if t.part, err = b.open(part); err != nil {
		return err
	}
	defer t.part.close()
	err = v.Visit(name, t)
	if err != nil && t.uncalculated != "" { // which may well be the cause
		return fmt.Errorf("%s: %s\nWithout those values: %w", name, t.uncalculated, err)
	}
	return err
}

func (t *sheetTable) Info() table.Info {
	return table.Info{Format: "xlsx", From1904: t.book.from1904, Warning: t.uncalculated}
}

func (t *sheetTable) Next() (*table.Row, error) {
	for {
		e, found, err := t.part.child(0)
		switch {
		case err != nil:
			return nil, err
		case !found:
			return nil, io.EOF
		case e.Name.Local == "row":
			line, _ := strconv.Atoi(attribute(e, "r")) // it is optional
			t.row = table.Row{Line: max(line, t.row.Line+1), Cells: t.row.Cells[:0]}
			if err := t.readCells(); err != nil {
				return nil, err
			}
			return &t.row, t.fillRow()
		}
	}
}

func (t *sheetTable) readCells() error {
	t.cells = t.cells[:0]
	depth, column, size := t.part.depth, -1, 0
	for {
		e, found, err := t.part.child(depth)
		if !found {
			return err
		}
		if e.Name.Local != "c" {
			continue
		}
		c, err := t.readCell(e)
		if err != nil {
			return err
		}
		size += len(c.shown)
		column = max(column+1, columnOf(attribute(e, "r")))
		switch {
		case size > table.MaxLine:
			return table.ErrLongLine
		case c.shown == "":
		case column >= table.MaxColumns:
			t.row.Fault = table.TooManyColumns()
		default:
			t.cells = setAt(t.cells, column, c)
		}
	}
}

func (t *sheetTable) readCell(e xml.StartElement) (cell, error) {
	stored, isFormula, err := t.part.text()
	if err != nil {
		return cell{}, err
	}
	// Only a formula for text can come out empty.
	hasValue := !t.book.uncalculated && (stored != "" || attribute(e, "t") == "str")
	if !isFormula || hasValue {
		return t.book.cell(e, stored)
	}
	if t.uncalculated == "" {
		t.uncalculated = fmt.Sprintf("the sheet has formulas that were never calculated, first in row %d, and so have no values: "+
			"open the workbook in a spreadsheet program, recalculate it and save it", t.row.Line)
	}
	return cell{shown: table.Uncalculated, isError: true}, nil
}

// fillRow makes the row of the cells that it stores, and of the merged ones above it.
func (t *sheetTable) fillRow() error {
	r := &t.row
	t.cells = t.merges.fill(r.Line, t.cells)
	for column, c := range t.cells {
		switch {
		case c.shown == "":
			continue
		case c.isError:
			r.Nested = append(r.Nested, column)
		case c.bare != "":
			r.Bare = setAt(r.Bare, column, c.bare)
		case column == 0:
			r.Comment = c.shown[0] == '#' || c.shown[0] == '%'
		}
		r.Cells = setAt(r.Cells, column, c.shown)
	}
	if r.Size() > table.MaxLine {
		return table.ErrLongLine
	}
	return nil
}

// setAt sets an item, after adding empty ones up to it.
func setAt[T any](items []T, position int, item T) []T {
	if missing := position + 1 - len(items); missing > 0 {
		items = append(items, make([]T, missing)...)
	}
	items[position] = item
	return items
}

// columnOf returns the column of a reference such as AB12, or -1 if there is none.
func columnOf(reference string) int {
	column := 0
	for _, letter := range strings.ToUpper(strings.TrimRight(reference, "0123456789")) {
		column = max(0, min(column*26+int(letter-'A')+1, table.MaxColumns+1))
	}
	return column - 1
}

// A cell is the text of a value.
type cell struct {
	shown   string
	bare    string // the value alone, if its format adds to it
	isError bool
}

// cell reads what a cell stores, by the type and the style of its element.
func (b *workbook) cell(e xml.StartElement, stored string) (cell, error) {
	if stored == "" {
		return cell{}, nil
	}
	format := b.formatOf(attribute(e, "s"))
	switch attribute(e, "t") {
	case "", "n":
		return format.number(strings.TrimSpace(stored), b.from1904), nil
	case "d":
		return cell{shown: format.isoDate(strings.TrimSpace(stored))}, nil
	case "b":
		return cell{shown: strings.ToUpper(strconv.FormatBool(stored == "1" || stored == "true"))}, nil
	case "e":
		return cell{shown: stored, isError: true}, nil
	case "s":
		shared, err := b.sharedString(stored)
		return format.text(strings.TrimSpace(shared)), err
	}
	return format.text(strings.TrimSpace(stored)), nil
}
