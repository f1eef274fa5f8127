package index

import (
	"iter"
	"math"
	"sort"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// A summary says what one segment holds, or several together.
type summary struct {
	interval
	pairs    int
	weight   int   // periods and runs of periods: what it costs to store
	spells   int   // unbroken stretches of contact: the most runs that it makes for any Δ
	contacts int64 // one for each pair and tick
}

// An entry describes a segment in the directory.
type entry struct {
	summary
	id       store.ID
	number   uint32     // its name in the presence of vertices, which a segment that replaces it inherits
	position int        // among all entries
	lowest   vertexPair // the first pair of its range, which ends where the next segment's in the slab begins
}

// A slab is all contacts of a stretch of time. It is wide if it has several segments, each with a range of the pairs.
type slab struct {
	summary
	entries []entry
}

// slabOf returns the slab of the segments, which are in the order of their pairs.
func slabOf(entries []entry) slab {
	entries[0].lowest = 0
	s := slab{summary{interval: entries[0].interval}, entries}
	for _, e := range entries {
		s.interval = s.Hull(e.interval)
		s.pairs += e.pairs
		s.weight += e.weight
		s.spells += e.spells
		s.contacts = temporal.SaturatedSum(s.contacts, e.contacts)
	}
	return s
}

func (s slab) isWide() bool { return len(s.entries) > 1 }

// entryOf returns the position of the segment whose range has a pair.
func (s slab) entryOf(pair vertexPair) int {
	return sort.Search(len(s.entries)-1, func(i int) bool { return s.entries[i+1].lowest > pair })
}

// rangeEnd returns the first pair after the range of the segment at a position.
func (s slab) rangeEnd(i int) vertexPair {
	if i+1 == len(s.entries) {
		return afterAllPairs
	}
	return s.entries[i+1].lowest
}

// isOversized reports whether a segment should have been cut by pair. Format 1 has such segments.
func (e entry) isOversized(sizes resources.Sizes) bool { return e.pairs > 2*sizes.SegmentPairs }

// requireRoom refuses an oversized segment that the memory could not hold.
func (e entry) requireRoom(limits resources.Limits) error {
	const bytesPerWeight = 48 // stored and decoded, with room for the garbage collector
	if need := bytesPerWeight * int64(e.weight); need > limits.Memory && e.isOversized(resources.DefaultSizes) {
		return &resources.ShortError{What: "the pairs that an earlier release stored in one piece", Have: limits.Memory, Need: need}
	}
	return nil
}

// A directory lists the slabs in order of time. They do not overlap.
type directory []slab

// directoryOf groups entries into slabs. An entry whose lowest pair is 0 begins a slab.
func directoryOf(entries []entry) (d directory) {
	for i := range entries {
		entries[i].position = i
	}
	for len(entries) > 0 {
		n := 1
		for n < len(entries) && entries[n].lowest != 0 {
			n++
		}
		d = append(d, slabOf(entries[:n:n]))
		entries = entries[n:]
	}
	return d
}

// entries yields the entries of all slabs.
func (d directory) entries() iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for _, s := range d {
			for _, e := range s.entries {
				if !yield(e) {
					return
				}
			}
		}
	}
}

func (d directory) encode() []byte {
	var summaries, ranges wire.Buffer
	count, end := 0, int64(0)
	for e := range d.entries() {
		count++
		summaries.Uint(uint64(e.id))
		summaries.Int(e.From - end)
		summaries.Int(e.To - e.From)
		summaries.Count(e.pairs)
		summaries.Count(e.weight)
		summaries.Count(e.spells)
		summaries.Int(e.contacts)
		end = e.To
		ranges.Uint(uint64(e.number))
		ranges.Uint(uint64(e.lowest))
	}
	var b wire.Buffer
	b.Count(count)
	return append(append(b, summaries...), ranges...)
}

func decodeDirectory(r *wire.Reader) directory {
	entries := make([]entry, r.Count())
	end := int64(0)
	for i := range entries {
		e := &entries[i]
		e.id = store.ID(r.Uint())
		e.From = end + r.Int()
		e.To = e.From + r.Int()
		e.pairs = int(r.Uint())
		e.weight = int(r.Uint())
		e.spells = int(r.Uint())
		e.contacts = r.Int()
		e.number = uint32(i)
		r.Require(validTicks(e.interval))
		end = e.To
	}
	if r.Left() > 0 { // format 1 has no ranges
		decodeRanges(r, entries)
	}
	d := directoryOf(entries)
	for i := 1; i < len(d); i++ {
		r.Require(d[i].From > d[i-1].To)
	}
	return d
}

// maxNumber bounds the numbers of segments.
const maxNumber = math.MaxInt32

func decodeRanges(r *wire.Reader, entries []entry) {
	for i := range entries {
		number, lowest := r.Uint(), vertexPair(r.Uint())
		r.Require(number < maxNumber && (lowest == 0 || i > 0 && lowest > entries[i-1].lowest))
		entries[i].number, entries[i].lowest = uint32(number), lowest
	}
}

func loadDirectory(r store.Reader, root Root) (directory, error) {
	if root.Segments == 0 {
		return nil, nil
	}
	return store.Load(r, root.Segments, "the directory of contacts", decodeDirectory)
}

func (d directory) weight() (sum int64) {
	for _, s := range d {
		sum += int64(s.weight)
	}
	return sum
}

func (d directory) contacts() (sum int64) {
	for _, s := range d {
		sum = temporal.SaturatedSum(sum, s.contacts)
	}
	return sum
}

func (d directory) segments() (n int) {
	for _, s := range d {
		n += len(s.entries)
	}
	return n
}

// numbers returns one more than the highest segment number.
func (d directory) numbers() (bound uint32) {
	for e := range d.entries() {
		bound = max(bound, e.number+1)
	}
	return bound
}

// since returns the slabs that end at a tick or later.
func (d directory) since(tick int64) directory {
	return d[sort.Search(len(d), func(i int) bool { return d[i].To >= tick }):]
}

// overlapping returns the slabs that overlap the ticks.
func (d directory) overlapping(ticks interval) directory {
	d = d.since(ticks.From)
	return d[:sort.Search(len(d), func(i int) bool { return d[i].From > ticks.To })]
}
