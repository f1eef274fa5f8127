package column

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/db"
)

// Rows have a cell for each column. The slice is reused for the next row.
type Rows = iter.Seq2[[]Cell, error]

// A Table is the answer of an analysis, whatever the type of its rows.
type Table struct {
	Headers []Header
	Rows    func(context.Context, *db.Selection) Rows
}

// TableOf returns the table of what an analysis yields for some options.
func TableOf[O, R any](analyse func(context.Context, *db.Selection, O) iter.Seq2[R, error], options O, columns ...Column[R]) Table {
	var t Table
	for _, c := range columns {
		t.Headers = append(t.Headers, c.Header)
	}
	t.Rows = func(ctx context.Context, sel *db.Selection) Rows { return cellsOf(analyse(ctx, sel, options), columns) }
	return t
}

func cellsOf[R any](rows iter.Seq2[R, error], columns []Column[R]) Rows {
	return func(yield func([]Cell, error) bool) {
		cells := make([]Cell, len(columns))
		for row, err := range rows {
			if err != nil {
				yield(nil, err)
				return
			}
			for i, c := range columns {
				cells[i] = c.Cell(row)
			}
			if !yield(cells, nil) {
				return
			}
		}
	}
}
