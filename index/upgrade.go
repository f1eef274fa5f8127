package index

import (
	"context"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
)

// NeedsUpgrade reports whether the contacts are stored as in format 1. They can then be read, but not changed.
func (r Root) NeedsUpgrade() bool { return r.Segments != 0 && r.Presence == 0 }

// Upgrade records the presence of the vertices, and cuts oversized segments by pair.
// It reads every segment, and reports the share that is done. The caller commits the root that it returns.
func Upgrade(ctx context.Context, w *store.Writer, root Root, limits resources.Limits, progress func(share float64)) (Root, error) {
	e, err := newEditor(ctx, w, root, limits)
	if err != nil {
		return Root{}, err
	}
	defer e.close()
	for i, old := range e.dir {
		progress(float64(i) / float64(len(e.dir)))
		if err := e.upgrade(old.entries[0]); err != nil {
			return Root{}, err
		}
	}
	_, err = e.finish()
	return e.root, err
}

func (e *editor) upgrade(old entry) error {
	s, err := e.load(old)
	if err != nil {
		return err
	}
	if err := e.count(nil, s.vertices(), old.number, +1); err != nil {
		return err
	}
	if !old.isOversized(e.limits.Sizes) {
		e.keep(old)
		return nil
	}
	if err := e.retire(old, s); err != nil {
		return err
	}
	wide := newWideWriter(e)
	for next := range s.spellsByPair() {
		if err := wide.add(next); err != nil {
			return err
		}
	}
	return wide.end()
}
