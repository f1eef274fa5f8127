package input

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/sightings"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
	"github.com/tplexdb/tplex/internal/spill"
)

// Limits on a batch: its contacts, and the bytes of the rows that its labels are parts of.
const (
	batchContacts = 4096
	batchBytes    = 1 << 20
)

// An output gathers contacts into batches. It holds back what only the end of the input settles:
// who else was at a place, and which tick is the last before an exclusive end, since ticks may yet get finer.
type output struct {
	ctx      context.Context
	timeline *times.Timeline
	doubts   *doubts
	maxCrowd int
	emit     func(db.Batch) error

	batch      []db.Contact
	tick       time.Duration // of the batch
	bytes      int           // of the rows behind the batch
	sightings  sightings.Spool
	openSpells sightings.Spool // contacts with an exclusive end, each as a sighting of v at u

	contacts, sighted, paired int64
}

func newOutput(ctx context.Context, set *settings, timeline *times.Timeline, d *doubts, emit func(db.Batch) error) *output {
	return &output{
		ctx: ctx, timeline: timeline, doubts: d, maxCrowd: set.MaxCrowd, emit: emit,
		sightings:  sightings.NewSpool(ctx, spill.NewBudget(set.memoryBudget(), set.TempDir)),
		openSpells: sightings.NewSpool(ctx, spill.NewBudget(set.memoryBudget(), set.TempDir)),
	}
}

func (o *output) close() {
	o.sightings.Close()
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
	o.tick = tick
}

func (o *output) add(u, v string, span times.Span) error {
	if span.Open {
		return o.openSpells.Add(u, v, span, o.timeline.Clock().Tick)
	}
	return o.addContact(db.Contact{Time: span.First, Duration: span.Last - span.First, U: u, V: v})
}

func (o *output) addSighting(vertex, place string, span times.Span) error {
	o.sighted++
	return o.sightings.Add(place, vertex, span, o.timeline.Clock().Tick)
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
	contacts := o.batch
	o.batch, o.bytes = o.batch[:0], 0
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
	for s, err := range o.openSpells.Sorted(tick) {
		if err != nil {
			return err
		}
		if err := o.addHeldBack(db.Contact{Time: s.First, Duration: s.Last - s.First, U: s.Place, V: s.Vertex}); err != nil {
			return err
		}
	}
	err := sightings.Pair(o.sightings.Sorted(tick), o.maxCrowd, func(c db.Contact) error {
		o.paired++
		return o.addHeldBack(c)
	})
	if crowd, ok := errors.AsType[*sightings.CrowdError](err); ok {
		return o.crowdError(fmt.Sprintf("the crowd at %q", table.Excerpt(crowd.Place)), crowd.Tick)
	}
	if err != nil {
		return err
	}
	return o.flush()
}

// addHeldBack adds a contact from a spool, whose labels belong to no row that was counted.
func (o *output) addHeldBack(c db.Contact) error {
	if err := o.addContact(c); err != nil {
		return err
	}
	return o.countBytes(len(c.U) + len(c.V))
}

func (o *output) crowdError(crowd string, tick int64) error {
	return fmt.Errorf("%s at time %s has more than the %d of --max-crowd, and would make a contact of every pair: raise that, or leave it out with --keep",
		crowd, o.timeline.Clock().AppendTime(nil, tick), o.maxCrowd)
}
