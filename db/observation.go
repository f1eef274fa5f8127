package db

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/shuffle"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// An observation is the contacts that draws are made from. Its vertices count the labels that occur, in byte order.
// Several goroutines may draw at once.
type observation struct {
	NullModel
	state   *state
	window  temporal.Interval
	periods Periods
	labels  []string
	strata  []temporal.Vertex // by vertex: the number of its value

	space    *spill.Space      // which must be closed
	contacts []shuffle.Contact // in order of period, pair and time
}

func (sel *Selection) observe(ctx context.Context, m NullModel) (*observation, error) {
	if err := cmp.Or(sel.Snapshot().requireOpen(), context.Cause(ctx)); err != nil {
		return nil, err
	}
	s := sel.state
	o := &observation{NullModel: m, state: s, window: s.window(sel.asked.From, sel.asked.To)}
	o.space = spill.NewSpace(s.limits.Memory/8, s.limits.TempDir)
	if err := o.load(ctx); err != nil {
		o.space.Close()
		return nil, err
	}
	return o, nil
}

func (o *observation) load(ctx context.Context) (err error) {
	switch {
	case !slices.Contains([]Null{NullTimes, NullShift, NullSwap}, o.Null):
		return invalid("the null model must be %s, %s or %s", NullTimes, NullShift, NullSwap)
	case o.Strata != "" && o.Null != NullSwap:
		return invalid("strata are only for the null model %s, since %s leaves each pair its own contacts", NullSwap, o.Null)
	case o.window.Empty():
		return invalid("%s", o.state.emptyWindow())
	case o.window.Len() == 1:
		return invalid("the contacts all have one time, so no null model would change them")
	}
	if o.By != (Period{}) {
		if o.periods, err = o.state.info().Periods(o.By, Span{o.window.From, o.window.To}); err != nil {
			return err
		}
	}
	if err := o.readContacts(ctx); err != nil {
		return err
	}
	if len(o.contacts) == 0 {
		return invalid("the window has no contacts")
	}
	if err := o.checkSize(); err != nil {
		return err
	}
	o.strata = make([]temporal.Vertex, len(o.labels))
	if o.Strata != "" {
		o.strata, err = o.valuesOf(o.Strata)
	}
	return err
}

// periodAt returns the ticks of the window that are drawn together with one of them.
func (o *observation) periodAt(tick int64) temporal.Interval {
	if o.By == (Period{}) {
		return o.window
	}
	span := o.periods.Span(o.periods.Number(tick))
	return o.window.Within(temporal.Interval{From: span.Start, To: span.End})
}

// readContacts cuts them at the ends of the periods, and sorts them by their labels, so that the order of ingest changes no draw.
func (o *observation) readContacts(ctx context.Context) error {
	s := o.state
	ranking, err := s.ranking()
	if err != nil {
		return err
	}
	sorter := spill.NewKeys(ctx, s.limits.SortBudget())
	defer sorter.Close()
	occurs := make([]bool, len(ranking.Vertices))
	var key []byte
	n := 0
	for c, err := range index.Contacts(ctx, s.reader, s.Index, len(ranking.Ranks), index.Reading{Within: o.window}, s.limits) {
		if err != nil {
			return err
		}
		u, v := c.Pair.Ends()
		occurs[ranking.Ranks[u]], occurs[ranking.Ranks[v]] = true, true
		for ; !c.Empty(); n++ {
			period := o.periodAt(c.From)
			key = temporal.AppendSortable(key[:0], period.From)
			key = binary.BigEndian.AppendUint64(key, uint64(temporal.PairOf(ranking.Ranks[u], ranking.Ranks[v])))
			key = temporal.AppendKey(key, temporal.Plex[temporal.Rank]{Interval: c.Within(period)})
			if err := sorter.Add(key); err != nil {
				return err
			}
			c.From = period.To + 1
		}
	}
	numbers, err := o.numberVertices(occurs, ranking)
	if err != nil {
		return err
	}
	if o.contacts, err = spill.Reserve(o.space, o.contacts, n); err != nil {
		return err
	}
	var arena temporal.Arena[temporal.Rank]
	for key, err := range spill.SortedKeys(sorter) {
		if err != nil {
			return err
		}
		u, v := temporal.Pair[temporal.Rank](binary.BigEndian.Uint64(key[8:])).Ends()
		o.contacts = append(o.contacts, shuffle.Contact{Pair: temporal.PairOf(numbers[u], numbers[v]), Interval: arena.Plex(key[16:]).Interval})
	}
	return nil
}

// numberVertices fills in the labels, and returns the new number of each rank that occurs.
func (o *observation) numberVertices(occurs []bool, ranking temporal.Ranking) (numbers []temporal.Vertex, err error) {
	numbers = make([]temporal.Vertex, len(occurs))
	var kept []temporal.Vertex
	for rank, v := range ranking.Vertices {
		if occurs[rank] {
			numbers[rank] = temporal.Vertex(len(kept))
			kept = append(kept, v)
		}
	}
	o.labels, err = o.state.labelsOf(kept...)
	return numbers, err
}

// checkSize refuses to take apart contacts that last for billions of ticks.
func (o *observation) checkSize() error {
	ticks := int64(0)
	for _, c := range o.contacts {
		ticks = temporal.SaturatedSum(ticks, c.Len())
	}
	if o.Null == NullTimes && ticks > math.MaxInt32 {
		return invalid("the null model %s moves each tick of a contact on its own, and there are over 2 billion: use %s, or a shorter window", NullTimes, NullShift)
	}
	return nil
}

// valuesOf returns, by vertex, a number for its value of an attribute. Those who lack one have 0.
func (o *observation) valuesOf(attribute string) ([]temporal.Vertex, error) {
	values, err := o.state.attribute(attribute)
	if err != nil {
		return nil, err
	}
	numbers := map[string]temporal.Vertex{"": 0}
	byVertex := make([]temporal.Vertex, len(o.labels))
	for v, label := range o.labels {
		if _, seen := numbers[values[label]]; !seen {
			numbers[values[label]] = temporal.Vertex(len(numbers))
		}
		byVertex[v] = numbers[values[label]]
	}
	return byVertex, nil
}
