package db

import (
	"cmp"
	"context"
	"iter"
	"math"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
	"github.com/tplexdb/tplex/query"
	"github.com/tplexdb/tplex/sightings"
)

// An Association counts the periods in which at least one of two vertices was seen.
type Association struct {
	U, V         string // in byte order
	Together     int64
	Apart        int64 // both were seen, but not together
	OnlyU, OnlyV int64
}

// SimpleRatio returns the simple ratio index (Cairns and Schwager 1987): the share of those periods in which they were together.
func (a Association) SimpleRatio() float64 {
	return float64(a.Together) / float64(a.Together+a.Apart+a.OnlyU+a.OnlyV)
}

// Associations yields each pair that was together in the selection's window, in the order of their labels. Two are together in a period
// if they have a contact in it or, where the selection has plexes, if a plex of both overlaps it. A vertex is seen in a period
// if it has a sighting or a contact in it, or is together with someone. [Options.Warn] is told if the database has no sightings.
func (sel *Selection) Associations(ctx context.Context, by Period) iter.Seq2[Association, error] {
	return seq.Produce(func(emit func(Association) error) error {
		if err := sel.Snapshot().requireOpen(); err != nil {
			return err
		}
		c, err := sel.newCensus(by)
		if err != nil || c.window.Empty() {
			return err
		}
		c.together = spill.New(ctx, c.limits.SortBudget(), &periodsByPair)
		defer c.together.Close()
		if c.Sighted.Count == 0 {
			c.warn("there are no sightings or positions, only contacts: whoever was seen alone is not counted as seen, so the index may be far too high")
		}
		if err := c.addSightings(ctx); err != nil {
			return err
		}
		if err := c.addContacts(ctx, sel.origin == nil); err != nil {
			return err
		}
		if sel.origin != nil {
			if err := c.addPlexes(ctx, sel); err != nil {
				return err
			}
		}
		return c.emitAll(emit)
	})
}

// A census notes the periods in which each vertex was seen, and those in which each pair was together.
// It numbers them from 0, which holds the start of its window.
type census struct {
	*state
	labels      *index.Labels
	ranks       []temporal.Rank
	window      temporal.Interval
	periods     Periods
	firstPeriod int64

	seen     map[string]*roaring.Bitmap
	together *spill.Sorter[pairPeriods]
	recent   [1 << 12]pairPeriods // by the hash of the pair; most contacts only repeat one of these
}

// pairPeriods are a pair, and some consecutive periods.
type pairPeriods = temporal.Spell[temporal.Rank]

var periodsByPair = spill.Codec[pairPeriods]{
	Compare: func(a, b pairPeriods) int { return cmp.Or(cmp.Compare(a.Pair, b.Pair), cmp.Compare(a.From, b.From)) },
	Size:    func(pairPeriods) int { return 24 },
	Write: func(b *wire.Buffer, before, p pairPeriods) {
		b.Int(p.From)
		b.Int(p.To)
		b.Uint(uint64(p.Pair - before.Pair))
	},
	Read: func(r *wire.Reader, before pairPeriods) pairPeriods {
		return pairPeriods{Interval: temporal.Interval{From: r.Int(), To: r.Int()}, Pair: before.Pair + temporal.Pair[temporal.Rank](r.Uint())}
	},
}

func (sel *Selection) newCensus(by Period) (c *census, err error) {
	s, info := sel.state, sel.state.info()
	first, last, _ := info.Extent()
	c = &census{state: s, seen: map[string]*roaring.Bitmap{}}
	c.window = windowOf(sel.asked.From, sel.asked.To).Within(temporal.Interval{From: first, To: last})
	if c.periods, err = info.Periods(by, Span{min(c.window.From, last), max(c.window.To, first)}); err != nil || c.window.Empty() {
		return c, err
	}
	c.firstPeriod = c.periods.Number(c.window.From)
	if c.periods.Number(c.window.To)-c.firstPeriod > math.MaxUint32 {
		return nil, invalid("there are more than %d periods: choose longer ones, or a shorter time", uint32(math.MaxUint32))
	}
	ranking, err := s.ranking()
	if err != nil {
		return nil, err
	}
	c.ranks = ranking.Ranks
	c.labels, err = s.labels()
	return c, err
}

// periodsOf returns the periods that some ticks overlap within the window, which they must overlap too.
func (c *census) periodsOf(ticks temporal.Interval) temporal.Interval {
	ticks = ticks.Within(c.window)
	return temporal.Interval{From: c.periods.Number(ticks.From) - c.firstPeriod, To: c.periods.Number(ticks.To) - c.firstPeriod}
}

func (c *census) see(label string, periods temporal.Interval) {
	seen := c.seen[label]
	if seen == nil {
		seen = roaring.New()
		c.seen[label] = seen
	}
	if periods.Len() == 1 { // far quicker than a range
		seen.Add(uint32(periods.From))
		return
	}
	seen.AddRange(uint64(periods.From), uint64(periods.To)+1)
}

// meet notes that two vertices were seen in some periods, and perhaps that they were together.
func (c *census) meet(u, v temporal.Vertex, periods temporal.Interval, together bool) error {
	next := pairPeriods{Interval: periods, Pair: temporal.PairOf(c.ranks[u], c.ranks[v])}
	recent := &c.recent[temporal.Scatter(uint64(next.Pair))>>52]
	if *recent == next {
		return nil
	}
	*recent = next
	for _, end := range [...]temporal.Vertex{u, v} {
		label, err := c.labels.Label(end)
		if err != nil {
			return err
		}
		c.see(label, periods)
	}
	if !together {
		return nil
	}
	return c.together.Add(next)
}

func (c *census) addSightings(ctx context.Context) error {
	return seq.Each(sightings.Within(ctx, c.reader, c.Sighted, c.window), func(s pairing.Sighting) error {
		c.see(s.Vertex, c.periodsOf(s.Interval))
		return nil
	})
}

func (c *census) addContacts(ctx context.Context, together bool) error {
	contacts := index.Contacts(ctx, c.reader, c.Index, c.labels.Numbers(), index.Reading{Within: c.window}, c.limits)
	return seq.Each(contacts, func(contact temporal.Spell[temporal.Vertex]) error {
		u, v := contact.Pair.Ends()
		return c.meet(u, v, c.periodsOf(contact.Interval), together)
	})
}

func (c *census) addPlexes(ctx context.Context, sel *Selection) error {
	clear(c.recent[:]) // those were not together
	results, err := sel.results(ctx, sel.listing())
	if err != nil {
		return err
	}
	return seq.Each(results.Plexes(ctx, sel.filter, query.ByStart, 0), func(p temporal.Plex[temporal.Vertex]) error {
		ticks := temporal.Interval{From: p.From, To: p.To + sel.delta}
		if !ticks.Overlaps(c.window) {
			return nil
		}
		periods := c.periodsOf(ticks)
		for i, u := range p.Members {
			for _, v := range p.Members[:i] {
				if err := c.meet(u, v, periods, true); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// emitAll adds up the periods of each pair.
func (c *census) emitAll(emit func(Association) error) error {
	var pair temporal.Pair[temporal.Rank]
	var periods temporal.IntervalSet
	flush := func() error {
		if len(periods) == 0 {
			return nil
		}
		a, err := c.association(pair, periods.LenWithin(periods.Hull()))
		if err != nil {
			return err
		}
		periods = periods[:0]
		return emit(a)
	}
	err := seq.Each(spill.Sorted(c.together), func(next pairPeriods) (err error) {
		if next.Pair != pair {
			err = flush()
		}
		pair = next.Pair
		periods.Add(next.Interval)
		return err
	})
	if err != nil {
		return err
	}
	return flush()
}

func (c *census) association(pair temporal.Pair[temporal.Rank], together int64) (Association, error) {
	lower, higher := pair.Ends()
	u, errU := c.labels.LabelRanked(lower)
	v, errV := c.labels.LabelRanked(higher)
	if err := cmp.Or(errU, errV); err != nil {
		return Association{}, err
	}
	both := int64(c.seen[u].AndCardinality(c.seen[v]))
	return Association{
		U: u, V: v, Together: together, Apart: both - together,
		OnlyU: int64(c.seen[u].GetCardinality()) - both, OnlyV: int64(c.seen[v].GetCardinality()) - both,
	}, nil
}
