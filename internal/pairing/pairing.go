// Package pairing finds the contacts of vertices that were seen at one place, or near each other, at one time.
package pairing

import (
	"fmt"

	"github.com/tplexdb/tplex/internal/temporal"
)

// DefaultMaxCrowd is more than a lecture hall holds, and far fewer than a placeholder for an unknown place gathers.
const DefaultMaxCrowd = 1000

// Rules say which sightings are paired.
type Rules struct {
	Space
	MaxCrowd int   // more vertices at one place, or around one position, are a CrowdError
	Memory   int64 // of the whole ingest, half of which the positions of one tick may take; 0 means no limit
}

// A Contact says that U and V met at every tick of an interval.
type Contact struct {
	temporal.Interval
	U, V string
}

// A CrowdError says that a sighting made a crowd too large to pair.
type CrowdError struct{ Sighting }

// Error says where the crowd is. Only the caller has the clock to say when.
func (e *CrowdError) Error() string {
	if e.IsPosition() {
		return fmt.Sprintf("the crowd around %v, %v", e.X, e.Y)
	}
	return fmt.Sprintf("the crowd at %.80q", e.Place)
}

// A Pairer is a sweep line over sightings that come in the order of [Compare]. It emits every contact that involves
// a sighting which is not Old. A contact may be emitted more than once.
type Pairer struct {
	places    crowd
	positions grid
}

// New returns a Pairer that has seen nothing yet.
func New(rules Rules, emit func(Contact) error) *Pairer {
	return &Pairer{newCrowd(rules, emit), newGrid(rules, emit)}
}

// Add takes the next sighting.
func (p *Pairer) Add(s Sighting) error {
	if s.IsPosition() {
		return p.positions.add(s)
	}
	return p.places.add(s)
}

// Finish emits the contacts that were held back.
func (p *Pairer) Finish() error {
	if err := p.positions.contacts.flush(); err != nil {
		return err
	}
	return p.places.leaveWhile(func(*visit) bool { return true })
}
