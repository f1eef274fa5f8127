package explorer

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/tplexdb/tplex/analysis"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// analysisAt returns the route of the analysis at a position in the catalogue.
// Its answer has the rows under the name of the analysis, and the attributes of the vertices in them.
func analysisAt(position int) func(context.Context, *request) (object, error) {
	return func(ctx context.Context, r *request) (object, error) {
		e := analysis.Catalogue()[position] // an entry holds the options of one request
		cells, err := r.analyse(ctx, e)
		if err != nil {
			return nil, err
		}
		headers := e.Table().Headers
		rows := []object{}
		var labels []string
		for row, err := range cells {
			if err != nil {
				return nil, err
			}
			rows = append(rows, r.formatRow(headers, row))
			labels = append(labels, labelsIn(headers, row)...)
		}
		attributes, err := attributesOf(ctx, r.data.DB, labels)
		return object{{e.Name, rows}, {"attributes", attributes}}, err
	}
}

func (r *request) analyse(ctx context.Context, e catalogue.Entry) (column.Rows, error) {
	if err := r.query.CheckOptions(e); err != nil {
		return nil, err
	}
	if err := r.query.SetOptions(e, r.data.Info); err != nil {
		return nil, err
	}
	limit, err := r.rows()
	if err != nil {
		return nil, err
	}
	f, err := r.query.Filter(r.data.Info)
	if err != nil {
		return nil, err
	}
	if e.Noun != "" {
		f.Limit = int64(limit)
	}
	origin, err := r.origin(e.Input)
	return e.Rows(ctx, r.data.DB, origin, f), err
}

// origin is [question.Question.Origin], but also knows the result sets of the page's searches.
func (r *request) origin(input catalogue.Input) (db.Origin, error) {
	if input != catalogue.StoredPlexes {
		return r.query.Origin(input, r.data.Info)
	}
	set, err := r.resultSet()
	switch {
	case errors.Is(err, db.ErrNoResultSet):
		return r.query.Origin(input, r.data.Info)
	case r.query.Has("delta"):
		return set.OrSearch(), err
	}
	return set, err
}

func (r *request) formatRow(headers []column.Header, cells []column.Cell) (row object) {
	for i, h := range headers {
		row = append(row, field{h.Name, r.formatCell(h.Kind, cells[i])})
	}
	return row
}

func (r *request) formatCell(kind column.Kind, c column.Cell) any {
	switch {
	case c.Null:
		return nil
	case kind == column.TextKind:
		return c.Text
	case kind == column.ListKind:
		return append([]string{}, c.List...) // not nil, which JSON would write as null
	case kind == column.TimeKind:
		return r.formatTime(c.Int)
	case kind == column.DurationKind:
		return r.formatDuration(c.Int)
	case kind == column.FractionKind:
		return c.Fraction
	case kind == column.BooleanKind:
		return c.Boolean
	}
	return c.Int
}

func labelsIn(headers []column.Header, cells []column.Cell) (labels []string) {
	for i, h := range headers {
		if h.Labels {
			labels = append(append(labels, cells[i].Text), cells[i].List...) // one of the two is empty
		}
	}
	return labels
}

// An object is one of JSON whose fields are known only at run time. Unlike a map, it keeps their order.
type object []field

type field struct {
	name  string
	value any
}

func (o object) MarshalJSON() ([]byte, error) {
	text := []byte{'{'}
	for i, f := range o {
		one, err := json.Marshal(map[string]any{f.name: f.value})
		if err != nil {
			return nil, err
		}
		if i > 0 {
			text = append(text, ',')
		}
		text = append(text, one[1:len(one)-1]...) // without its braces
	}
	return append(text, '}'), nil
}
