package table

import (
	"encoding/json"
	"slices"
	"strings"
)

// A Row is a line of text, or a record of another format with its values spelled as text.
type Row struct {
	Line    int
	Cells   []string
	Bare    []string // the numbers behind those cells of a sheet that show more; see Value
	Typed   []Typed  // by column, the values that stand in place of empty Cells; see Info.Project
	Raw     string   // as it stood in a text file
	Comment bool     // it starts with # or %, which its first cell includes
	Garbled []int    // the cells with bytes that are not of the file's encoding
	Nested  []int    // the cells that hold an error, or a list or an object spelled as JSON, in place of a value
	Fault   *Fault   // why it has no cells
}

// Absent is the position of a column that a table lacks.
const Absent = -1

// Clone returns a copy that outlives the table's next row.
func (r *Row) Clone() Row {
	clone := *r
	clone.Cells, clone.Typed = slices.Clone(r.Cells), slices.Clone(r.Typed)
	return clone
}

// Cell returns the text in a column, which is empty if the row does not have it.
func (r *Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Value returns the text in a column without padding, or the words that a sheet shows around a number: 1.5 for "1.5 m".
// Times and measures are read from it, and labels from Cell.
func (r *Row) Value(column int) string {
	if column >= 0 && column < len(r.Bare) && r.Bare[column] != "" {
		return r.Bare[column]
	}
	return strings.TrimSpace(r.spelled(column))
}

// spelled is like Cell, but spells a typed value too.
func (r *Row) spelled(column int) string {
	if t := r.TypedAt(column); t != nil {
		return string(t.Append(nil))
	}
	return r.Cell(column)
}

// Filled counts the cells that are not empty.
func (r *Row) Filled() int {
	n := 0
	for column, cell := range r.Cells {
		if cell != "" || r.TypedAt(column) != nil {
			n++
		}
	}
	return n
}

// Empty reports whether the row holds nothing, not even a fault.
func (r *Row) Empty() bool { return r.Fault == nil && r.Filled() == 0 }

// Size returns about how many bytes the row's cells keep in memory.
func (r *Row) Size() int {
	size := len(r.Raw)
	if size == 0 {
		for _, cell := range r.Cells {
			size += len(cell)
		}
	}
	return size + 1
}

// Text returns the row as one line, to show or to keep.
func (r *Row) Text() string {
	if r.Raw != "" {
		return r.Raw
	}
	cells := make([]string, len(r.Cells))
	for column := range cells {
		cells[column] = r.spelled(column)
	}
	return strings.Join(cells, "\t")
}

// ObjectKeys returns the keys of a JSON object in their order, or those before its first fault. Other text has none.
func ObjectKeys(text string) (keys []string) {
	d := json.NewDecoder(strings.NewReader(text))
	if open, err := d.Token(); err != nil || open != json.Delim('{') {
		return nil
	}
	for {
		token, _ := d.Token()
		key, isKey := token.(string)
		if !isKey {
			return keys
		}
		keys = append(keys, key)
		if err := d.Decode(new(json.RawMessage)); err != nil {
			return keys
		}
	}
}
