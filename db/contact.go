package db

import (
	"context"
	"iter"
	"slices"

	"github.com/tplexdb/tplex/index"
)

// Limits on what a database takes. They leave room for the arithmetic of frames.
const (
	MaxTime     = 4_000_000_000_000_000_000 // no tick lies farther from zero, and no Δ is longer
	MaxLabelLen = 4096                      // in bytes
)

// A Contact says that U and V met. It has no direction, and repeating it changes nothing.
type Contact struct {
	Time     int64  // in ticks
	Duration int64  // if not zero, they met at every tick from Time to Time+Duration
	U, V     string // labels: any non-empty UTF-8, compared in Unicode's NFC
}

// A Batch is some contacts and sightings, in any order, and the clock that their times are on.
// The zero Clock stands for the database's own, or for whole seconds in a new database.
type Batch struct {
	Clock    Clock
	Contacts []Contact

	Sightings []Sighting
	Pairing   Pairing // of the sightings
}

// A Source yields the batches of an ingest. It may reuse a batch's slices for the next one.
// If it yields an error, nothing is stored. It may be asked for a few more batches after one with a fault.
type Source = iter.Seq2[Batch, error]

// Contacts returns a Source of the given contacts, on the database's own clock.
func Contacts(contacts ...Contact) Source {
	return func(yield func(Batch, error) bool) { yield(Batch{Contacts: contacts}, nil) }
}

// Export yields the contacts in order of time, from one time to another where these are not nil.
// Ingesting them on the same [Clock] gives the same contacts, without the [DB.Sightings] behind them. They have durations only
// if [Info.Durations] says so, and are then not cut where the input cut them.
func (d *DB) Export(ctx context.Context, from, to *int64) iter.Seq2[Contact, error] {
	return stream(ctx, d, func(s *state, emit func(Contact) error) error {
		labels, err := s.labels()
		if err != nil {
			return err
		}
		for spell, err := range index.Contacts(ctx, s.reader, s.Index, labels.Numbers(), index.Reading{Within: s.window(from, to)}, s.limits) {
			if err != nil {
				return err
			}
			ends, err := s.labelsOf(spell.Pair.Ends())
			if err != nil {
				return err
			}
			if err := emit(Contact{spell.From, spell.To - spell.From, slices.Min(ends), slices.Max(ends)}); err != nil {
				return err
			}
		}
		return nil
	})
}
