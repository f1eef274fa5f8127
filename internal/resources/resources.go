// Package resources says how many cores and how much memory work may take, and how the memory is shared.
package resources

import (
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/internal/spill"
)

// Limits bound one piece of work.
type Limits struct {
	Workers int
	Memory  int64
	TempDir string
	Sizes   Sizes
}

// Sizes say how large the stored units grow. They are no part of the format: tests make them tiny.
type Sizes struct {
	SegmentWeight     int // periods and runs of periods
	SegmentSpells     int // unbroken stretches of contact
	SegmentPairs      int // more in one stretch of time are cut into segments by pair
	InlineRuns        int // a pair with more runs of periods in a segment gets a roaring bitmap
	PageItems         int // labels or pairs
	BlockPlexes       int
	ChunkBlocks       int
	CoverageIntervals int   // in a page of the time that distinct plexes cover
	EagerPlexes       int64 // a search that streams sorts no more of one start's plexes at once
	Neighbourhood     int   // the search splits a sparse one with more vertices
	SmallPlex         int   // a search for the largest plexes does not scout for those of up to so many members
}

// DefaultSizes keep each stored value to some tens of kilobytes.
var DefaultSizes = Sizes{
	SegmentWeight: 16 << 10, SegmentSpells: 128 << 10, SegmentPairs: 128 << 10, InlineRuns: 32, PageItems: 2048,
	BlockPlexes: 1024, ChunkBlocks: 256, CoverageIntervals: 127, EagerPlexes: 1_000_000, Neighbourhood: 1024, SmallPlex: 24,
}

// The shares below add up to three quarters of the memory. The garbage collector needs the rest.

// GraphBytes is the share of the runs that are being searched.
func (l Limits) GraphBytes() int64 { return l.Memory / 8 * 3 }

// VertexBytes bounds what a search keeps for the vertices of an epoch. Where that is much, the runs are on disk.
func (l Limits) VertexBytes() int64 { return l.Memory / 2 }

// RequireVertices refuses vertices that take so many bytes, if that is too much.
func (l Limits) RequireVertices(bytes int64) error {
	if bytes <= l.VertexBytes() {
		return nil
	}
	return &ShortError{What: "the vertices of one Δ-window", Have: l.Memory, Need: 2 * bytes}
}

// LabelBytes is the share of the labels in an ingest, which holds no graph.
func (l Limits) LabelBytes() int64 { return l.Memory / 4 }

// Encoders returns how many workers may build segments at once. Those of a crowd take some tens of MiB each.
func (l Limits) Encoders() int { return int(min(int64(l.Workers), l.Memory>>26)) }

// CacheBytes is the share of the decoded segments.
func (l Limits) CacheBytes() int64 { return min(l.Memory/16, 64<<20) }

// BatchBytes is the size of a write transaction. The next one fills while it is copied to its pages.
func (l Limits) BatchBytes() int64 { return min(l.Memory/48, 4<<20) }

// SortBudget returns the share of the sorters. It grows slowly beyond 32 MiB:
// spilled items are so much smaller that writing them is as quick as touching new memory.
func (l Limits) SortBudget() *spill.Budget {
	return spill.NewBudget(min(l.Memory/4, max(32<<20, l.Memory/128)), l.TempDir)
}

// CoverageBytes is the share of the time that distinct plexes cover. A read has no write transactions beside it.
func (l Limits) CoverageBytes() int64 { return l.Memory / 16 }

// Part returns the limits of a step that runs beside others, and gets one of so many parts of the memory.
func (l Limits) Part(parts int64) Limits {
	l.Memory /= parts
	return l
}

// ErrMemory is what every ShortError is.
var ErrMemory = errors.New("too little memory")

// ErrWindow reports a window that no memory would do for.
var ErrWindow = errors.New("the pairs of one Δ-window are more than the billion that a search can take: choose a smaller Δ")

// A ShortError reports work that cannot be done in the memory that it was given.
type ShortError struct {
	What       string
	Have, Need int64
}

func (e *ShortError) Error() string {
	return fmt.Sprintf("%s do not fit in %dMiB of memory: %dMiB would do", e.What, e.Have>>20, e.Need>>20+1)
}

// Unwrap returns ErrMemory.
func (e *ShortError) Unwrap() error { return ErrMemory }

// RequireHeap refuses what takes so many bytes on top of the shares, if the limits of the process would not allow it.
func RequireHeap(what string, bytes int64) error {
	if room, limited := HeapRoom(); limited && bytes > room {
		return &ShortError{What: what, Have: room, Need: bytes}
	}
	return nil
}

// Resize returns a slice of length n with any content, in the room of s if it fits.
func Resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n, withSpare(n))
}

// AtLeast returns s if it has n items, and otherwise a new slice of that many zeros or more.
func AtLeast[T any](s []T, n int) []T {
	if n <= len(s) {
		return s
	}
	return make([]T, withSpare(n))
}

// withSpare adds room to a length that may grow, since touching new memory costs as much as filling it.
func withSpare(n int) int { return n + min(n/2, 1<<16) }
