package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
	"github.com/tplexdb/tplex/query/part"
)

// Merge stores the files of all parts of one enumeration, given in any order, as the result set that
// [DB.Enumerate] would have stored. It stores all or nothing, and leaves the files where they are.
// If they replace a set, Added or Removed tells only by how much it has grown or shrunk.
//
// If a part is missing, repeated or damaged, or is from other contacts or parameters, the error is an [ErrBadParts]
// that names it. So it is if the result set exists with a lower minimum, unless it is current and has all their plexes.
func (d *DB) Merge(ctx context.Context, paths []string) (r Refreshed, err error) {
	err = d.write(ctx, func(c *change) error {
		files, err := c.verifyParts(ctx, paths)
		if err != nil {
			return err
		}
		p := paramsOfWhole(files[0].Whole)
		set := c.setToSearch(p)
		if isReady(set) {
			r = Refreshed{ResultSet: c.describe(set)}
			return nil
		}
		if !c.findsAllOf(p, paramsOf(set)) {
			return fmt.Errorf("%w: the result set has a lower minimum than they, and would lose plexes; drop it first, or search the parts with %s",
				ErrBadParts, c.describeMinimums(paramsOf(set)))
		}
		before := set.Plexes
		if err := c.fill(set, files); err != nil {
			return err
		}
		r, err = c.activate(set, max(set.Plexes-before, 0), max(before-set.Plexes, 0))
		return err
	})
	return r, err
}

// fill makes the plexes of some files all those of a set, and commits that.
func (c *change) fill(set *query.Set, files []*part.File) error {
	var total, merged int64
	for _, f := range files {
		total = temporal.SaturatedSum(total, f.Plexes)
	}
	if most := cmp.Or(c.maxPlexes, defaultMaxPlexes); most > 0 && total > most {
		return fmt.Errorf("%w: the parts have %d", ErrTooManyPlexes, total)
	}
	ranking, err := c.ranking()
	if err != nil {
		return err
	}
	fill := query.NewFill(c.writer, set, ranking, c.limits)
	frames, _ := temporal.Frames(c.Index.Lifetime(), set.Delta, set.Pad)
	bounds := part.Bounds{Frames: frames, Vertices: len(ranking.Vertices)}
	err = part.Merge(c.ctx, files, bounds, c.limits, func(p *temporal.Plex[temporal.Rank], shared int) error {
		const reportEvery = 1 << 16
		if merged%reportEvery == 0 {
			c.progress(Progress{"merging", float64(merged) / float64(total), merged})
		}
		merged++
		return fill.Add(p, shared)
	})
	if _, inFile := errors.AsType[*part.Error](err); inFile {
		return refuseParts([]error{err})
	}
	if err != nil {
		return err
	}
	if err := fill.Save(); err != nil {
		return err
	}
	return c.commit()
}

// A PartPlan is what is left to do for an enumeration in parts.
type PartPlan struct {
	Stored *ResultSet // if not nil, this current result set has all the plexes, and nothing is left

	Params  Params // to search the parts with: those asked for, with any lower minimum that the result set has
	Missing []int  // the Index of each part whose file is absent, or is one that Merge would refuse
}

// PlanParts tells which parts have yet to be searched before [DB.Merge] can store the plexes of p.
// There is one path for each part, in their order. It changes nothing.
func (d *DB) PlanParts(ctx context.Context, p Params, paths []string) (PartPlan, error) {
	return read(ctx, d, func(s *state) (PartPlan, error) {
		p, err := p.completeFor(Part{Index: 1, Of: len(paths)})
		if err != nil {
			return PartPlan{}, err
		}
		set := s.setToSearch(p)
		plan := PartPlan{Params: paramsOf(set)}
		if isReady(set) {
			plan.Stored = new(s.describe(set))
			return plan, nil
		}
		whole, err := s.wholeOf(ctx, plan.Params, len(paths))
		if err != nil {
			return PartPlan{}, err
		}
		for i, path := range paths {
			f, err := s.verifyPart(ctx, path, i, len(paths))
			if err != nil || f.Header != (part.Header{Whole: whole, Index: i + 1}) {
				plan.Missing = append(plan.Missing, i+1)
			}
		}
		return plan, context.Cause(ctx)
	})
}
