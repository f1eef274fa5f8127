package index

import (
	"context"
	"iter"
	"slices"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Reading says which contacts to read.
type Reading struct {
	Within temporal.Interval
	Among  []temporal.Vertex // if not nil, only the contacts between two of these, which must be distinct
}

// Contacts yields contacts in order of time. They are single ticks unless some contact came with a duration.
func Contacts(ctx context.Context, r store.Reader, root Root, vertices int, what Reading, limits resources.Limits) iter.Seq2[spell, error] {
	return seq.Produce(func(emit func(spell) error) error {
		a, err := openSegments(r, root, vertices)
		if err != nil {
			return err
		}
		reader := contactReader{segmentReader: a, within: what.Within, isChosen: everySegment, singleTicks: !root.Durations}
		if what.Among != nil {
			if reader.isChosen, err = a.presence.holdingPair(what.Among); err != nil {
				return err
			}
			reader.keep = pairsAmong(what.Among)
		}
		for _, s := range a.dir.overlapping(what.Within) {
			if s.isWide() && s.From < s.To {
				err = reader.readSorted(ctx, s, limits, emit)
			} else {
				err = reader.read(ctx, s, emit)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func pairsAmong(vertices []vertex) func(vertexPair) bool {
	var among temporal.Numbering[vertex]
	for _, v := range vertices {
		among.Number(v)
	}
	return func(pair vertexPair) bool {
		u, v := pair.Ends()
		return among.Find(u) >= 0 && among.Find(v) >= 0
	}
}

type contactReader struct {
	segmentReader
	within      interval
	isChosen    segmentFilter
	keep        func(vertexPair) bool // nil keeps all
	singleTicks bool
}

// read emits the contacts of a slab, those of each segment in order of time.
func (r contactReader) read(ctx context.Context, from slab, emit func(spell) error) error {
	return r.each(ctx, directory{from}, r.isChosen, func(_ entry, s *segment) error {
		spells := s.only(r.keep).spells()
		for i := range spells {
			spells[i].Interval = spells[i].Within(r.within)
		}
		contacts := slices.Values(slices.DeleteFunc(spells, spell.Empty))
		if r.singleTicks {
			contacts = tickByTick(contacts)
		}
		for contact := range contacts {
			if err := emit(contact); err != nil {
				return err
			}
		}
		return nil
	})
}

// readSorted emits the contacts of all segments of a slab in order of time.
func (r contactReader) readSorted(ctx context.Context, from slab, limits resources.Limits, emit func(spell) error) error {
	sorter := spill.New(ctx, limits.SortBudget(), &spellsInTime)
	defer sorter.Close()
	if err := r.read(ctx, from, sorter.Add); err != nil {
		return err
	}
	return seq.Each(spill.Sorted(sorter), emit)
}

// only returns the part of s with the pairs that keep accepts, or s if keep is nil.
func (s *segment) only(keep func(vertexPair) bool) *segment {
	if keep == nil {
		return s
	}
	part := &segment{periods: s.periods, offsets: []uint32{0}}
	for i, pair := range s.pairs {
		if keep(pair) {
			part.pairs = append(part.pairs, pair)
			part.runs = append(part.runs, s.runsAt(i)...)
			part.offsets = append(part.offsets, uint32(len(part.runs)))
		}
	}
	return part
}

// tickByTick splits spells into single ticks, and keeps them in order.
func tickByTick(spells iter.Seq[spell]) iter.Seq[spell] {
	return func(yield func(spell) bool) {
		var open []spell // all from the same tick
		yieldBefore := func(tick int64) bool {
			for len(open) > 0 && open[0].From < tick {
				for i, s := range open {
					if !yield(spell{Interval: interval{From: s.From, To: s.From}, Pair: s.Pair}) {
						return false
					}
					open[i].From++
				}
				open = slices.DeleteFunc(open, spell.Empty)
			}
			return true
		}
		for s := range spells {
			if !yieldBefore(s.From) {
				return
			}
			open = append(open, s)
		}
		yieldBefore(temporal.Never)
	}
}

// Activity reports, in no order, stretches of ticks and a number of pairs in contact throughout each. Together they are all contacts.
func Activity(ctx context.Context, r store.Reader, root Root, vertices int, within temporal.Interval, visit func(ticks temporal.Interval, pairs int64)) error {
	a, err := openSegments(r, root, vertices)
	if err != nil {
		return err
	}
	return a.each(ctx, a.dir.overlapping(within), everySegment, func(_ entry, s *segment) error {
		s.eachPeriod(func(ticks interval, pairs int64) {
			if ticks.Overlaps(within) {
				visit(ticks.Within(within), pairs)
			}
		})
		return nil
	})
}

// eachPeriod reports the periods in order, each with the number of pairs in contact.
func (s *segment) eachPeriod(visit func(ticks interval, pairs int64)) {
	change := make([]int32, len(s.periods)+1)
	for _, run := range s.runs {
		change[run.first]++
		change[run.last+1]--
	}
	pairs := int64(0)
	for i, ticks := range s.periods {
		pairs += int64(change[i])
		visit(ticks, pairs)
	}
}
