package explorer

import (
	"context"

	"github.com/tplexdb/tplex/db"
)

const (
	defaultBins = 100
	maxBins     = 4096
)

type histogramBody struct {
	Bins []bin `json:"bins"`
}

type bin struct {
	From  string `json:"from"`
	To    string `json:"to"`
	Count int64  `json:"count"`
}

// histogram counts contacts or plexes over time, and leaves out the empty bins.
func histogram(ctx context.Context, r *request) (body histogramBody, err error) {
	of, err := r.query.Choice("of", "plexes", "contacts")
	if err != nil {
		return body, err
	}
	n, err := r.query.Integer("bins", defaultBins, 1, maxBins)
	if err != nil {
		return body, err
	}
	count := plexesOverTime
	if of == "contacts" {
		count = contactsOverTime
	}
	bins, err := count(ctx, r, n)
	if err != nil {
		return body, err
	}
	body.Bins = []bin{}
	for _, b := range bins {
		if b.Count > 0 {
			body.Bins = append(body.Bins, bin{r.formatTime(b.From), r.formatTime(b.To), b.Count})
		}
	}
	return body, nil
}

func plexesOverTime(ctx context.Context, r *request, bins int) ([]db.Bin, error) {
	set, f, err := r.plexesWanted()
	if err != nil {
		return nil, err
	}
	stats, err := r.data.DB.Stats(ctx, set, f, bins)
	return stats.Active, err
}

func contactsOverTime(ctx context.Context, r *request, bins int) ([]db.Bin, error) {
	from, to, err := r.query.Period(r.data.Info)
	if err != nil {
		return nil, err
	}
	return r.data.DB.Activity(ctx, from, to, bins)
}
