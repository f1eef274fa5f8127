package db

import (
	"context"
	"fmt"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// A Span is the times from Start to End, both included.
type Span struct{ Start, End int64 }

// Evidence is what makes a plex a group.
type Evidence struct {
	Plex
	Delta int64          // the one in effect: at most the lifetime, unless the result set is padded
	Pairs []PairEvidence // every pair of members, in order
}

// PairEvidence is what two members did from the start to the end of a plex.
type PairEvidence struct {
	U, V     string
	Contacts int64
	Met      []Span // when they were in contact; if that is over 4,096 spans, the closest are joined
	Missing  []Span // their silences of more than Δ, in which they count against each other's k
}

// Evidence finds the plex with the given [Plex.ID], and the contacts behind it. It ignores the filter's Distinct and Limit.
// A search goes only to the start that the id names. On dense data, minimums close to those of the plex save most of that.
func (sel *Selection) Evidence(ctx context.Context, id string) (Evidence, error) {
	start, err := startOf(id)
	if err != nil {
		return Evidence{}, err
	}
	results, err := sel.results(ctx, searchOptions{eager: true})
	if err != nil {
		return Evidence{}, err
	}
	atStart := sel.filter
	atStart.Starts = atStart.Starts.Within(temporal.Interval{From: start, To: start})
	atStart.Distinct = false
	for p, err := range results.Plexes(ctx, atStart, query.ByStart, 0) {
		if err != nil {
			return Evidence{}, err
		}
		found, err := sel.labelled(p)
		if err != nil {
			return Evidence{}, err
		}
		if found.ID() == id {
			return sel.evidence(ctx, found, p.Members)
		}
	}
	if _, stored := sel.origin.(Selector); stored {
		return Evidence{}, fmt.Errorf("%w in the result set: %s", ErrUnknownPlex, id)
	}
	return Evidence{}, fmt.Errorf("%w with these parameters: %s", ErrUnknownPlex, id)
}

// A pairHistory gathers the evidence of a pair from its contacts, which come in order.
type pairHistory struct {
	PairEvidence
	met        temporal.IntervalSet
	quietSince int64 // the first tick after the last contact
}

func (h *pairHistory) add(contact temporal.Interval, delta int64) {
	h.endSilence(contact.From, delta)
	h.met.Add(contact)
	h.met.Coarsen()
	h.Contacts += contact.Len()
	h.quietSince = contact.To + 1
}

func (h *pairHistory) endSilence(tick, delta int64) {
	if tick-h.quietSince > delta {
		h.Missing = append(h.Missing, Span{h.quietSince, tick - 1})
	}
}

func (h *pairHistory) finish(end, delta int64) PairEvidence {
	h.endSilence(end+1, delta)
	for _, met := range h.met {
		h.Met = append(h.Met, Span{met.From, met.To})
	}
	return h.PairEvidence
}

// evidence reads the contacts of a plex, whose labels are those of the given members.
func (sel *Selection) evidence(ctx context.Context, p Plex, members []temporal.Vertex) (Evidence, error) {
	s := sel.state
	labels, err := s.labels()
	if err != nil {
		return Evidence{}, err
	}
	var histories []*pairHistory
	byPair := map[temporal.Pair[temporal.Vertex]]*pairHistory{}
	for i := range members {
		for j := i + 1; j < len(members); j++ {
			h := &pairHistory{PairEvidence: PairEvidence{U: p.Members[i], V: p.Members[j]}, quietSince: p.Start}
			histories = append(histories, h)
			byPair[temporal.PairOf(members[i], members[j])] = h
		}
	}
	inPlex := index.Reading{Within: temporal.Interval{From: p.Start, To: p.End}, Among: members}
	for contact, err := range index.Contacts(ctx, s.reader, s.Index, labels.Numbers(), inPlex, s.limits) {
		if err != nil {
			return Evidence{}, err
		}
		byPair[contact.Pair].add(contact.Interval, sel.delta)
	}
	e := Evidence{Plex: p, Delta: sel.delta}
	for _, h := range histories {
		e.Pairs = append(e.Pairs, h.finish(p.End, sel.delta))
	}
	return e, nil
}
