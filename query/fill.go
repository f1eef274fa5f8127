package query

import (
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Fill replaces all plexes of a set. Unlike an [Update] it does not compare them with the old ones, and so is quicker.
type Fill struct {
	set *Set
	out packer
}

// NewFill begins to fill a set, which it changes when it is saved.
func NewFill(w *store.Writer, set *Set, ranking temporal.Ranking, limits resources.Limits) *Fill {
	return &Fill{set: set, out: packer{w: w, limits: limits, vertexOf: ranking.Vertices}}
}

// Add takes a copy of the next plex. At least its first shared members are those of the one before.
func (f *Fill) Add(p *rankedPlex, shared int) error {
	f.out.addWithPrefix(p, shared)
	return f.out.w.Err()
}

// Save makes the set current with the plexes that were added, for the caller to commit.
func (f *Fill) Save() error {
	if err := f.set.Free(f.out.w); err != nil {
		return err
	}
	f.set.putDirectory(f.out.w, f.out.takeChunks())
	f.set.finish()
	return nil
}
