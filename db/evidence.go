package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/seq"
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

// Evidence finds the plex or the gathering with the given [Plex.ID], and the contacts behind it. It ignores the filter's
// Distinct and Limit. A search goes only to the start that the id names. If that has many plexes, it first looks
// among those behind [Selection.Gatherings]. For any other, minimums close to those of the plex save most of the search.
func (sel *Selection) Evidence(ctx context.Context, id string) (Evidence, error) {
	start, err := startOf(id)
	if err != nil {
		return Evidence{}, err
	}
	var e Evidence
	errFound := errors.New("found")
	try := func(p temporal.Plex[temporal.Vertex]) error {
		found, err := sel.labelled(p)
		if err != nil || found.ID() != id {
			return err
		}
		e, err = sel.evidence(ctx, found, p.Members)
		return cmp.Or(err, errFound)
	}
	err = sel.eachAtStart(ctx, start, searchOptions{eager: true, quickly: true}, try)
	if errors.Is(err, ErrTooManyPlexes) {
		if err = sel.eachOfCoverAtStart(ctx, start, try); err == nil {
			err = sel.eachAtStart(ctx, start, searchOptions{eager: true}, try)
		}
	}
	_, stored := sel.origin.(Selector)
	switch {
	case errors.Is(err, errFound):
		return e, nil
	case err != nil:
		return Evidence{}, err
	case stored:
		return Evidence{}, fmt.Errorf("%w in the result set: %s", ErrUnknownPlex, id)
	}
	return Evidence{}, fmt.Errorf("%w with these parameters: %s", ErrUnknownPlex, id)
}

// eachAtStart visits the selected plexes of one start.
func (sel *Selection) eachAtStart(ctx context.Context, start int64, o searchOptions, visit func(temporal.Plex[temporal.Vertex]) error) error {
	results, err := sel.results(ctx, o)
	if err != nil {
		return err
	}
	atStart := sel.filter
	atStart.Starts = atStart.Starts.Within(temporal.Interval{From: start, To: start})
	atStart.Distinct = false
	return seq.Each(results.Plexes(ctx, atStart, query.ByStart, 0), visit)
}

// eachOfCoverAtStart visits those of them that are in the cover, as every core of a gathering is.
func (sel *Selection) eachOfCoverAtStart(ctx context.Context, start int64, visit func(temporal.Plex[temporal.Vertex]) error) error {
	s, err := sel.newCoverSearch(ctx)
	if err != nil {
		return err
	}
	frame := temporal.Interval{From: start, To: start}
	holdsThen := func(p temporal.Plex[temporal.Rank]) bool { return p.Overlaps(frame) }
	return s.Around(ctx, temporal.SetOf(frame), holdsThen, sinkFunc(func(p temporal.Plex[temporal.Rank]) error {
		found := temporal.Plex[temporal.Vertex]{Interval: p.Interval, Members: s.ranking.VerticesOf(p.Members)}
		if p.From != start || !sel.filter.Matches(found) {
			return nil
		}
		return visit(found)
	}))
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
