// Package parquet reads Parquet files as tables.
//
// A file is a series of row groups. Each has a chunk for every column, and a chunk is a series of compressed pages.
// The footer describes the columns, and says where the chunks are.
//
// The readers of parquet-go allocate whatever a count in the file asks for, so that one damaged byte can exhaust
// memory. This one takes only its description of the format. It holds one page and one dictionary of each column that
// is read, and decodes a value when its row is asked for: no count in a page is ever the size of an allocation.
package parquet

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tplexdb/tplex/input/internal/table"
)

// damaged returns the error for a file that breaks the format.
func damaged(format string, values ...any) error {
	return fmt.Errorf("the Parquet file is damaged or cut short (%s): copy or download it again", table.Excerpt(fmt.Sprintf(format, values...)))
}

// A parquetTable reads the rows of a file.
type parquetTable struct {
	info    table.Info
	columns []column
	pages   pageSource
	groups  []rowGroup      // not begun yet
	chunks  []*chunkReader  // one for each column that is read
	left    int64           // rows of the current group
	cell    []byte          // the latest, as text
	block   strings.Builder // holds the text of many cells, to spare an allocation for each
	row     table.Row
}

const blockSize = 64 << 10

// Read shows visit the table in a Parquet file. Its pages may take half of memory, unless that is 0.
func Read(file *io.SectionReader, memory int64, visit func(table.Table) error) error {
	f, err := readFooter(file)
	if err != nil {
		return err
	}
	t := &parquetTable{groups: f.RowGroups, pages: pageSource{file: file, memory: memory}}
	defer t.pages.codecs.close()
	if t.columns, err = columnsOf(f); err != nil {
		return err
	}
	if len(t.columns) == 0 {
		return errors.New("none of its columns holds plain values or lists of them")
	}
	t.info = table.Info{Format: "Parquet", Project: t.project}
	if t.info.Clock, err = table.ParseStatedClock(f.property("tplex")); err != nil {
		return err
	}
	t.row.Cells = make([]string, len(t.columns))
	for position, c := range t.columns {
		t.chunks = append(t.chunks, &chunkReader{column: &t.columns[position], position: position, pages: &t.pages})
		t.info.Names = append(t.info.Names, c.name)
		if c.isLength {
			t.info.Seconds = append(t.info.Seconds, position)
		}
	}
	return visit(t)
}

func (t *parquetTable) Info() table.Info { return t.info }

func (t *parquetTable) project(text, times []int) {
	t.row.Typed = make([]table.Typed, len(t.columns))
	var needed []*chunkReader
	for _, r := range t.chunks {
		asText := slices.Contains(text, r.position)
		if asText || slices.Contains(times, r.position) {
			r.typed = !asText && r.column.decode != nil && !r.column.isList
			needed = append(needed, r)
		} else {
			r.release()
		}
	}
	t.chunks = needed
}

func (t *parquetTable) Next() (*table.Row, error) {
	for t.left == 0 {
		if err := t.nextGroup(); err != nil {
			return nil, err
		}
	}
	t.left--
	t.row = table.Row{Line: t.row.Line + 1, Cells: t.row.Cells[:len(t.columns)], Typed: t.row.Typed}
	clear(t.row.Cells)
	for _, r := range t.chunks {
		if err := t.readCell(r); err != nil {
			return nil, err
		}
	}
	return &t.row, nil
}

// readCell puts a column's next value in the row.
func (t *parquetTable) readCell(r *chunkReader) (err error) {
	if r.typed {
		t.row.Typed[r.position], err = r.nextTyped()
		return err
	}
	if t.cell, err = r.appendCell(t.cell[:0]); err != nil {
		return err
	}
	if !utf8.Valid(t.cell) {
		t.row.Garbled = append(t.row.Garbled, r.position)
	}
	if r.column.isList && len(t.cell) > 0 {
		t.row.Nested = append(t.row.Nested, r.position)
	}
	if t.block.Len()+len(t.cell) > t.block.Cap() {
		t.block.Reset()
		t.block.Grow(blockSize)
	}
	start := t.block.Len()
	t.block.Write(t.cell)
	t.row.Cells[r.position] = t.block.String()[start:]
	return nil
}

// nextGroup starts on the next row group, or returns io.EOF.
func (t *parquetTable) nextGroup() error {
	for _, r := range t.chunks {
		if !r.finished() {
			return damaged("%s has more values than there are rows", r.column.name)
		}
	}
	if len(t.groups) == 0 {
		return io.EOF
	}
	group := t.groups[0]
	t.groups = t.groups[1:]
	t.left = group.Rows
	for _, r := range t.chunks {
		if err := r.start(group); err != nil {
			return err
		}
	}
	return nil
}
