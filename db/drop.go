package db

import (
	"context"
	"errors"
	"slices"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/query"
)

// Drop removes a result set, with its replacement if it has one, and returns what it was.
// [DB.Compact] gives its room back to the file system.
func (d *DB) Drop(ctx context.Context, s Selector) (dropped ResultSet, err error) {
	err = d.write(ctx, func(c *change) error {
		set, err := c.choose(s.Fitting)
		if err != nil {
			return err
		}
		dropped = c.describe(set)
		if next := c.findReplacement(dropped.Params); next != nil {
			return c.drop(next, set)
		}
		return c.drop(set)
	})
	return dropped, err
}

// DropUnfinished gives up an interrupted enumeration, and returns what it was: the
// [ResultSet.Replacement] of a result set, which itself stays, or a set that has never been complete.
func (d *DB) DropUnfinished(ctx context.Context, s Selector) (dropped ResultSet, err error) {
	err = d.write(ctx, func(c *change) error {
		set, err := c.choose(s.Fitting)
		if err != nil {
			return err
		}
		unfinished := c.findUnfinished(paramsOf(set))
		if unfinished == nil {
			return invalid("the result set is %s, and has no unfinished enumeration", stateOf(set))
		}
		dropped = c.describe(unfinished)
		return c.drop(unfinished)
	})
	return dropped, err
}

// drop removes sets, and commits that.
func (c *change) drop(sets ...*query.Set) error {
	if err := c.free(sets...); err != nil {
		return err
	}
	for _, set := range sets {
		c.unlist(set)
	}
	return c.commit()
}

func (m *manifest) unlist(set *query.Set) {
	m.Sets = slices.DeleteFunc(m.Sets, func(other *query.Set) bool { return other == set })
}

// free frees the blobs of sets. The change must have nothing else to commit.
func (c *change) free(sets ...*query.Set) error {
	for _, set := range sets {
		err := set.Free(c.writer)
		if errors.Is(err, ErrDamaged) {
			return c.freeUnreachable(sets)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// freeUnreachable frees the blobs of sets too damaged to list them. It reads everything else, and frees what that did not reach.
func (c *change) freeUnreachable(sets []*query.Set) error {
	c.writer.Rollback()
	return c.writer.FreeUnread(func(r store.Reader) error {
		others := &state{DB: c.DB, manifest: c.manifest, reader: r}
		others.setIndex(c.Index)
		others.Sets = slices.DeleteFunc(slices.Clone(c.Sets), func(set *query.Set) bool { return slices.Contains(sets, set) })
		var problems []error
		others.check(c.ctx, func(problem error, _ *ResultSet) { problems = append(problems, problem) })
		return errors.Join(problems...)
	})
}
