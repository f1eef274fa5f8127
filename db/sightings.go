package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/sightings"
	"golang.org/x/text/unicode/norm"
)

// A Sighting says where a vertex was. It is in contact with all who are at the same Place at the same tick or,
// if Place is empty, with all whose position is then within [Pairing.Distance] of X, Y.
//
// A database keeps its sightings, and pairs them with those of every later ingest. Repeating one changes nothing.
type Sighting struct {
	Time     int64 // in ticks
	Duration int64 // if not zero, it was there at every tick from Time to Time+Duration
	Vertex   string
	Place    string  // a label, as Vertex is
	X, Y     float64 // ignored beside a Place
}

// A Pairing says how sightings become contacts.
type Pairing struct {
	// Distance is in the unit of X and Y, or in metres for Degrees. Once a database has positions, it refuses
	// another Distance or Degrees, and a Distance of 0 stands for both of its own.
	Distance float64
	Degrees  bool // X is a longitude from -180 to 180, and Y a latitude, on a sphere of the Earth's mean radius

	MaxCrowd int // more vertices at one place, or around one position, are an [ErrCrowd]; 0 means 1000
}

// Sightings yields those that the database keeps, in no particular order.
// They are cut to the time from one tick to another, where these are not nil.
func (d *DB) Sightings(ctx context.Context, from, to *int64) iter.Seq2[Sighting, error] {
	return stream(ctx, d, func(s *state, emit func(Sighting) error) error {
		return seq.Each(sightings.Within(ctx, s.reader, s.Sighted, windowOf(from, to)), func(seen pairing.Sighting) error {
			return emit(Sighting{seen.From, seen.To - seen.From, seen.Vertex, seen.Place, seen.X, seen.Y})
		})
	})
}

// windowOf returns the ticks from one to another, either of which may be nil.
func windowOf(from, to *int64) temporal.Interval {
	return temporal.Interval{From: *cmp.Or(from, new(int64(-MaxTime))), To: *cmp.Or(to, new(int64(MaxTime)))}
}

// takeSightings checks the sightings of a batch. It multiplies their times by factor, which brings them onto the ingester's clock.
func (in *ingester) takeSightings(b Batch, factor int64) error {
	limit := MaxTime / factor
	for _, given := range b.Sightings {
		if !isWithin(limit, given.Time, given.Duration) {
			return invalidTimes(fmt.Sprintf("the sighting of %.80q", given.Vertex), limit, given.Time, given.Duration)
		}
		s, err := in.locate(given, b.Pairing)
		if err != nil {
			return err
		}
		s.Interval = temporal.Interval{From: given.Time * factor, To: (given.Time + given.Duration) * factor}
		if s.Vertex, err = normalLabel(given.Vertex); err != nil {
			return err
		}
		in.farthest = max(in.farthest, -s.From, s.To)
		if err := in.sightings.Add(s.Detached()); err != nil {
			return err
		}
	}
	in.rules.MaxCrowd = max(in.rules.MaxCrowd, b.Pairing.MaxCrowd)
	return nil
}

// locate returns the place or the position of a sighting. The first position fixes the distance.
func (in *ingester) locate(given Sighting, p Pairing) (s pairing.Sighting, err error) {
	if given.Place != "" {
		s.Place, err = normalLabel(given.Place)
		return s, err
	}
	space := pairing.Space{Distance: p.Distance, Degrees: p.Degrees}
	if p.Distance == 0 {
		space = in.rules.Space
	}
	in.rules.Space = cmp.Or(in.rules.Space, space)
	switch {
	case !space.IsValid():
		return s, invalid("the sighting of %.80q has no place, and a position needs a positive distance", given.Vertex)
	case space != in.rules.Space:
		return s, invalid("positions within %v cannot join those within %v: a database has one distance", space, in.rules.Space)
	case !space.Has(given.X, given.Y):
		return s, invalid("%.80q is at %v, %v, which is no position", given.Vertex, given.X, given.Y)
	}
	return pairing.Sighting{X: given.X, Y: given.Y}, nil
}

// pairSightings returns a Source of the contacts of the ingester's sightings. It sets root when it has kept them all.
func (in *ingester) pairSightings(root *sightings.Root, progress func(share float64)) Source {
	return seq.Produce(func(emit func(Batch) error) (err error) {
		in.rules.MaxCrowd = cmp.Or(in.rules.MaxCrowd, pairing.DefaultMaxCrowd)
		contacts := []Contact{}
		*root, err = in.sightings.Finish(in.rules, func(c pairing.Contact) error {
			if contacts = append(contacts, Contact{c.From, c.To - c.From, c.U, c.V}); len(contacts) < chunkSize {
				return nil
			}
			full := Batch{Contacts: contacts}
			contacts = contacts[:0]
			return emit(full)
		}, progress)
		if crowd, ok := errors.AsType[*pairing.CrowdError](err); ok {
			return fmt.Errorf("%w: %v at time %s has more than %d", ErrCrowd, crowd.Error(), in.clock.AppendTime(nil, crowd.From), in.rules.MaxCrowd)
		}
		if err != nil {
			return err
		}
		return emit(Batch{Contacts: contacts})
	})
}

// isSighted reports whether a label as a user typed it has a sighting.
func (s *state) isSighted(label string) (bool, error) {
	roster, err := sightings.OpenRoster(s.reader, s.Sighted)
	if err != nil {
		return false, err
	}
	return roster.Has(norm.NFC.String(label))
}

// lookupKnown is lookup for a label that may have only been seen alone. That is known, but has no vertex.
func (s *state) lookupKnown(label string) (v temporal.Vertex, hasContacts bool, err error) {
	v, err = s.lookup(label)
	if !errors.Is(err, ErrUnknownVertex) {
		return v, err == nil, err
	}
	if sighted, rosterErr := s.isSighted(label); sighted || rosterErr != nil {
		return 0, false, rosterErr
	}
	return 0, false, err
}
