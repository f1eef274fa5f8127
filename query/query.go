// Package query keeps plexes on disk and answers questions about them.
//
// A result [Set] lies in order of start, end and members, in immutable blocks. Blocks are grouped in
// chunks, whose postings lead from a vertex or a size to its blocks. Both have summaries, so a query
// decodes only what can match, and an [Update] rewrites only what a change to the contacts can touch.
// All times here are frames.
//
// The package serves package db. Its entry points take internal types, and are no API for other programs.
package query

import (
	"slices"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

type (
	interval   = temporal.Interval
	plex       = temporal.Plex[vertex]
	rankedPlex = temporal.Plex[rank]
	rank       = temporal.Rank
	vertex     = temporal.Vertex
)

var always = interval{From: -temporal.Never, To: temporal.Never}

// A Set describes the stored plexes of one Δ, k and padding. Trivial ones are never stored.
type Set struct {
	Delta       int64 `msgpack:"delta"`
	K           int   `msgpack:"k"`
	Pad         bool  `msgpack:"pad"`
	MinSize     int   `msgpack:"min_size"`
	MinDuration int64 `msgpack:"min_duration"`

	Directory store.ID `msgpack:"directory"`
	Plexes    int64    `msgpack:"plexes"`

	// The work that is pending. A plex is in doubt if it holds in or next
	// to a frame of Changed, and does not start before Resume.
	Changed  temporal.IntervalSet `msgpack:"changed"`
	Resume   int64                `msgpack:"resume"`
	Finished bool                 `msgpack:"finished"` // it has been current at some time

	// Headway, if not nil, says that a part of the start Resume has been searched. Its stored plexes are not in doubt.
	Headway *temporal.Headway `msgpack:"headway,omitempty"`

	// Replacement says that the set is not served yet: when it is
	// finished, it takes the place of the other one of its Δ, k and padding.
	Replacement bool `msgpack:"replacement,omitempty"`
}

// Current reports whether no work is pending.
func (s *Set) Current() bool { return len(s.Changed) == 0 }

// doubts reports whether a plex that starts in starts and ends by the given frame may be in doubt.
func (s *Set) doubts(starts interval, end int64) bool {
	first := s.Resume
	if s.Headway != nil {
		first++
	}
	return starts.To >= first && s.Changed.Overlaps(interval{From: max(starts.From, first) - 1, To: end + 1})
}

// Restart puts all plexes in doubt. Lifetime is that of the contacts.
func (s *Set) Restart(lifetime temporal.Interval) {
	frames, _ := temporal.Frames(lifetime, s.Delta, s.Pad)
	s.setPending(append(s.Changed, frames))
	s.Finished = false
}

// Note records that contacts came or went at the given ticks. From and to are the lifetimes of all contacts before and after.
func (s *Set) Note(ticks temporal.IntervalSet, from, to temporal.Interval) {
	before, deltaBefore := temporal.Frames(from, s.Delta, s.Pad)
	after, delta := temporal.Frames(to, s.Delta, s.Pad)
	changed := []interval{before, after}
	if delta == deltaBefore && !before.Within(after).Empty() {
		all, common := before.Hull(after), before.Within(after)
		changed = []interval{{From: all.From, To: common.From - 1}, {From: common.To + 1, To: all.To}}
		for _, t := range ticks {
			changed = append(changed, interval{From: t.From - delta, To: t.To}.Within(all))
		}
		changed = slices.DeleteFunc(changed, interval.Empty)
		for i := range changed { // a plex that was too short to be stored may now grow
			changed[i].From = max(changed[i].From-max(s.MinDuration-delta, 0), all.From)
		}
	}
	pending := s.Changed.Within(interval{From: s.Resume - 1, To: temporal.Never})
	s.setPending(append(changed, pending...))
}

// setPending makes the changed frames, in any order, all the work that is pending.
func (s *Set) setPending(changed []interval) {
	s.Changed = temporal.SetOf(changed...)
	s.Changed.Coarsen()
	s.Resume, s.Headway = -temporal.Never, nil
}

// finish says that no work is pending.
func (s *Set) finish() {
	s.setPending(nil)
	s.Finished = true
}

// putDirectory makes the chunks the content of the set.
func (s *Set) putDirectory(w *store.Writer, chunks []chunkEntry) {
	s.Directory = w.Put(encodeDirectory(chunks))
	s.Plexes = 0
	for _, c := range chunks {
		s.Plexes += c.plexes
	}
}

// Free frees the blobs of a set.
func (s *Set) Free(w *store.Writer) error {
	dir, err := loadDirectory(w, s)
	if err != nil {
		return err
	}
	for _, entry := range dir {
		c, err := loadChunk(w, entry.id)
		if err != nil {
			return err
		}
		for _, block := range c.blocks {
			w.Free(block.id)
		}
		w.Free(entry.id)
	}
	w.Free(s.Directory)
	return nil
}
