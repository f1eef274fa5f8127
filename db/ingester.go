package db

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/internal/parallel"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/sightings"
)

// An ingester checks contacts and sightings, and brings them onto one clock.
//
// The workers look up the labels of one chunk of contacts each. Those that are new are then
// interned in the order of the input, so that they get the same vertices for any number of workers.
type ingester struct {
	*index.Ingest
	clock     Clock // zero until it is known
	fixed     bool  // by an earlier ingest
	farthest  int64 // the largest distance of a time from 0
	given     int64 // contacts, repeated ones included
	selfLoops int64

	sightings *sightings.Ingest
	rules     pairing.Rules

	lookups   *parallel.Line
	interning sync.RWMutex // lookups hold it to read
}

// A chunk is the contacts whose labels one worker looks up at a time.
type chunk struct {
	spells   []temporal.Spell[temporal.Vertex]
	labels   []string // two for each spell
	vertices []temporal.Vertex
}

const chunkSize = 8 << 10

var chunks parallel.Pool[chunk]

// takeAll reads a source to its end.
func (in *ingester) takeAll(ctx context.Context, source Source, workers int) error {
	const mostWorkers = 8 // one goroutine feeds them all
	in.lookups = parallel.NewLine(min(workers, mostWorkers))
	defer in.lookups.Close()
	err := seq.Each(source, func(batch Batch) error {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		return in.take(batch)
	})
	return cmp.Or(in.lookups.Finish(), err) // a fault in a chunk came first
}

func (in *ingester) take(b Batch) error {
	const fewContacts = 256
	factor, err := in.align(cmp.Or(b.Clock, in.clock, wholeSeconds))
	if err != nil {
		return err
	}
	if err := in.takeSightings(b, factor); err != nil {
		return err
	}
	for contacts := range slices.Chunk(b.Contacts, chunkSize) {
		ch := chunks.Get()
		if err := ch.fill(contacts, factor); err != nil {
			return err
		}
		job := func() func() error {
			in.lookUp(ch)
			return func() error { return in.add(ch) }
		}
		if len(b.Contacts) < fewContacts { // not worth a goroutine, and a slow source is then stopped at once by a fault
			return in.lookups.Do(job)
		}
		if err := in.lookups.Go(job); err != nil {
			return err
		}
	}
	return nil
}

// fill copies contacts into the chunk. It multiplies their times by factor, which brings them onto the ingester's clock.
func (ch *chunk) fill(contacts []Contact, factor int64) error {
	ch.spells = scratch.Resize(ch.spells, len(contacts))
	ch.labels = scratch.Resize(ch.labels, 2*len(contacts))
	ch.vertices = scratch.Resize(ch.vertices, 2*len(contacts))
	limit := MaxTime / factor
	for i := range contacts {
		c := &contacts[i]
		if !isWithin(limit, c.Time, c.Duration) {
			return invalidTimes(fmt.Sprintf("the contact of %.80q and %.80q", c.U, c.V), limit, c.Time, c.Duration)
		}
		ch.spells[i].Interval = temporal.Interval{From: c.Time * factor, To: (c.Time + c.Duration) * factor}
		ch.labels[2*i], ch.labels[2*i+1] = c.U, c.V
	}
	return nil
}

func isWithin(limit, time, duration int64) bool {
	return -limit <= time && time <= limit && 0 <= duration && duration <= limit-time
}

func invalidTimes(what string, limit, time, duration int64) error {
	return invalid("%s at %d, lasting %d: times must be within %d ticks of 0, and durations not negative", what, time, duration, limit)
}

func (in *ingester) lookUp(ch *chunk) {
	in.interning.RLock()
	defer in.interning.RUnlock()
	in.Recall(ch.labels, ch.vertices)
}

// add completes the spells of a chunk, and gives them to the index.
func (in *ingester) add(ch *chunk) error {
	defer chunks.Put(ch)
	if err := in.internUnknown(ch); err != nil {
		return err
	}
	kept := ch.spells[:0]
	for i, s := range ch.spells {
		u, v := ch.vertices[2*i], ch.vertices[2*i+1]
		if u == v {
			in.selfLoops++
			continue
		}
		s.Pair = temporal.PairOf(u, v)
		in.farthest = max(in.farthest, -s.From, s.To)
		in.given = temporal.SaturatedSum(in.given, s.Len())
		kept = append(kept, s)
	}
	return in.Add(kept)
}

func (in *ingester) internUnknown(ch *chunk) error {
	if !slices.Contains(ch.vertices, index.Unknown) {
		return nil
	}
	in.interning.Lock()
	defer in.interning.Unlock()
	for i := 0; i < len(ch.vertices); i += 2 {
		if ends := ch.vertices[i : i+2]; ends[0] == index.Unknown || ends[1] == index.Unknown {
			if err := in.intern(ch.labels[i:i+2], ends); err != nil {
				return err
			}
		}
	}
	return nil
}

// intern finds the vertices of a contact's two labels. A self-loop makes none, and gets two that are the same.
func (in *ingester) intern(labels []string, ends []temporal.Vertex) (err error) {
	in.Recall(labels, ends) // an earlier contact may have brought them since the lookup
	for side, v := range ends {
		if v == index.Unknown {
			if labels[side], err = normalLabel(labels[side]); err != nil {
				return err
			}
		}
	}
	if labels[0] == labels[1] {
		clear(ends)
		return nil
	}
	for side, v := range ends {
		if v == index.Unknown {
			if ends[side], err = in.Intern(labels[side]); err != nil {
				return err
			}
		}
	}
	return nil
}

func normalLabel(label string) (string, error) {
	if label == "" || len(label) > MaxLabelLen || !utf8.ValidString(label) {
		return "", invalid("the label %.80q is not 1 to %d bytes of UTF-8", label, MaxLabelLen)
	}
	return norm.NFC.String(label), nil
}

// align returns how many of the ingester's ticks make one tick of a batch's clock.
// If that clock is finer, a first ingest switches to it, and rescales the contacts that it has read.
func (in *ingester) align(clock Clock) (factor int64, err error) {
	if err := clock.validate(); err != nil {
		return 0, invalidError{err}
	}
	in.clock = cmp.Or(in.clock, clock)
	switch {
	case clock.Dates != in.clock.Dates:
		return 0, invalid("dates and numbers cannot be mixed as times in one database")
	case clock.Tick%in.clock.Tick == 0:
		return int64(clock.Tick / in.clock.Tick), nil
	case in.fixed || in.clock.Tick%clock.Tick != 0:
		return 0, invalid("times in ticks of %v do not fit the database's ticks of %v", clock.Tick, in.clock.Tick)
	}
	if err := in.lookups.Finish(); err != nil {
		return 0, err
	}
	factor = int64(in.clock.Tick / clock.Tick)
	if in.farthest > MaxTime/factor {
		return 0, invalid("in ticks of %v, which some times need, others lie more than %d ticks from 0", clock.Tick, int64(MaxTime))
	}
	in.clock = clock
	in.farthest *= factor
	return 1, cmp.Or(in.Rescale(factor), in.sightings.Rescale(factor))
}
