package db

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/parallel"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/temporal"
)

// An intake checks contacts and brings them onto one clock.
//
// The workers look up the labels of one lot of contacts each. Those that are new are then
// interned in the order of the input, so that they get the same vertices for any number of workers.
type intake struct {
	*index.Ingest
	clock     Clock // zero until it is known
	fixed     bool  // by an earlier ingest
	farthest  int64 // the largest distance of a time from 0
	given     int64 // contacts, repeated ones included
	selfLoops int64

	lookups   *parallel.Line
	interning sync.RWMutex // lookups hold it to read
}

// A lot is some contacts on their way into the index.
type lot struct {
	spells   []temporal.Spell[temporal.Vertex]
	labels   []string // two for each spell
	vertices []temporal.Vertex
}

var lots parallel.Pool[lot]

// takeAll reads a source to its end.
func (in *intake) takeAll(ctx context.Context, source Source, workers int) error {
	const mostWorkers = 8 // one goroutine feeds them all
	in.lookups = parallel.NewLine(min(workers, mostWorkers))
	defer in.lookups.Close()
	err := seq.Each(source, func(batch Batch) error {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		return in.take(batch)
	})
	return cmp.Or(in.lookups.Finish(), err) // a fault in a lot came first
}

func (in *intake) take(b Batch) error {
	const lotSize, fewContacts = 8 << 10, 256
	factor, err := in.align(cmp.Or(b.Clock, in.clock, wholeSeconds))
	if err != nil {
		return err
	}
	for contacts := range slices.Chunk(b.Contacts, lotSize) {
		l := lots.Get()
		if err := l.fill(contacts, factor); err != nil {
			return err
		}
		job := func() func() error {
			in.lookUp(l)
			return func() error { return in.add(l) }
		}
		if len(b.Contacts) < fewContacts { // they are not worth a goroutine, and their source may be slow to learn of a fault
			return in.lookups.Do(job)
		}
		if err := in.lookups.Go(job); err != nil {
			return err
		}
	}
	return nil
}

// fill takes contacts, each of whose ticks makes factor of the intake's.
func (l *lot) fill(contacts []Contact, factor int64) error {
	l.spells = scratch.Resize(l.spells, len(contacts))
	l.labels = scratch.Resize(l.labels, 2*len(contacts))
	l.vertices = scratch.Resize(l.vertices, 2*len(contacts))
	limit := MaxTime / factor
	for i := range contacts {
		c := &contacts[i]
		if c.Time < -limit || c.Time > limit || c.Duration < 0 || c.Duration > limit-c.Time {
			return invalid("the contact of %.80q and %.80q at %d, lasting %d: times must be within %d ticks of 0, and durations not negative",
				c.U, c.V, c.Time, c.Duration, limit)
		}
		l.spells[i].Interval = temporal.Interval{From: c.Time * factor, To: (c.Time + c.Duration) * factor}
		l.labels[2*i], l.labels[2*i+1] = c.U, c.V
	}
	return nil
}

func (in *intake) lookUp(l *lot) {
	in.interning.RLock()
	defer in.interning.RUnlock()
	in.Recall(l.labels, l.vertices)
}

// add completes the spells of a lot, and gives them to the index.
func (in *intake) add(l *lot) error {
	defer lots.Put(l)
	if err := in.internUnknown(l); err != nil {
		return err
	}
	kept := l.spells[:0]
	for i, s := range l.spells {
		u, v := l.vertices[2*i], l.vertices[2*i+1]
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

func (in *intake) internUnknown(l *lot) error {
	if !slices.Contains(l.vertices, index.Unknown) {
		return nil
	}
	in.interning.Lock()
	defer in.interning.Unlock()
	for i := 0; i < len(l.vertices); i += 2 {
		if ends := l.vertices[i : i+2]; ends[0] == index.Unknown || ends[1] == index.Unknown {
			if err := in.intern(l.labels[i:i+2], ends); err != nil {
				return err
			}
		}
	}
	return nil
}

// intern finds the vertices of a contact's two labels. A self-loop makes none, and gets two that are the same.
func (in *intake) intern(labels []string, ends []temporal.Vertex) (err error) {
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

// align returns how many of the intake's ticks make one of clock, and first refines them if it may and must.
func (in *intake) align(clock Clock) (factor int64, err error) {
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
	return 1, in.Rescale(factor)
}
