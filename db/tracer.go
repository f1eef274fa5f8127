package db

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/tplexdb/tplex/cover"
	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/reach"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A tracer follows chains through the contacts, a slab at a time. The chains know only forward time, so a backward trace negates it.
type tracer struct {
	TraceOptions
	sel     *Selection
	ranking temporal.Ranking
	chains  *reach.Chains
	focus   *index.Focus // on those who can pass it on
	sieve   *cover.Sieve // nil if every contact counts
	reached []temporal.Vertex

	slab       temporal.IntervalSet // the one that is being read, in the time of the chains
	round      int                  // counts the readings of slabs
	improvedIn []int                // by vertex: the last round in which it got an arrival, or 0
	news       []temporal.Vertex    // those who got one in this round, and can pass it on within the slab
}

func (t *tracer) trace(ctx context.Context, origin temporal.Vertex, window temporal.Interval) (err error) {
	if t.ranking, err = t.sel.state.ranking(); err != nil {
		return err
	}
	contacts, err := t.sel.state.view(0, false)
	if err != nil {
		return err
	}
	t.chains = reach.From(origin, t.mirrored(temporal.IntervalSet{window})[0].From, cmp.Or(t.Generations, math.MaxInt), t.Latency, t.ranking.Ranks)
	t.improvedIn = make([]int, len(t.ranking.Ranks))
	t.improvedIn[origin] = 1
	t.focus = contacts.Focus()
	if err := t.focus.Add(origin); err != nil {
		return err
	}
	if t.sel.origin != nil {
		search, err := t.sel.newCoverSearch(ctx)
		if err != nil {
			return err
		}
		t.sieve = search.NewSieve(ctx)
		defer t.sieve.Close()
	}
	slabs := contacts.Slabs(window)
	if t.Backward {
		slices.Reverse(slabs)
	}
	for i, slab := range slabs {
		t.sel.state.progress(Progress{Stage: "tracing", Share: float64(i) / float64(len(slabs))})
		if err := t.readSlab(ctx, slab); err != nil {
			return err
		}
	}
	return nil
}

// readSlab offers the contacts of all who are reached. Since a chain may lead from one segment of the slab to another,
// it then offers those of whoever has got a new arrival, until nobody has.
func (t *tracer) readSlab(ctx context.Context, slab temporal.Interval) error {
	t.slab = t.mirrored(temporal.IntervalSet{slab})
	for since := 1; ; since = t.round {
		t.round++
		t.news = t.news[:0]
		err := t.focus.Each(ctx, slab, func(s *index.Segment) error { return t.readSegment(s, slab, since) })
		if err != nil || len(t.news) == 0 {
			return err
		}
	}
}

// readSegment follows the chains through a segment as Bellman and Ford do: each step looks only at the pairs of those
// whom the step before has reached.
func (t *tracer) readSegment(s *index.Segment, slab temporal.Interval, since int) error {
	for pairs := slices.All(s.Pairs); ; {
		known := len(t.news)
		if err := t.offer(slab, t.promising(s, pairs, since)); err != nil || len(t.news) == known {
			return err
		}
		pairs = s.PairsOf(t.news[known:])
	}
}

// promising returns the contacts of some pairs that could prolong the chains to those who got an arrival since some round.
func (t *tracer) promising(s *index.Segment, pairs iter.Seq2[int, temporal.Pair[temporal.Vertex]], since int) (contacts []cover.Contacts) {
	var ticks temporal.IntervalSet
	for at, pair := range pairs {
		u, v := pair.Ends()
		couldImprove := func(ticks temporal.IntervalSet) bool {
			return t.improvedIn[u] >= since && t.chains.CouldImprove(u, v, ticks) || t.improvedIn[v] >= since && t.chains.CouldImprove(v, u, ticks)
		}
		if max(t.improvedIn[u], t.improvedIn[v]) < since || !couldImprove(t.slab) { // which spares reading the ticks
			continue
		}
		if ticks = s.Ticks(at, ticks); couldImprove(t.mirrored(ticks)) {
			contacts = append(contacts, cover.Contacts{U: t.ranking.Ranks[u], V: t.ranking.Ranks[v], Ticks: s.Ticks(at, nil)})
		}
	}
	return contacts
}

func (t *tracer) offer(slab temporal.Interval, contacts []cover.Contacts) error {
	if t.sieve != nil {
		if err := t.sieve.Sift(slab, contacts); err != nil {
			return err
		}
	}
	for _, c := range contacts {
		u, v, ticks := t.ranking.Vertices[c.U], t.ranking.Vertices[c.V], t.mirrored(c.Ticks)
		if err := cmp.Or(t.pass(u, v, ticks), t.pass(v, u, ticks)); err != nil {
			return err
		}
	}
	return nil
}

func (t *tracer) pass(u, v temporal.Vertex, ticks temporal.IntervalSet) error {
	couldPass := t.chains.PassesFrom(v) != temporal.Never
	if !t.chains.Offer(u, v, ticks) {
		return nil
	}
	if t.improvedIn[v] == 0 {
		t.reached = append(t.reached, v)
	}
	t.improvedIn[v] = t.round
	from := t.chains.PassesFrom(v)
	if from <= t.slab[0].To {
		t.news = append(t.news, v)
	}
	if couldPass || from == temporal.Never {
		return nil
	}
	return t.focus.Add(v)
}

// mirrored changes ticks, in place, into the time of the chains.
func (t *tracer) mirrored(ticks temporal.IntervalSet) temporal.IntervalSet {
	if t.Backward {
		slices.Reverse(ticks)
		for i, span := range ticks {
			ticks[i] = temporal.Interval{From: -span.To, To: -span.From}
		}
	}
	return ticks
}

func (t *tracer) emitArrivals(emit func(Arrival) error) error {
	slices.SortFunc(t.reached, func(u, v temporal.Vertex) int {
		a, b := t.chains.Earliest(u), t.chains.Earliest(v)
		return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Generation, b.Generation), cmp.Compare(t.ranking.Ranks[u], t.ranking.Ranks[v]))
	})
	for _, v := range t.reached {
		a := t.chains.Earliest(v)
		labels, err := t.sel.state.labelsOf(v, a.Source)
		if err != nil {
			return err
		}
		if t.Backward {
			a.Time = -a.Time
		}
		if err := emit(Arrival{labels[0], a.Time, a.Generation, labels[1]}); err != nil {
			return err
		}
	}
	return nil
}
