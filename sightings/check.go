package sightings

import (
	"context"
	"errors"

	"github.com/cespare/xxhash/v2"

	"github.com/tplexdb/tplex/internal/store"
)

// Check reads every blob of the sightings, and verifies that the directory, the roster and the totals agree with the blocks.
func Check(ctx context.Context, r store.Reader, root Root) error {
	inBlocks, blocksErr := checkBlocks(ctx, r, root)
	inRoster, rosterErr := checkRoster(r, root)
	if err := errors.Join(blocksErr, rosterErr); err != nil {
		return err
	}
	if inBlocks != inRoster {
		return errRoster
	}
	return nil
}

// checkBlocks returns the sum of the hashes of each sighting's label, so that they are compared with the roster in constant memory.
func checkBlocks(ctx context.Context, r store.Reader, root Root) (sum uint64, err error) {
	dir, err := loadDirectory(r, root)
	if err != nil {
		return 0, err
	}
	var problems []error
	if root.withTotals(dir) != root {
		problems = append(problems, store.Damaged("the totals do not match the directory of sightings"))
	}
	for _, e := range dir {
		b, err := loadBlock(ctx, r, root, e)
		if ctx.Err() != nil {
			return 0, context.Cause(ctx)
		}
		if err == nil && !e.describes(b, root) {
			err = store.Damaged("blob %d does not match its summary (sightings)", e.id)
		}
		problems = append(problems, err)
		for _, s := range b {
			sum += xxhash.Sum64String(s.Vertex)
		}
	}
	return sum, errors.Join(problems...)
}

// describes reports whether s is the summary of a block, but for the rounding of sines, which differs between machines.
func (s summary) describes(b block, root Root) bool {
	const micrometre = 1e-6
	actual := b.describe(root.Space())
	if root.Degrees && actual.box.Low.IsWithin(micrometre, s.box.Low) && actual.box.High.IsWithin(micrometre, s.box.High) {
		actual.box = s.box
	}
	return actual == s
}

// checkRoster returns what checkBlocks does if the roster is right.
func checkRoster(r store.Reader, root Root) (sum uint64, err error) {
	pages, err := loadItems(r, root.Roster)
	if err != nil {
		return 0, err
	}
	labels, before := int64(0), ""
	for _, page := range pages {
		items, err := loadItems(r, store.ID(page.number))
		if err != nil {
			return 0, err
		}
		if items[0].label != page.label || page.label <= before {
			return 0, store.Damaged("blob %d does not match its directory (the roster of sightings)", page.number)
		}
		for _, i := range items {
			sum += uint64(i.number) * xxhash.Sum64String(i.label)
			before = i.label
		}
		labels += int64(len(items))
	}
	if labels != root.Vertices {
		return 0, store.Damaged("the totals do not match the roster of sightings")
	}
	return sum, nil
}
