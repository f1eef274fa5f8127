// Package spill keeps and sorts more items than fit in memory.
//
// A sorter sorts its items a small page at a time. When its [Budget] runs out it merges the pages into one
// sorted run in a temporary file. Reading merges these runs and the pages that are left. A [Sorter] takes
// items of any type. A [KeySorter] takes strings of bytes, and is faster where they share long prefixes.
// A [ParallelSorter] uses several goroutines. A [Space] holds arrays.
package spill

import "sync/atomic"

// A Budget is the memory that some sorters share, and the place for what does not fit.
type Budget struct {
	dir   string
	bytes int64
	free  atomic.Int64
}

// NewBudget returns a Budget of the given size that spills under dir, or the system's default if dir is empty.
func NewBudget(bytes int64, dir string) *Budget {
	b := &Budget{dir: dir, bytes: bytes}
	b.free.Store(bytes)
	return b
}

// pageBytes returns the size of a page that is not yet sorted, which comes on top of the budget.
func (b *Budget) pageBytes(atMost int64) int { return int(min(atMost, b.bytes/16)) }

// An account is what one sorter has taken from a Budget.
type account struct {
	budget *Budget
	held   int64
}

// take reports whether the budget had the bytes left. They are taken either way.
func (a *account) take(bytes int) (fits bool) {
	a.held += int64(bytes)
	return a.budget.free.Add(-int64(bytes)) >= 0
}

func (a *account) giveBack() {
	a.budget.free.Add(a.held)
	a.held = 0
}

// checkContextEvery is the most items that a merge yields without checking whether it should stop.
const checkContextEvery = 4096
