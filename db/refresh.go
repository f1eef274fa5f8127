package db

import (
	"context"
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/query"
)

// Refresh does the work that is pending: it brings stale result sets up to date, and then finishes unfinished
// ones and replacements. If one fails it goes on with the others, and returns those that it did with the error.
// Like an ingest or a deletion, it first upgrades a file of format 1.
func (d *DB) Refresh(ctx context.Context) (done []Refreshed, err error) {
	err = d.write(ctx, func(c *change) error {
		if err := c.upgrade(); err != nil {
			return err
		}
		done, err = c.refresh(Stale, Unfinished)
		return err
	})
	return done, err
}

// refresh finishes the sets that are in the given states, in that order. An enumeration
// that someone gave up may never end, so an ingest or a deletion takes only the stale ones.
func (c *change) refresh(states ...State) (done []Refreshed, err error) {
	var failures []error
	for _, listed := range c.setsIn(states) {
		p := paramsOf(listed)
		r, err := c.finish(c.findSet(p, listed.Replacement), nil) // a rollback makes the listed sets obsolete
		if err == nil {
			done = append(done, r)
			continue
		}
		if c.ctx.Err() != nil || c.writer.Err() != nil { // the others would fail in the same way
			return done, errors.Join(append(failures, err)...)
		}
		failures = append(failures, fmt.Errorf("the result set for Δ = %s and k = %d: %w", c.clock().AppendDuration(nil, p.Delta), p.K, err))
		if err := c.rollback(); err != nil {
			return done, err
		}
	}
	return done, errors.Join(failures...)
}

func (m *manifest) setsIn(states []State) (sets []*query.Set) {
	for _, state := range states {
		for _, set := range m.Sets {
			if stateOf(set) == state {
				sets = append(sets, set)
			}
		}
	}
	return sets
}

// update does the pending work of a set, and commits it. It returns how many plexes came and went.
func (c *change) update(set *query.Set, algorithm *BronKerbosch) (added, removed int64, err error) {
	p := paramsOf(set)
	p.BronKerbosch = algorithm
	ranking, err := c.ranking()
	if err != nil {
		return 0, 0, err
	}
	view, err := c.view(p.Delta, p.Pad)
	if err != nil {
		return 0, 0, err
	}
	update, err := query.NewUpdate(c.ctx, c.writer, set, ranking, c.limits)
	if err != nil {
		return 0, 0, err
	}
	sweep := c.sweep(p, view)
	if sweep.Starts, err = update.Starts(); err != nil {
		return 0, 0, err
	}
	sweep.Touching, sweep.Headway = set.Changed, set.Headway

	sink := newCheckpointer(c, set, update)
	err = sink.end(c.list(c.ctx, p, view, sweep, sink))
	return update.Added, update.Removed, err
}
