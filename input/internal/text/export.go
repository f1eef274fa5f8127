package text

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// An export as CSV or JSON that must state its clock has a last column of this name, with a value in the first row.
const clockColumn = "tplex"

// An export as CSV puts an apostrophe before each label that a spreadsheet would evaluate. Its header shows
// that it did by quotes around the first name alone, which no other writer of CSV would put there.
const guardedHeader = `"time",u,v`

// IsExportHeader reports whether names are those that an export gives its contacts.
func IsExportHeader(names []string) bool {
	return slices.Equal(names, []string{"time", "u", "v"}) || slices.Equal(names, []string{"time", "u", "v", "end"})
}

// A statement is what an export says of its clock, or else a warning that this was not found.
type statement struct {
	clock   table.StatedClock
	warning string
}

// find reads the clockColumn in the first rows below a header. The row with its value is the first, unless they were sorted since.
func (s *statement) find(header []string, rows table.Table) error {
	last := len(header) - 1
	if last <= 0 || header[last] != clockColumn || !IsExportHeader(header[:last]) {
		return nil
	}
	for {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			s.warning = `the column "tplex" is empty in the first rows: if it has a value further down, pass that as flags`
			return nil
		}
		if err != nil {
			return err
		}
		if flags := row.Cell(last); flags != "" {
			s.clock, err = table.ParseStatedClock(strings.TrimPrefix(flags, "'")) // CSV guards it, since it starts as a formula does
			return table.AtLine(row.Line, err)
		}
	}
}

// asExport returns t with what an export as CSV says of itself applied. Any other table is returned as it is.
func asExport(t *textTable) (table.Table, error) {
	if t.delimiter != ',' {
		return t, nil
	}
	rows := splitText(t.rest, ',')
	if header, err := rows.Next(); err == nil {
		if err := t.find(slices.Clone(header.Cells), rows); err != nil {
			return nil, err
		}
	}
	if strings.HasPrefix(t.rest, guardedHeader) {
		return guardedTable{t}, nil
	}
	return t, nil
}

// A guardedTable takes off the apostrophes by which an export guards against formula injection.
type guardedTable struct{ table.Table }

func (t guardedTable) Next() (*table.Row, error) {
	row, err := t.Table.Next()
	if err != nil {
		return nil, err
	}
	for column, cell := range row.Cells {
		if isGuarded(cell) {
			row.Cells[column] = cell[1:]
		}
	}
	return row, nil
}

// isGuarded reports whether apostrophes stand before the start of a formula.
func isGuarded(cell string) bool {
	if !strings.HasPrefix(cell, "'") {
		return false
	}
	rest := strings.TrimLeft(strings.TrimLeft(cell, "'"), " \n")
	return rest != "" && strings.IndexByte("=+-@\t\r", rest[0]) >= 0
}
