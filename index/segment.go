package index

import (
	"iter"
	"slices"
	"sort"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// A segment holds the contacts of a stretch of time: all, or those of a range of pairs.
type segment struct {
	periods []interval   // the dictionary: sorted and disjoint intervals of ticks
	pairs   []vertexPair // sorted
	offsets []uint32     // where each pair's runs begin, and where the last pair's end
	runs    []numberRun  // of the periods in which each pair is in contact
}

func (s *segment) runsAt(i int) []numberRun { return s.runs[s.offsets[i]:s.offsets[i+1]] }

// runsSince returns the runs of pair that end at tick t or later.
func (s *segment) runsSince(pair vertexPair, t int64) []numberRun {
	i, found := slices.BinarySearch(s.pairs, pair)
	if !found {
		return nil
	}
	return s.runsSinceAt(i, t)
}

// runsSinceAt is runsSince for the pair at a position.
func (s *segment) runsSinceAt(i int, t int64) []numberRun {
	runs := s.runsAt(i)
	return runs[sort.Search(len(runs), func(j int) bool { return s.periods[runs[j].last].To >= t }):]
}

// periodSince returns the first period that ends at tick t or later.
func (s *segment) periodSince(t int64) uint32 {
	return uint32(sort.Search(len(s.periods), func(i int) bool { return s.periods[i].To >= t }))
}

// chains returns, for each period, the last period that follows it with no gap of more than delta ticks on the way.
func (s *segment) chains(delta int64) []uint32 {
	reach := make([]uint32, len(s.periods))
	for i := len(reach) - 1; i >= 0; i-- {
		reach[i] = uint32(i)
		if i+1 < len(reach) && s.periods[i+1].From-s.periods[i].To-1 <= delta {
			reach[i] = reach[i+1]
		}
	}
	return reach
}

// spellsByPair yields the unbroken stretches of contact, in order of their pairs and then of time.
func (s *segment) spellsByPair() iter.Seq[spell] {
	return func(yield func(spell) bool) {
		unbroken := chainedSegment{s, s.chains(0)}
		for i, pair := range s.pairs {
			for _, span := range unbroken.stretches(s.runsAt(i), 0) {
				if !yield(spell{Interval: span, Pair: pair}) {
					return
				}
			}
		}
	}
}

// spells returns the unbroken stretches of contact in order of their first ticks.
func (s *segment) spells() []spell { return slices.SortedFunc(s.spellsByPair(), compareInTime) }

// vertices returns the ends of the pairs, each once and in ascending order.
func (s *segment) vertices() []vertex {
	var ends temporal.Numbering[vertex]
	for _, pair := range s.pairs {
		u, v := pair.Ends()
		ends.Number(u)
		ends.Number(v)
	}
	slices.Sort(ends.Keys)
	return ends.Keys
}

func (s *segment) span(first, last uint32) interval {
	return interval{From: s.periods[first].From, To: s.periods[last].To}
}

func (s *segment) describe() summary {
	// Running totals make each run cost the same, however many periods it has.
	type totals struct {
		ticks int64
		gaps  int
	}
	through := make([]totals, len(s.periods))
	var sum totals
	for i, t := range s.periods {
		sum.ticks += t.Len()
		if i > 0 && t.From > s.periods[i-1].To+1 {
			sum.gaps++
		}
		through[i] = sum
	}
	e := summary{interval: s.span(0, uint32(len(s.periods)-1)), pairs: len(s.pairs), weight: len(s.periods) + len(s.runs)}
	for _, run := range s.runs {
		first, last := through[run.first], through[run.last]
		e.spells += 1 + last.gaps - first.gaps
		e.contacts = temporal.SaturatedSum(e.contacts, last.ticks-first.ticks+s.periods[run.first].Len())
	}
	return e
}

// encode writes the dictionary, then each pair with its periods: inline if they make few runs.
func (s *segment) encode(inlineRuns int) []byte {
	b := make(wire.Buffer, 0, 2*len(s.periods)+4*len(s.pairs)+3*len(s.runs))
	b.Count(len(s.periods))
	b.Int(s.periods[0].From)
	next := s.periods[0].From
	for _, t := range s.periods {
		putStretch(&b, uint64(t.From-next), uint64(t.To-t.From))
		next = t.To + 1
	}
	b.Count(len(s.runs))
	b.Count(len(s.pairs))
	var before vertexPair
	for i, pair := range s.pairs {
		putPair(&b, before, pair)
		before = pair
		putRuns(&b, s.runsAt(i), inlineRuns)
	}
	return b
}

// putPair writes a pair as a step from a lower one.
func putPair(b *wire.Buffer, before, pair vertexPair) {
	u0, v0 := before.Ends()
	if u, v := pair.Ends(); u == u0 {
		putStretch(b, uint64(v-v0), 0)
	} else {
		putStretch(b, uint64(v-u), uint64(u-u0))
	}
}

func getPair(r *wire.Reader, before vertexPair) vertexPair {
	u, v := before.Ends()
	step, rise := getStretch(r)
	if rise > 0 {
		u += vertex(rise)
		v = u
	}
	pair := temporal.PairOf(u, v+vertex(step))
	r.Require(pair > before && v+vertex(step) > u)
	return pair
}

// decodeSegment reads a segment whose vertices are below the given number.
func decodeSegment(r *wire.Reader, vertices int) *segment {
	s := &segment{periods: make([]interval, r.Count())}
	next := r.Int()
	for i := range s.periods {
		gap, extra := getStretch(r)
		from := next + int64(gap)
		s.periods[i] = interval{From: from, To: from + int64(extra)}
		r.Require(from >= next && validTicks(s.periods[i]))
		next = s.periods[i].To + 1
	}
	runs := r.Uint()
	s.runs = make([]numberRun, 0, min(runs, 8*uint64(r.Left()))) // a run takes a bit at least
	s.pairs = make([]vertexPair, r.Count())
	s.offsets = make([]uint32, len(s.pairs)+1)
	var pair vertexPair
	for i := range s.pairs {
		pair = getPair(r, pair)
		s.runs = appendRuns(s.runs, r, uint64(len(s.periods)))
		s.pairs[i] = pair
		s.offsets[i+1] = uint32(len(s.runs))
		_, v := pair.Ends()
		r.Require(int(v) < vertices && s.offsets[i+1] > s.offsets[i])
	}
	r.Require(len(s.pairs) > 0 && uint64(len(s.runs)) == runs)
	return s
}

func loadSegment(r store.Reader, e entry, vertices int) (*segment, error) {
	return store.Load(r, e.id, "contacts", func(r *wire.Reader) *segment { return decodeSegment(r, vertices) })
}
