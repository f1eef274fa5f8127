package explorer

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/db"
)

const maxOffset = 10_000 // a page is found by skipping those before it

type plexesBody struct {
	Total      int64         `json:"total"`
	Plexes     []plex        `json:"plexes"`
	Attributes db.Attributes `json:"attributes"`
}

type plex struct {
	ID        string   `json:"id"`
	Start     string   `json:"start"`
	End       string   `json:"end"`
	Members   []string `json:"members"`
	*Measures          // if they were asked for
}

// Measures are the fields that the parameter "measure" adds to a plex.
type Measures struct {
	FirstContact *string `json:"first_contact"`
	LastContact  *string `json:"last_contact"`
	Inside       int64   `json:"inside"`
	Outside      int64   `json:"outside"`
	Isolation    float64 `json:"isolation"`
}

func (r *request) formatMeasured(p db.MeasuredPlex) plex {
	formatted := r.formatPlex(p.Plex)
	formatted.Measures = &Measures{Inside: p.Inside, Outside: p.Outside, Isolation: p.Isolation()}
	if p.Inside > 0 {
		formatted.FirstContact, formatted.LastContact = new(r.formatTime(p.FirstContact)), new(r.formatTime(p.LastContact))
	}
	return formatted
}

func (r *request) formatPlex(p db.Plex) plex {
	return plex{ID: p.ID(), Start: r.formatTime(p.Start), End: r.formatTime(p.End), Members: p.Members}
}

// plexes returns one page of the selected plexes.
func plexes(ctx context.Context, r *request) (body plexesBody, err error) {
	offset, err := r.query.Integer("offset", 0, 0, maxOffset)
	if err != nil {
		return body, err
	}
	limit, err := r.rows()
	if err != nil {
		return body, err
	}
	set, f, err := r.plexesWanted()
	if err != nil {
		return body, err
	}
	measure, err := r.query.Switch("measure")
	if err != nil {
		return body, err
	}
	// Distinct or isolated plexes are slow to find and few, so they are counted as they go by. Others are counted from the index.
	countAll := f.Distinct || f.MinIsolation > 0
	f.Limit = int64(offset + limit)
	if countAll {
		f.Limit = 0
	}
	sel, err := r.data.DB.Select(ctx, set, f)
	if err != nil {
		return body, err
	}
	defer sel.Close()
	if measure {
		body, err = readPage(sel.Measured(ctx), r.formatMeasured, int64(offset), int64(limit))
	} else {
		body, err = readPage(sel.Plexes(ctx), r.formatPlex, int64(offset), int64(limit))
	}
	if err == nil && !countAll {
		f.Limit = 0
		body.Total, err = r.data.DB.Count(ctx, set, f)
	}
	if err != nil {
		return body, err
	}
	var members []string
	for _, p := range body.Plexes {
		members = append(members, p.Members...)
	}
	body.Attributes, err = attributesOf(ctx, r.data.DB, members)
	return body, err
}

// readPage returns some of the plexes, and the number of all.
func readPage[P any](all iter.Seq2[P, error], format func(P) plex, offset, limit int64) (plexesBody, error) {
	page := plexesBody{Plexes: []plex{}}
	for p, err := range all {
		if err != nil {
			return page, err
		}
		if offset <= page.Total && page.Total < offset+limit {
			page.Plexes = append(page.Plexes, format(p))
		}
		page.Total++
	}
	return page, nil
}
