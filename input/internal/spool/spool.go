// Package spool holds sightings back until all have been read, since a later row may make the tick finer.
package spool

import (
	"context"
	"iter"
	"time"

	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/wire"
)

// A spooled sighting is on the tick that the clock had when it was read.
type spooled struct {
	pairing.Sighting
	tick time.Duration
	open bool // its last tick is left out
}

// on returns the sighting on its own tick or a finer one.
func (s spooled) on(tick time.Duration) pairing.Sighting {
	factor := int64(s.tick / tick)
	s.From, s.To = s.From*factor, s.To*factor
	if s.open {
		s.To--
	}
	return s.Sighting
}

func compare(a, b spooled) int {
	if a.tick == b.tick {
		return pairing.Compare(a.Sighting, b.Sighting)
	}
	finer := min(a.tick, b.tick)
	return pairing.Compare(a.on(finer), b.on(finer))
}

var codec = spill.Codec[spooled]{
	Compare: compare,
	Size:    func(s spooled) int { return s.Size() + 16 },
	Write: func(b *wire.Buffer, before, s spooled) {
		pairing.Codec.Write(b, before.Sighting, s.Sighting)
		b.Int(int64(s.tick - before.tick))
		if s.open {
			b.Uint(1)
		} else {
			b.Uint(0)
		}
	},
	Read: func(r *wire.Reader, before spooled) spooled {
		return spooled{pairing.Codec.Read(r, before.Sighting), before.tick + time.Duration(r.Int()), r.Uint() == 1}
	},
}

// A Spool holds sightings in memory as far as its budget goes, and then on disk. It must be closed.
type Spool struct{ sorter *spill.Sorter[spooled] }

// New returns an empty Spool.
func New(ctx context.Context, budget *spill.Budget) Spool {
	return Spool{spill.New(ctx, budget, &codec)}
}

// Add takes a sighting whose ticks have the given length. If it is open, it stops just before its last one.
func (s Spool) Add(sighting pairing.Sighting, tick time.Duration, open bool) error {
	return s.sorter.Add(spooled{sighting.Detached(), tick, open})
}

// Sorted yields the sightings by place and then by their first tick, all on the finest tick.
func (s Spool) Sorted(finest time.Duration) iter.Seq2[pairing.Sighting, error] {
	return seq.Produce(func(emit func(pairing.Sighting) error) error {
		return seq.Each(spill.Sorted(s.sorter), func(next spooled) error { return emit(next.on(finest)) })
	})
}

// Close gives back the memory and the disk space.
func (s Spool) Close() { s.sorter.Close() }
