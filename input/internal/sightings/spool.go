// Package sightings turns sightings of vertices at places into the contacts of those that were there together.
package sightings

import (
	"cmp"
	"context"
	"iter"
	"strings"
	"time"
	"unsafe"

	"github.com/tplexdb/tplex/input/internal/times"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/wire"
)

// A Sighting says that a vertex was at a place at every tick from First to Last.
type Sighting struct {
	Place, Vertex string
	First, Last   int64
}

// A spooled sighting is on the tick that the clock had when it was read. Later rows may have needed a finer one.
type spooled struct {
	Sighting
	tick time.Duration
	open bool // Last itself is left out
}

// on returns the sighting on its own tick or a finer one.
func (s spooled) on(tick time.Duration) Sighting {
	factor := int64(s.tick / tick)
	s.First, s.Last = s.First*factor, s.Last*factor
	if s.open {
		s.Last--
	}
	return s.Sighting
}

func compare(a, b spooled) int {
	if a.Place != b.Place {
		return strings.Compare(a.Place, b.Place)
	}
	if a.tick == b.tick {
		return cmp.Compare(a.First, b.First)
	}
	finer := min(a.tick, b.tick)
	return cmp.Compare(a.on(finer).First, b.on(finer).First)
}

var codec = spill.Codec[spooled]{
	Compare: compare,
	Size:    func(s spooled) int { return int(unsafe.Sizeof(s)) + len(s.Place) + len(s.Vertex) + 8 },
	Write: func(b *wire.Buffer, before, s spooled) {
		if s.Place == before.Place {
			b.Text("") // no place is empty
		} else {
			b.Text(s.Place)
		}
		b.Text(s.Vertex)
		b.Int(s.First - before.First)
		b.Int(s.Last - s.First)
		b.Int(int64(s.tick - before.tick))
		if s.open {
			b.Uint(1)
		} else {
			b.Uint(0)
		}
	},
	Read: func(r *wire.Reader, before spooled) (s spooled) {
		s.Place = cmp.Or(string(r.Bytes()), before.Place)
		s.Vertex = string(r.Bytes())
		s.First = before.First + r.Int()
		s.Last = s.First + r.Int()
		s.tick = before.tick + time.Duration(r.Int())
		s.open = r.Uint() == 1
		return s
	},
}

// A Spool holds sightings until all have been read, in memory as far as its budget goes and then on disk.
// It must be closed.
type Spool struct{ sorter *spill.Sorter[spooled] }

// NewSpool returns an empty Spool.
func NewSpool(ctx context.Context, budget *spill.Budget) Spool {
	return Spool{spill.New(ctx, budget, &codec)}
}

// Add takes a sighting whose span is in ticks of the given length.
func (s Spool) Add(place, vertex string, span times.Span, tick time.Duration) error {
	// One copy of both labels lets go of the block of text that they are part of.
	both := place + vertex
	sighting := Sighting{both[:len(place)], both[len(place):], span.First, span.Last}
	return s.sorter.Add(spooled{sighting, tick, span.Open})
}

// Sorted yields the sightings by place and then by their first tick, all on the finest tick.
func (s Spool) Sorted(finest time.Duration) iter.Seq2[Sighting, error] {
	return func(yield func(Sighting, error) bool) {
		for next, err := range spill.Sorted(s.sorter) {
			if err != nil {
				yield(Sighting{}, err)
				return
			}
			if !yield(next.on(finest), nil) {
				return
			}
		}
	}
}

// Close gives back the memory and the disk space.
func (s Spool) Close() { s.sorter.Close() }
