package explorer

import (
	"cmp"
	"context"
	"slices"

	"github.com/tplexdb/tplex/db"
)

const maxSpans = 256 // in one list of one pair

type evidenceBody struct {
	plex
	Pairs      []pair        `json:"pairs"`
	Attributes db.Attributes `json:"attributes"`
}

type pair struct {
	U        string      `json:"u"`
	V        string      `json:"v"`
	Contacts int64       `json:"contacts"`
	Met      [][2]string `json:"met"`
	Missing  [][2]string `json:"missing"`
}

// evidence tells what the members of a plex did. The pairs that were missing longest come first, so that the limit spares them.
func evidence(ctx context.Context, r *request) (body evidenceBody, err error) {
	set, err := r.resultSet()
	if err != nil {
		return body, err
	}
	e, err := r.data.DB.Evidence(ctx, set, r.query.Text("id"))
	if err != nil {
		return body, err
	}
	slices.SortStableFunc(e.Pairs, func(a, b db.PairEvidence) int { return cmp.Compare(length(b.Missing), length(a.Missing)) })
	body.plex = r.formatPlex(e.Plex)
	body.Pairs = []pair{}
	for _, p := range e.Pairs[:min(len(e.Pairs), maxRows)] {
		body.Pairs = append(body.Pairs, pair{p.U, p.V, p.Contacts, r.formatSpans(p.Met), r.formatSpans(p.Missing)})
	}
	body.Attributes, err = attributesOf(ctx, r.data.DB, e.Members)
	return body, err
}

func length(spans []db.Span) (ticks int64) {
	for _, s := range spans {
		ticks += s.End - s.Start + 1
	}
	return ticks
}

func (r *request) formatSpans(spans []db.Span) [][2]string {
	texts := [][2]string{}
	for _, s := range coarsen(spans) {
		texts = append(texts, [2]string{r.formatTime(s.Start), r.formatTime(s.End)})
	}
	return texts
}

// coarsen returns at most maxSpans spans. If there are more, it joins those that would be too close to see apart.
func coarsen(spans []db.Span) []db.Span {
	if len(spans) <= maxSpans {
		return spans
	}
	near := (spans[len(spans)-1].End - spans[0].Start) / maxSpans
	joined := []db.Span{spans[0]}
	for _, s := range spans[1:] {
		if last := &joined[len(joined)-1]; s.Start-last.End <= near {
			last.End = s.End
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}
