// Package sightings keeps sightings and positions on disk, so that those of a later ingest can be paired with them.
//
// They lie in immutable blocks, each of some places or of a region, over some time. An [Ingest] writes blocks of its own,
// and reads only the old ones that a new sighting can meet. Blocks hold labels as text, and not the vertices of package
// index: someone who was only seen alone is no vertex of the graph, and changes no result. The roster lists who was seen.
//
// The package serves package db. Its entry points take internal types, and are no API for other programs.
package sightings

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

type sighting = pairing.Sighting

// Blobs are what a change needs of a [store.Writer].
type Blobs interface {
	store.Reader
	Put([]byte) store.ID
	Free(store.ID)
	Err() error
}

// A Root names the blobs of the sightings and holds their totals. The zero Root has none.
type Root struct {
	Blocks   store.ID `msgpack:"blocks,omitempty"`
	Roster   store.ID `msgpack:"roster,omitempty"`
	Distance float64  `msgpack:"distance,omitempty"` // 0 if there are no positions
	Degrees  bool     `msgpack:"degrees,omitempty"`

	Count    int64 `msgpack:"count,omitempty"`
	Vertices int64 `msgpack:"vertices,omitempty"`
	First    int64 `msgpack:"first,omitempty"`
	Last     int64 `msgpack:"last,omitempty"`
}

// Space returns how the positions are paired.
func (r Root) Space() pairing.Space { return pairing.Space{Distance: r.Distance, Degrees: r.Degrees} }

// withTotals returns r with what follows from its directory.
func (r Root) withTotals(dir directory) Root {
	r.Count, r.First, r.Last = 0, 0, 0
	hasPositions := false
	for i, e := range dir {
		if i == 0 {
			r.First, r.Last = e.From, e.To
		}
		r.First, r.Last = min(r.First, e.From), max(r.Last, e.To)
		r.Count += int64(e.count)
		hasPositions = hasPositions || e.hasPositions()
	}
	if !hasPositions {
		r.Distance, r.Degrees = 0, false
	}
	return r
}

// Within yields the parts of the sightings that lie in a window of time, in no particular order.
func Within(ctx context.Context, r store.Reader, root Root, window temporal.Interval) iter.Seq2[pairing.Sighting, error] {
	return seq.Produce(func(emit func(sighting) error) error {
		dir, err := loadDirectory(r, root)
		if err != nil {
			return err
		}
		for _, e := range dir {
			if !e.Overlaps(window) {
				continue
			}
			b, err := loadBlock(ctx, r, root, e)
			if err != nil {
				return err
			}
			for _, s := range b {
				if s.Interval = s.Within(window); s.Empty() {
					continue
				}
				if err := emit(s); err != nil {
					return err
				}
			}
		}
		return nil
	})
}
