// Package resources says how many CPUs and how much memory work may take, and divides the memory into budgets.
package resources

import "github.com/tplexdb/tplex/internal/spill"

// Limits bound one piece of work.
type Limits struct {
	Workers int
	Memory  int64
	TempDir string
	Sizes   Sizes
}

// The budgets below add up to three quarters of the memory. The garbage collector needs the rest.

// GraphBytes is the budget for the runs that are being searched.
func (l Limits) GraphBytes() int64 { return l.Memory / 8 * 3 }

// VertexBytes bounds what a search keeps for the vertices of an epoch. Where that is much, the runs are on disk.
func (l Limits) VertexBytes() int64 { return l.Memory / 2 }

// RequireVertices returns a ShortError if bytes is more than VertexBytes.
func (l Limits) RequireVertices(bytes int64) error {
	if bytes <= l.VertexBytes() {
		return nil
	}
	return &ShortError{What: "the vertices of one Δ-window", Have: l.Memory, Need: 2 * bytes}
}

// LabelBytes is the budget for the labels in an ingest, which holds no graph.
func (l Limits) LabelBytes() int64 { return l.Memory / 4 }

// Encoders returns how many workers may build segments at once. A dense segment takes some tens of MiB.
func (l Limits) Encoders() int { return int(min(int64(l.Workers), l.Memory>>26)) }

// CacheBytes is the budget for decoded segments.
func (l Limits) CacheBytes() int64 { return min(l.Memory/16, 64<<20) }

// BatchBytes is the size of a write transaction. The next one fills while it is copied to its pages.
func (l Limits) BatchBytes() int64 { return min(l.Memory/48, 4<<20) }

// SortBudget returns the budget for external sorting. It grows slowly beyond 32 MiB: spilled items are so much smaller
// that writing them is as quick as touching new memory.
func (l Limits) SortBudget() *spill.Budget {
	return spill.NewBudget(min(l.Memory/4, max(32<<20, l.Memory/128)), l.TempDir)
}

// CoverageBytes is the budget for the intervals that distinct plexes span. A read has no write transactions beside it.
func (l Limits) CoverageBytes() int64 { return l.Memory / 16 }

// Part returns the limits of a step that runs beside others, and gets 1/parts of the memory.
func (l Limits) Part(parts int64) Limits {
	l.Memory /= parts
	return l
}
