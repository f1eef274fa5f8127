package db

import "iter"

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

// A Batch is some contacts, in any order, and the clock that their times are on.
// The zero Clock stands for the database's own, or for whole seconds in a new database.
type Batch struct {
	Clock    Clock
	Contacts []Contact
}

// A Source yields the batches of an ingest. It may reuse a batch's slice for the next one.
// If it yields an error, nothing is stored.
type Source = iter.Seq2[Batch, error]

// Contacts returns a Source of the given contacts, on the database's own clock.
func Contacts(contacts ...Contact) Source {
	return func(yield func(Batch, error) bool) { yield(Batch{Contacts: contacts}, nil) }
}
