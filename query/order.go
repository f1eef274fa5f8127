package query

import (
	"context"
	"iter"
	"slices"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// An Order is a way to sort plexes. Ties stay in order of start, end and members.
type Order int

// The orders. All but the first descend.
const (
	ByStart Order = iota
	BySize
	BySpan
	ByPersonTime
	ByIsolation
)

// maxTop is the largest limit for which a sorted query keeps track of the best so far.
const maxTop = 1 << 14

// ticksOf returns the times from the start of a plex to its end.
func (r *Results) ticksOf(frames interval) interval {
	return interval{From: frames.From, To: frames.To + r.Delta}
}

func (r *Results) measureOf(frames interval, size int, order Order) measure {
	switch order {
	case BySize:
		return measure{low: uint64(size)}
	case BySpan:
		return measure{low: uint64(frames.To - frames.From)}
	}
	return personTime(r.ticksOf(frames), size)
}

// exceed narrows f to the plexes of a larger measure, as far as a Filter can say that.
func (f *Filter) exceed(order Order, m measure) {
	switch order {
	case BySize:
		f.MinSize = int(m.low) + 1
	case BySpan:
		f.MinSpan = int64(m.low) + 1
	}
}

// sorted reorders plexes that come in order of start. If top.N is not 0, it may leave out what is not among the
// first N, and tells narrow the measure that a plex must exceed from then on, so that most blocks are never read.
func (r *Results) sorted(ctx context.Context, plexes iter.Seq2[plex, error], top Top, narrow func(measure)) iter.Seq2[plex, error] {
	return seq.Produce(func(emit func(plex) error) error {
		s := r.newPlexSorter(ctx, top.N, narrow)
		defer s.keys.Close()
		if err := seq.Each(plexes, func(p plex) error { return s.add(r.measureOf(p.Interval, len(p.Members), top.Order), nil, p) }); err != nil {
			return err
		}
		return seq.Each(plexesOf[vertex](s.keys, orderBytes), emit)
	})
}

// A plexSorter sorts plexes by falling measure, and otherwise keeps their order.
type plexSorter struct {
	keys    *spill.KeySorter // each is orderBytes, then the caller's bytes, and then the plex
	best    topN
	narrow  func(measure)
	arrival int64 // breaks ties, since the numbers of vertices do not sort as their labels do
	key     []byte
}

const orderBytes = measureBytes + numberBytes // with the arrival

func (r *Results) newPlexSorter(ctx context.Context, top int64, narrow func(measure)) *plexSorter {
	return &plexSorter{keys: spill.NewKeys(ctx, r.Limits.SortBudget()), best: topN{n: top}, narrow: narrow}
}

func (s *plexSorter) add(m measure, extra []byte, p plex) error {
	if s.best.excludes(m) {
		return nil
	}
	s.best.add(m, s.narrow)
	s.arrival++
	s.key = m.appendFalling(s.key[:0])
	s.key = temporal.AppendSortable(s.key, s.arrival)
	s.key = temporal.AppendKey(append(s.key, extra...), p)
	return s.keys.Add(s.key)
}

// A topN holds the n largest measures so far. It takes up to n more, and then drops the smaller half.
type topN struct {
	n        int64
	measures []measure
	full     bool // measures[0] was the smallest of the best n at the last drop
}

// excludes reports whether a later plex of measure m cannot be among the best.
func (l *topN) excludes(m measure) bool { return l.full && m.compare(l.measures[0]) <= 0 }

// add takes a measure, and calls raised with the smallest of the best n whenever it drops some.
func (l *topN) add(m measure, raised func(last measure)) {
	if l.n == 0 || l.n > maxTop {
		return
	}
	l.measures = append(l.measures, m)
	if int64(len(l.measures)) < 2*l.n {
		return
	}
	slices.SortFunc(l.measures, measure.compare)
	l.measures = slices.Delete(l.measures, 0, int(l.n))
	l.full = true
	raised(l.measures[0])
}

// plexesOf yields the plexes whose keys a sorter holds, each behind a prefix of the given length.
func plexesOf[V temporal.Number](sorter *spill.KeySorter, prefix int) iter.Seq2[temporal.Plex[V], error] {
	return func(yield func(temporal.Plex[V], error) bool) {
		var arena temporal.Arena[V]
		for key, err := range spill.SortedKeys(sorter) {
			if err != nil {
				yield(temporal.Plex[V]{}, err)
				return
			}
			if !yield(arena.Plex(key[prefix:]), nil) {
				return
			}
		}
	}
}
