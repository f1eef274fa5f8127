package explorer

import (
	"context"

	"github.com/tplexdb/tplex/db"
)

const maxOffset = 10_000 // a page is found by skipping those before it

type plexesBody struct {
	Total      int64         `json:"total"`
	Plexes     []plex        `json:"plexes"`
	Attributes db.Attributes `json:"attributes"`
}

type plex struct {
	ID      string   `json:"id"`
	Start   string   `json:"start"`
	End     string   `json:"end"`
	Members []string `json:"members"`
}

func (r *request) formatPlex(p db.Plex) plex {
	return plex{p.ID(), r.formatTime(p.Start), r.formatTime(p.End), p.Members}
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
	page, total, err := readPage(ctx, r.data.DB, set, f, int64(offset), int64(limit))
	if err != nil {
		return body, err
	}
	body = plexesBody{Total: total, Plexes: []plex{}}
	var members []string
	for _, p := range page {
		body.Plexes = append(body.Plexes, r.formatPlex(p))
		members = append(members, p.Members...)
	}
	body.Attributes, err = attributesOf(ctx, r.data.DB, members)
	return body, err
}

// readPage returns some of the selected plexes, and the number of all.
func readPage(ctx context.Context, d *db.DB, set db.Selector, f db.Filter, offset, limit int64) (page []db.Plex, total int64, err error) {
	// Distinct plexes are slow to find and few, so they are counted as they go by. Others are counted from the index.
	f.Limit = offset + limit
	if f.Distinct {
		f.Limit = 0
	}
	for p, err := range d.Query(ctx, set, f) {
		if err != nil {
			return nil, 0, err
		}
		if offset <= total && total < offset+limit {
			page = append(page, p)
		}
		total++
	}
	if f.Distinct {
		return page, total, nil
	}
	f.Limit = 0
	total, err = d.Count(ctx, set, f)
	return page, total, err
}
