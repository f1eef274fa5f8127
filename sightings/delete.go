package sightings

import (
	"context"
	"slices"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
)

// A Deletion selects what was seen before a tick: of the given labels, or of everyone if there are none.
// A sighting that lasts beyond that tick is cut short.
type Deletion struct {
	Labels []string
	Before int64
}

// Delete removes sightings. It returns the root to commit, and the labels that are left without any, in byte order.
func Delete(ctx context.Context, w Blobs, root Root, d Deletion, limits resources.Limits) (next Root, gone []string, err error) {
	e := newEditor(ctx, w, root, limits)
	defer e.close()
	kept, err := d.each(ctx, w, root, func(old entry, was, left block) error {
		if err := e.retire(old, was); err != nil || len(left) == 0 {
			return err
		}
		return e.put(left)
	})
	if err != nil {
		return Root{}, nil, err
	}
	e.out = append(kept, e.out...)
	gone, err = e.finish()
	return e.root, gone, err
}

// Preview returns how many sightings [Delete] would remove, and writes nothing.
func Preview(ctx context.Context, r store.Reader, root Root, d Deletion) (removed int64, err error) {
	_, err = d.each(ctx, r, root, func(_ entry, was, left block) error {
		removed += int64(len(was) - len(left))
		return nil
	})
	return removed, err
}

// each calls change for every block that the deletion touches, with what is left of it. It returns the other blocks.
func (d Deletion) each(ctx context.Context, r store.Reader, root Root, change func(old entry, was, left block) error) (kept directory, err error) {
	dir, err := loadDirectory(r, root)
	if err != nil {
		return nil, err
	}
	chosen, err := d.sighted(r, root)
	if err != nil || len(d.Labels) > 0 && len(chosen) == 0 {
		return dir, err
	}
	selects := func(s sighting) bool { return s.From < d.Before && (len(d.Labels) == 0 || chosen[s.Vertex]) }
	for _, old := range dir {
		var was block
		if old.From < d.Before {
			if was, err = loadBlock(ctx, r, root, old); err != nil {
				return nil, err
			}
		}
		if !slices.ContainsFunc(was, selects) {
			kept = append(kept, old)
			continue
		}
		left := slices.Clone(was)
		for i := range left {
			if selects(left[i]) {
				left[i].From = d.Before
			}
		}
		if err := change(old, was, slices.DeleteFunc(left, sighting.Empty)); err != nil {
			return nil, err
		}
	}
	return kept, nil
}

// sighted returns those of the deletion's labels that have sightings.
func (d Deletion) sighted(r store.Reader, root Root) (map[string]bool, error) {
	roster, err := OpenRoster(r, root)
	if err != nil {
		return nil, err
	}
	labels := map[string]bool{}
	for _, label := range slices.Sorted(slices.Values(d.Labels)) {
		has, err := roster.Has(label)
		if err != nil {
			return nil, err
		}
		if has {
			labels[label] = true
		}
	}
	return labels, nil
}
