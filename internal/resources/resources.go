// Package resources says how many cores and how much memory work may take, and how the memory is shared.
package resources

import "github.com/tplexdb/tplex/internal/spill"

// Limits bound one piece of work.
type Limits struct {
	Workers int
	Memory  int64
	TempDir string
	Sizes   Sizes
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
