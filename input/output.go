package input

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/spool"
	"github.com/tplexdb/tplex/input/internal/times"
	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// Limits on a batch: its contacts and sightings, and the bytes of the rows that its labels are parts of.
const (
	batchContacts = 4096
	batchBytes    = 1 << 20
)

// An output gathers contacts and sightings into batches. It holds back what only the end of the input settles: which tick
// is the last before an exclusive end, since ticks may yet get finer, and who else was at a place, unless the database is to pair them.
type output struct {
	ctx      context.Context
	timeline *times.Timeline
	doubts   *doubts
	rules    pairing.Rules
	keeps    bool // sightings are emitted as they are
	emit     func(db.Batch) error

	batch      []db.Contact
	sightings  []db.Sighting // of the batch
	tick       time.Duration // of the batch
	bytes      int           // of the rows behind the batch
	heldBack   spool.Spool   // sightings
	openSpells spool.Spool   // contacts with an exclusive end, each as a sighting of v at u

	contacts, sighted int64
}

func newOutput(ctx context.Context, set *settings, timeline *times.Timeline, d *doubts, emit func(db.Batch) error) *output {
	return &output{
		ctx: ctx, timeline: timeline, doubts: d, rules: pairing.Rules{MaxCrowd: set.MaxCrowd, Memory: set.Memory}, keeps: set.KeepSightings, emit: emit,
		heldBack:   spool.New(ctx, spill.NewBudget(set.memoryBudget(), set.TempDir)),
		openSpells: spool.New(ctx, spill.NewBudget(set.memoryBudget(), set.TempDir)),
	}
}

func (o *output) close() {
	o.heldBack.Close()
	o.openSpells.Close()
}

// followClock puts the batch on the timeline's tick, which reading a time may have made finer.
func (o *output) followClock() {
	tick := o.timeline.Clock().Tick
	if tick == o.tick {
		return
	}
	factor := int64(o.tick / tick)
	for i := range o.batch {
		o.batch[i].Time *= factor
		o.batch[i].Duration *= factor
	}
	for i := range o.sightings {
		o.sightings[i].Time *= factor
		o.sightings[i].Duration *= factor
	}
	o.tick = tick
}

func ticksOf(span times.Span) temporal.Interval {
	return temporal.Interval{From: span.First, To: span.Last}
}

func (o *output) add(u, v string, span times.Span) error {
	if span.Open {
		return o.openSpells.Add(pairing.Sighting{Interval: ticksOf(span), Place: u, Vertex: v}, o.timeline.Clock().Tick, true)
	}
	return o.addContact(db.Contact{Time: span.First, Duration: span.Last - span.First, U: u, V: v})
}

func (o *output) addSighting(vertex, place string, span times.Span) error {
	return o.addLocated(pairing.Sighting{Vertex: vertex, Place: place}, span)
}

// addLocated adds a sighting that has its place or position, for a span.
func (o *output) addLocated(s pairing.Sighting, span times.Span) error {
	o.sighted++
	s.Interval = ticksOf(span)
	if o.keeps && !span.Open {
		return o.keep(s)
	}
	return o.heldBack.Add(s, o.timeline.Clock().Tick, span.Open)
}

func (o *output) keep(s pairing.Sighting) error {
	o.sightings = append(o.sightings, db.Sighting{Time: s.From, Duration: s.To - s.From, Vertex: s.Vertex, Place: s.Place, X: s.X, Y: s.Y})
	if len(o.sightings) < batchContacts {
		return nil
	}
	return o.flush()
}

func (o *output) addContact(c db.Contact) error {
	o.contacts++
	o.batch = append(o.batch, c)
	if len(o.batch) < batchContacts {
		return nil
	}
	return o.flush()
}

// addBatch emits many contacts on the timeline's clock, without a copy.
func (o *output) addBatch(contacts []db.Contact, firsts *labels.Firsts) error {
	if err := o.flush(); err != nil {
		return err
	}
	o.contacts += int64(len(contacts))
	return o.emitContacts(contacts, firsts)
}

// countBytes ends the batch once its labels may keep too much text in memory.
func (o *output) countBytes(bytes int) error {
	o.bytes += bytes
	if o.bytes <= batchBytes {
		return nil
	}
	return o.flush()
}

func (o *output) flush() error {
	contacts, sightings := o.batch, o.sightings
	o.batch, o.sightings, o.bytes = o.batch[:0], o.sightings[:0], 0
	if len(sightings) > 0 {
		how := db.Pairing{Distance: o.rules.Distance, Degrees: o.rules.Degrees, MaxCrowd: o.rules.MaxCrowd}
		if err := o.emit(db.Batch{Clock: o.timeline.Clock(), Sightings: sightings, Pairing: how}); err != nil {
			return err
		}
	}
	return o.emitContacts(contacts, nil)
}

func (o *output) emitContacts(contacts []db.Contact, firsts *labels.Firsts) error {
	if len(contacts) == 0 {
		return o.ctx.Err()
	}
	o.doubts.seeBatch(contacts, firsts)
	if err := o.emit(db.Batch{Clock: o.timeline.Clock(), Contacts: contacts}); err != nil {
		return err
	}
	return o.ctx.Err()
}

// finish emits all that was held back.
func (o *output) finish() error {
	tick := o.timeline.Clock().Tick
	err := seq.Each(o.openSpells.Sorted(tick), func(s pairing.Sighting) error {
		return o.addHeldBack(pairing.Contact{Interval: s.Interval, U: s.Place, V: s.Vertex})
	})
	if err != nil {
		return err
	}
	release := o.pairAll
	if o.keeps {
		release = o.keepAll
	}
	if err := release(o.heldBack.Sorted(tick)); err != nil {
		return err
	}
	return o.flush()
}

func (o *output) keepAll(sightings iter.Seq2[pairing.Sighting, error]) error {
	return seq.Each(sightings, func(s pairing.Sighting) error {
		if err := o.keep(s); err != nil {
			return err
		}
		return o.countBytes(s.Size())
	})
}

func (o *output) pairAll(sorted iter.Seq2[pairing.Sighting, error]) error {
	pairer := pairing.New(o.rules, o.addHeldBack)
	err := seq.Each(sorted, pairer.Add)
	if crowd, ok := errors.AsType[*pairing.CrowdError](err); ok {
		return o.crowdError(crowd.Error(), crowd.From)
	}
	if err != nil {
		return err
	}
	return pairer.Finish()
}

// addHeldBack adds a contact from a spool, whose labels belong to no row that was counted.
func (o *output) addHeldBack(c pairing.Contact) error {
	if err := o.addContact(db.Contact{Time: c.From, Duration: c.To - c.From, U: c.U, V: c.V}); err != nil {
		return err
	}
	return o.countBytes(len(c.U) + len(c.V))
}

func (o *output) crowdError(crowd string, tick int64) error {
	return fmt.Errorf("%s at time %s has more than the %d of --max-crowd, and would make a contact of every pair: raise that, or leave it out with --keep",
		crowd, o.timeline.Clock().AppendTime(nil, tick), o.rules.MaxCrowd)
}
