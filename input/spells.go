package input

import (
	"context"
	"fmt"
	"math"

	"github.com/tplexdb/tplex/input/internal/layout"
	"github.com/tplexdb/tplex/input/internal/spool"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/internal/spill"
)

// A subject is what a spell is of: a pair of vertices, or a vertex u at a place v.
type subject struct {
	u, v    string
	atPlace bool
}

// key spells a subject so that both directions of a pair are one.
func (s subject) key() string {
	kind := "@"
	if !s.atPlace {
		kind, s.u, s.v = "&", min(s.u, s.v), max(s.u, s.v)
	}
	return kind + string([]byte{byte(len(s.u) >> 8), byte(len(s.u))}) + s.u + s.v
}

func subjectOf(key string) subject {
	length, both := int(key[1])<<8|int(key[2]), key[3:]
	return subject{both[:length], both[length:], key[0] == '@'}
}

// unended marks a row that --open-end last holds to the end of the input, whatever events its subject has.
const unended layout.Event = "unended"

// spells pass rows on to the output, but hold back those whose end only other rows can tell: events, and rows that last
// to the end of the input. Events may come in any order and from any file, so they are sorted by subject and time.
type spells struct {
	timeline *times.Timeline
	out      *output
	openEnd  string
	stays    bool
	held     spool.Spool // each as a sighting of its event at the key of its subject

	repeated, neverStarted, neverEnded int64 // events
}

func newSpells(ctx context.Context, set *settings, timeline *times.Timeline, out *output) *spells {
	held := spool.New(ctx, spill.NewBudget(set.memoryBudget(), set.TempDir))
	return &spells{timeline: timeline, out: out, openEnd: set.OpenEnd, stays: set.Stay != 0, held: held}
}

func (s *spells) close() { s.held.Close() }

func (s *spells) add(of subject, span times.Span, event layout.Event) error {
	if span.Unended && s.openEnd == times.LastTime {
		event = unended
	}
	if event == layout.NoEvent {
		return s.emit(of, span)
	}
	return s.held.Add(pairing.Sighting{Interval: ticksOf(span), Place: of.key(), Vertex: string(event)}, s.timeline.Clock().Tick, span.Open)
}

func (s *spells) emit(of subject, span times.Span) error {
	switch {
	case span.Empty():
		return nil
	case of.atPlace:
		return s.out.addSighting(of.u, of.v, span)
	}
	return s.out.add(of.u, of.v, span)
}

// emitHeld emits a spell whose labels belong to no row that was counted.
func (s *spells) emitHeld(key string, first, last int64) error {
	if err := s.emit(subjectOf(key), times.Span{First: first, Last: last}); err != nil {
		return err
	}
	return s.out.countBytes(len(key))
}

// A moment is the events of one subject at one tick. Only their balance counts, so that their order does not matter:
// a start and an end leave a spell going on, or make one of a single tick.
type moment struct {
	key       string
	tick      int64
	ons, offs int64
	alone     int64 // the last tick of a spell that starts here and never ends
	last      int64 // the last tick of a spell that ends here
}

// finish emits all that was held back.
func (s *spells) finish() error {
	var now, start moment // start is that of the spell that goes on, if its key is not empty
	for e, err := range s.held.Sorted(s.timeline.Clock().Tick) {
		if err != nil {
			return err
		}
		if e.Place != now.key || e.From != now.tick {
			if err := s.pass(now, &start, e.Place != now.key); err != nil {
				return err
			}
			now = moment{key: e.Place, tick: e.From, alone: e.From, last: math.MinInt64}
		}
		switch layout.Event(e.Vertex) {
		case layout.On:
			now.ons, now.alone = now.ons+1, max(now.alone, e.To)
		case layout.Off:
			now.offs, now.last = now.offs+1, max(now.last, e.To)
		default:
			if err := s.emitHeld(e.Place, e.From, s.timeline.LastTick()); err != nil {
				return err
			}
		}
	}
	return s.pass(now, &start, true)
}

// pass starts or ends a spell at a moment, which may be the last of its subject.
func (s *spells) pass(now moment, start *moment, isLast bool) (err error) {
	switch goesOn := start.key != ""; {
	case now.ons > now.offs && goesOn:
		s.repeated += now.ons - now.offs
	case now.ons > now.offs:
		*start = now
	case now.offs > now.ons && goesOn:
		err = s.emitHeld(now.key, start.tick, now.last)
		*start = moment{}
	case now.ons > 0 && !goesOn:
		err = s.emitHeld(now.key, now.tick, now.last)
	case !goesOn:
		s.neverStarted += now.offs
	}
	if err != nil || !isLast || start.key == "" {
		return err
	}
	s.neverEnded++
	first, last := start.tick, start.alone
	if s.openEnd == times.LastTime {
		last = s.timeline.LastTick()
	}
	*start = moment{}
	return s.emitHeld(now.key, first, last)
}

// notes count the spells to which a flag gave an end.
func (s *spells) notes() []string {
	switch count := s.timeline.Unended() + s.neverEnded; {
	case count > 0 && s.openEnd == times.LastTime:
		return []string{"held " + table.Plural(count, "spell") + " without an end to the last time in the input"}
	case s.neverEnded > 0 && (s.openEnd != "" || s.stays):
		return []string{"found no end to " + table.Plural(s.neverEnded, "start")}
	}
	return nil
}

// warnings count the spells without an end, and the events without a partner.
func (s *spells) warnings() (warnings []string) {
	if count := s.timeline.Unended() + s.neverEnded; count > 0 && s.openEnd == "" && !s.stays {
		warnings = append(warnings, fmt.Sprintf("read %s without an end as an instant: for what still goes on, pass --open-end last, or --open-end TIME",
			table.Plural(count, "spell")))
	}
	if s.neverStarted > 0 {
		warnings = append(warnings, fmt.Sprintf("skipped %s of what had not started: the events of a spell must be in one ingest",
			table.Plural(s.neverStarted, "end")))
	}
	if s.repeated > 0 {
		warnings = append(warnings, fmt.Sprintf("skipped %s of what already went on: if an end is missing, its spell lasts until the next one",
			table.Plural(s.repeated, "start")))
	}
	return warnings
}
