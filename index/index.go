// Package index keeps contacts on disk and reads them back as a graph for any Δ.
//
// Contacts are cut by time into slabs. A slab is one immutable segment, unless it has so many pairs that it is cut
// again, by pair. A segment has a dictionary of periods of time and, for each pair, a bitmap of the periods in which it
// is in contact. A [View] turns these into runs of frames while a search sweeps over them, so memory follows the pairs
// of a Δ-window and not the length of the history. Each vertex has a bitmap of the segments that it is present in.
// [Ingest] and [Delete] rewrite only the segments that they change.
//
// The package serves package db. Its entry points take internal types, and are no API for other programs.
package index

import (
	"math"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

type (
	interval   = temporal.Interval
	vertex     = temporal.Vertex
	vertexPair = temporal.Pair[vertex]
	spell      = temporal.Spell[vertex]
)

const afterAllPairs = ^vertexPair(0)

// maxTick bounds what decoders accept, so that differences between ticks never overflow.
const maxTick = math.MaxInt64 / 2

func validTicks(i interval) bool { return -maxTick <= i.From && i.From <= i.To && i.To <= maxTick }

// A Root names the blobs of an index and holds its totals. The zero Root is an empty index.
type Root struct {
	Segments   store.ID `msgpack:"segments"`
	Labels     store.ID `msgpack:"labels"`
	PairTable  store.ID `msgpack:"pair_table"`
	Attributes store.ID `msgpack:"attributes"`
	Presence   store.ID `msgpack:"presence,omitempty"` // 0 until the contacts are changed or upgraded, if they are of format 1

	Vertices  int64 `msgpack:"vertices"`
	Pairs     int64 `msgpack:"pairs"`
	Contacts  int64 `msgpack:"contacts"`
	First     int64 `msgpack:"first"`
	Last      int64 `msgpack:"last"`
	Durations bool  `msgpack:"durations"` // some contact came with one
}

// Lifetime returns the ticks from the first contact to the last. It is empty if there are none.
func (r Root) Lifetime() temporal.Interval {
	if r.Contacts == 0 {
		return interval{From: 0, To: -1}
	}
	return interval{From: r.First, To: r.Last}
}
