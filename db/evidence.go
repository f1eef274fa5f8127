package db

import (
	"context"
	"fmt"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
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

// Evidence finds the plex with the given [Plex.ID] in a result set, and the contacts behind it.
func (d *DB) Evidence(ctx context.Context, set Selector, id string) (Evidence, error) {
	return d.explain(ctx, id, "in the result set", func(s *state) (*selection, error) { return s.stored(set, Filter{}) })
}

// SearchEvidence is [DB.Evidence] for a plex that [DB.Search] yields for p, and needs no result set. It searches
// only the start that the id names. On dense data, raising the minimums of p to those of the plex saves most of that.
func (d *DB) SearchEvidence(ctx context.Context, p Params, id string) (Evidence, error) {
	return d.explain(ctx, id, "with these parameters", func(s *state) (*selection, error) { return s.searched(p, Filter{}) })
}

// explain looks for a plex among all of some selection. Where names that selection in an error.
func (d *DB) explain(ctx context.Context, id, where string, all func(*state) (*selection, error)) (Evidence, error) {
	start, err := startOf(id)
	if err != nil {
		return Evidence{}, err
	}
	return read(ctx, d, func(s *state) (Evidence, error) {
		sel, err := all(s)
		if err != nil {
			return Evidence{}, err
		}
		sel.filter.Starts = temporal.Interval{From: start, To: start}
		for p, err := range sel.Plexes(ctx, sel.filter, sel.order, 0) {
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
		return Evidence{}, fmt.Errorf("%w %s: %s", ErrUnknownPlex, where, id)
	})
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
func (sel *selection) evidence(ctx context.Context, p Plex, members []temporal.Vertex) (Evidence, error) {
	labels, err := sel.labels()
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
	for contact, err := range index.Contacts(ctx, sel.reader, sel.Index, labels.Numbers(), inPlex, sel.limits) {
		if err != nil {
			return Evidence{}, err
		}
		byPair[contact.Pair].add(contact.Interval, sel.Delta)
	}
	e := Evidence{Plex: p, Delta: sel.Delta}
	for _, h := range histories {
		e.Pairs = append(e.Pairs, h.finish(p.End, sel.Delta))
	}
	return e, nil
}
