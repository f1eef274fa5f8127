package index

import (
	"slices"
	"sort"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A builder makes a segment of spells that come in order of their first ticks.
//
// A segment stores only the ticks at which someone is in contact: the busy ones. Two spells of a pair with no
// busy tick between them therefore make one run, so a contact that is sampled every 20 seconds costs no more
// than an unbroken one. At the end the busy ticks are split into periods, wherever a run begins or ends.
type builder struct {
	busy    temporal.IntervalSet // the ticks at which anyone is in contact
	pairs   temporal.Numbering[vertexPair]
	latest  []int32 // for each pair, its last run
	runs    []tickRun
	spells  int
	now     int64 // the first tick of the last spell
	before  int64 // the last busy tick before now
	atNow   int   // spells that began at now
	busiest int   // the most spells that began at one tick

	sorter pairSorter
}

// A tickRun says that a pair is in contact at every busy tick of an interval.
type tickRun struct {
	interval
	pair int32
}

func (b *builder) empty() bool { return len(b.runs) == 0 }

// full reports whether the segment should end before a spell that starts at from. One with many pairs
// grows larger, since each segment has to list its pairs again.
func (b *builder) full(from int64, sizes *resources.Sizes) bool {
	if from <= b.now { // no tick may lie in two slabs
		return false
	}
	least := 4 * min(b.busiest, sizes.SegmentPairs)
	return b.weight() >= max(sizes.SegmentWeight, least) || b.spells >= max(sizes.SegmentSpells, least)
}

// hasRoomFor reports whether the segment has been begun, and is small enough to be joined with the next one.
func (b *builder) hasRoomFor(next summary, sizes *resources.Sizes) bool {
	return !b.empty() && 2*(b.weight()+next.weight) <= 3*sizes.SegmentWeight && 2*(b.spells+next.spells) <= 3*sizes.SegmentSpells
}

func (b *builder) weight() int { return len(b.busy) + len(b.runs) }

func (b *builder) add(s spell) {
	b.markBusy(s.Interval)
	b.spells++
	pair := b.pairs.Number(s.Pair)
	if int(pair) == len(b.latest) {
		b.latest = append(b.latest, 0)
	} else if run := &b.runs[b.latest[pair]]; run.To >= b.before {
		run.To = max(run.To, s.To)
		return
	}
	b.latest[pair] = int32(len(b.runs))
	b.runs = append(b.runs, tickRun{s.Interval, pair})
}

// markBusy notes ticks as busy.
func (b *builder) markBusy(ticks interval) {
	switch {
	case len(b.busy) == 0:
		b.advance(ticks.From, ticks.From)
	case ticks.From > b.now:
		b.advance(ticks.From, min(b.busy[len(b.busy)-1].To, ticks.From-1))
	}
	b.atNow++
	b.busiest = max(b.busiest, b.atNow)
	b.busy.Add(ticks)
}

func (b *builder) advance(now, before int64) {
	b.now = now
	b.before = before
	b.atNow = 0
}

// cut keeps everything before tick end, and adds what lasts longer to rest.
func (b *builder) cut(end int64, rest *builder) {
	last := &b.busy[len(b.busy)-1]
	if last.To < end {
		return
	}
	last.To = end - 1
	for i := range b.runs {
		if run := &b.runs[i]; run.To >= end {
			rest.add(spell{Interval: interval{From: end, To: run.To}, Pair: b.pairs.Keys[run.pair]})
			run.To = end - 1
		}
	}
}

// reset empties the builder and keeps its buffers.
func (b *builder) reset() {
	b.pairs.Clear()
	*b = builder{busy: b.busy[:0], pairs: b.pairs, latest: b.latest[:0], runs: b.runs[:0], sorter: b.sorter}
}

// finish returns what segment does, and gives the builder back to the pool.
func (b *builder) finish() (*segment, []vertex) {
	defer builders.Put(b)
	defer b.reset()
	return b.segment()
}

// segment returns what has been built, and its vertices in ascending order.
func (b *builder) segment() (*segment, []vertex) {
	order, vertices := b.sorter.sort(b.pairs.Keys)
	s := &segment{
		periods: b.dictionary(),
		pairs:   make([]vertexPair, len(order)),
		offsets: make([]uint32, len(order)+1),
		runs:    make([]numberRun, len(b.runs)),
	}
	next := make([]uint32, len(order)) // a counting sort: at first the number of each pair's runs, then where its next one goes
	for _, run := range b.runs {
		next[run.pair]++
	}
	for i, n := range order {
		s.pairs[i] = b.pairs.Keys[n]
		s.offsets[i+1] = s.offsets[i] + next[n]
		next[n] = s.offsets[i]
	}
	first := 0
	for _, run := range b.runs {
		for s.periods[first].From < run.From {
			first++
		}
		last := first
		if s.periods[first].To < run.To {
			last += sort.Search(len(s.periods)-first, func(i int) bool { return s.periods[first+i].To >= run.To })
		}
		s.runs[next[run.pair]] = numberRun{uint32(first), uint32(last)}
		next[run.pair]++
	}
	return s, vertices
}

// dictionary splits the busy intervals wherever a run begins or ends.
func (b *builder) dictionary() []interval {
	cuts := b.cuts()
	ticks := make([]interval, 0, len(b.busy))
	for _, busy := range b.busy {
		for ; len(cuts) > 0 && cuts[0] <= busy.To; cuts = cuts[1:] {
			if cuts[0] > busy.From {
				ticks = append(ticks, interval{From: busy.From, To: cuts[0] - 1})
				busy.From = cuts[0]
			}
		}
		ticks = append(ticks, busy)
	}
	return ticks
}

// cuts returns in order the ticks at which a run begins, and those just after one.
func (b *builder) cuts() []int64 {
	if !slices.ContainsFunc(b.busy, func(i interval) bool { return i.To > i.From }) {
		return nil
	}
	ends := make([]int64, len(b.runs))
	for i, run := range b.runs {
		ends[i] = run.To + 1
	}
	slices.Sort(ends) // the beginnings are in order already, and where most contacts are instants so are these
	cuts := make([]int64, 0, 2*len(ends))
	for _, run := range b.runs {
		for ends[0] < run.From {
			cuts, ends = append(cuts, ends[0]), ends[1:]
		}
		cuts = append(cuts, run.From)
	}
	return append(cuts, ends...)
}
