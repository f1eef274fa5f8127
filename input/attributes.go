package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/files"
	"github.com/tplexdb/tplex/input/internal/layout"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/flagtext"
)

// Attributes reads a table with a row for each vertex, in any format, for [db.DB.Annotate].
// The labels are in the column named vertex, or else in the first, and every other column is an attribute.
//
// Here [Options.Columns] lists names for the columns, with _ for one to skip. If neither that nor a header names them,
// the first column must plainly hold the labels of [Options.Database], and the others are column2, column3 and so on.
// Roles and the options for times, lists and the choice of rows have no effect.
func Attributes(ctx context.Context, path string, o Options) (db.Attributes, error) {
	var r attributeReader
	for _, name := range flagtext.Split(o.Columns) {
		if name != "" {
			r.names = append(r.names, flagtext.Unquote(name))
		}
	}
	o.Columns, o.Roles = "", Roles{}
	var err error
	if r.set, err = o.parse(); err != nil {
		return nil, err
	}
	if r.vertices, err = labelsOf(ctx, o.Database); err != nil {
		return nil, err
	}
	visitor := table.Visitor{Visit: r.readTable, Skip: func(string) {}}
	if err := files.Walk(ctx, []string{path}, r.set.vertexFiles(), visitor, r.check); err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return r.attributes, nil
}

func labelsOf(ctx context.Context, d *db.DB) (map[string]bool, error) {
	labels := map[string]bool{}
	if d == nil {
		return labels, nil
	}
	for label, err := range d.Labels(ctx) {
		if err != nil {
			return nil, err
		}
		labels[label] = true
	}
	return labels, nil
}

// An attributeReader reads one table of vertices.
type attributeReader struct {
	set      *settings
	vertices map[string]bool // of the database
	names    []string        // of the columns

	table       string // its name, once it is found
	firstRow    string // if the columns had no names
	attributes  db.Attributes
	rows, known int // all, and those of the database's vertices
}

func (r *attributeReader) isVertex(cell string) bool { return r.vertices[r.set.label(cell)] }

func (r *attributeReader) readTable(name string, t table.Table) error {
	s, err := table.TakeSample(t, r.set.TempDir)
	if err != nil {
		return err
	}
	defer s.Close()
	if len(s.Rows) == 0 {
		return nil
	}
	if r.table != "" {
		return fmt.Errorf("it is a second table after %s: pass a file that holds only one", r.table)
	}
	r.table, r.attributes = name, db.Attributes{}
	header := layout.TakeVertexHeader(s, &r.set.layout, r.isVertex)
	width := cmp.Or(len(header), table.UsualWidth(s.Records(), layout.VertexWidth))
	if len(r.names) > width && width > 0 {
		return fmt.Errorf("--columns names %d columns, and the table has %d", len(r.names), width)
	}
	if len(r.names) == 0 {
		r.names = header
	}
	if len(r.names) == 0 && width > 0 {
		r.names, r.firstRow = numberedNames(width), strings.Join(s.Records()[0].Cells, " | ")
	}
	return r.readRows(s, width)
}

func numberedNames(width int) []string {
	names := make([]string, width)
	for i := range names {
		names[i] = fmt.Sprint("column", i+1)
	}
	return names
}

func (r *attributeReader) readRows(s *table.Sample, width int) error {
	for {
		row, err := s.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if row.Comment || row.Empty() {
			continue
		}
		if err := r.add(row, width); err != nil {
			return table.AtLine(row.Line, err)
		}
	}
}

func isSkipped(name string) bool { return name == "_" || name == "" }

// labelColumn returns the column named vertex, or else the first that is not skipped.
func (r *attributeReader) labelColumn() int {
	if column := slices.IndexFunc(r.names, func(name string) bool { return strings.EqualFold(name, "vertex") }); column >= 0 {
		return column
	}
	return max(0, slices.IndexFunc(r.names, func(name string) bool { return !isSkipped(name) }))
}

func (r *attributeReader) add(row *table.Row, width int) error {
	key := r.labelColumn()
	label := r.set.label(row.Cell(key))
	switch {
	case row.Fault != nil:
		return row.Fault
	case row.Garbled != nil:
		return errors.New("it has bytes that are not of the file's encoding: name the right one with --encoding")
	case len(row.Cells) > width && !layout.IsRemark(row.Cells[width:]):
		return fmt.Errorf("it has %d columns, not %d: check its quotes, or pass --delimiter", len(row.Cells), width)
	case label == "":
		return errors.New("the row has no label")
	}
	r.rows++
	if r.vertices[label] {
		r.known++
	}
	for column, name := range r.names {
		if column == key || isSkipped(name) {
			continue
		}
		if r.attributes[name] == nil {
			r.attributes[name] = map[string]string{}
		}
		value := row.Cell(column)
		if value == table.Uncalculated {
			return fmt.Errorf("%q has no value of %s", label, name)
		}
		if before, seen := r.attributes[name][label]; seen && before != value {
			return fmt.Errorf("%q has two values of %s: %q and %q", label, name, before, value)
		}
		r.attributes[name][label] = value
	}
	return nil
}

// check fails unless the table is one of the database's vertices.
func (r *attributeReader) check(string) error {
	mostAreKnown := 2*r.known > min(r.rows, len(r.vertices))
	switch {
	case r.table == "":
		return errors.New("found no rows")
	case r.firstRow != "" && !mostAreKnown:
		return fmt.Errorf("it has no header, and its first column is not plainly the database's labels; its first row is: %s\n"+
			"Name its columns, as in --columns vertex,class,gender, or pass --header yes if that row names them", table.Excerpt(r.firstRow))
	case len(r.attributes) == 0:
		return errors.New("it has no attributes")
	case r.known == 0 && len(r.vertices) > 0:
		return errors.New("it names no vertex of the database: say which column holds the labels, as in --columns _,vertex,role")
	}
	return nil
}
