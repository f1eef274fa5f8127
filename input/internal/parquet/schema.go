package parquet

import (
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/tplexdb/tplex/input/internal/table"
)

// maxNesting is how deep groups of columns may lie within each other.
const maxNesting = 100

// A column is a leaf of the schema that has one value in each row, or one list of labels.
type column struct {
	name     string
	leaf     int // its position among all leaves, and so that of its chunks
	physical format.Type
	width    int    // of a value in bytes, or 0 if that varies
	present  uint64 // the definition level of a value that is not null
	isList   bool
	valueType
}

// A schemaWalk visits the tree of the schema, which the footer lists depth first.
type schemaWalk struct {
	rest         []format.SchemaElement
	arrow        arrowSchema
	byArrow      bool // one of its libraries wrote the file
	leaves       int
	plain, lists []column
}

// A schemaPath is the way from the root of the schema to a node.
type schemaPath struct {
	path     []string
	listPath []string // of the list or map that it is in, if any
	optional int      // nodes on the path that may be absent
	repeated int
	mixed    bool // it is in a list whose items have several fields
}

// columnsOf returns the columns that can be read. The lists come last.
func columnsOf(f *footer) ([]column, error) {
	if len(f.Schema) == 0 {
		return nil, damaged("it has no schema")
	}
	arrow, err := parseArrowSchema(f.property("ARROW:schema"))
	if err != nil {
		return nil, err
	}
	w := schemaWalk{rest: f.Schema[1:], arrow: arrow}
	w.byArrow = arrow.buffer != nil || strings.HasPrefix(f.CreatedBy, "parquet-cpp")
	if err := w.visitChildren(f.Schema[0], schemaPath{}); err != nil {
		return nil, err
	}
	if len(w.rest) > 0 {
		return nil, damaged("its schema has stray columns")
	}
	columns := slices.Concat(w.plain, w.lists)
	return columns[:min(len(columns), table.MaxColumns)], nil
}

func (w *schemaWalk) visitChildren(group format.SchemaElement, a schemaPath) error {
	for range group.NumChildren.V {
		if len(w.rest) == 0 || len(a.path) > maxNesting {
			return damaged("its schema is no tree")
		}
		child := w.rest[0]
		w.rest = w.rest[1:]
		if err := w.visit(child, a.below(child)); err != nil {
			return err
		}
	}
	return nil
}

func (w *schemaWalk) visit(node format.SchemaElement, a schemaPath) error {
	if node.NumChildren.V > 0 || !node.Type.Valid {
		return w.visitChildren(node, a)
	}
	c := column{leaf: w.leaves, physical: node.Type.V, present: uint64(a.optional), isList: a.repeated > 0}
	w.leaves++
	var err error
	if c.width, err = widthOf(node); err != nil {
		return err
	}
	mayBeLabel := c.physical == format.Int32 || c.physical == format.Int64 || c.physical == format.ByteArray || c.physical == format.FixedLenByteArray
	switch {
	case a.repeated == 0 && len(w.plain) < table.MaxColumns:
		c.name = strings.Join(a.path, ".")
		c.valueType, err = w.typeOf(node, w.arrow.field(a.path))
		w.plain = append(w.plain, c)
	case a.repeated == 1 && !a.mixed && mayBeLabel && len(w.lists) < table.MaxColumns:
		c.name = strings.Join(a.listPath, ".")
		c.valueType, err = w.typeOf(node, arrowField{})
		w.lists = append(w.lists, c)
	}
	return err
}

func (a schemaPath) below(node format.SchemaElement) schemaPath {
	a.path = append(slices.Clip(a.path), node.Name)
	repetition := node.RepetitionType.V
	if repetition != format.Required {
		a.optional++
	}
	if repetition == format.Repeated {
		a.repeated++
	}
	if a.listPath == nil && (repetition == format.Repeated || isList(node)) {
		a.listPath = a.path
	}
	if a.listPath != nil && node.NumChildren.V > 1 {
		a.mixed = true
	}
	return a
}

func isList(node format.SchemaElement) bool {
	_, annotated := node.LogicalType.Value.(*format.ListType)
	return annotated || node.ConvertedType.Valid && node.ConvertedType.V == deprecated.List
}

func widthOf(leaf format.SchemaElement) (int, error) {
	switch leaf.Type.V {
	case format.ByteArray:
		return 0, nil
	case format.Boolean:
		return 1, nil
	case format.Int32, format.Float:
		return 4, nil
	case format.Int64, format.Double:
		return 8, nil
	case format.Int96:
		return 12, nil
	case format.FixedLenByteArray:
		if leaf.TypeLength.V > 0 {
			return int(leaf.TypeLength.V), nil
		}
	}
	return 0, damaged("%s has no valid type", leaf.Name)
}
