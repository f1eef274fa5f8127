package db

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// Refreshed says what a search did to a result set.
type Refreshed struct {
	ResultSet
	Searched       bool  // false if the set was current already
	Added, Removed int64 // stored plexes
}

// Enumerate finds the plexes of p and stores them as a result set, which later changes keep current.
//
// A current set with the same Δ, k and padding is left as it is, unless p has a lower minimum
// or names an algorithm. An interrupted call, or a killed one, resumes when it is repeated.
func (d *DB) Enumerate(ctx context.Context, p Params) (r Refreshed, err error) {
	if p, err = p.complete(); err != nil {
		return r, err
	}
	err = d.write(ctx, func(c *change) error {
		at, err := c.choose(p.Selector())
		if err != nil {
			at, c.Sets = len(c.Sets), append(c.Sets, query.Set{Delta: p.Delta, K: p.K, Pad: p.Pad})
		}
		set := &c.Sets[at]
		same := set.MinSize == p.MinSize && set.MinDuration == p.MinDuration
		suffices := err == nil && p.BronKerbosch == nil && set.MinSize <= p.MinSize && set.MinDuration <= max(p.MinDuration, c.shortest(set))
		switch {
		case suffices && set.Current():
			r = Refreshed{ResultSet: describe(set)}
			return nil
		case !suffices || !same:
			set.MinSize, set.MinDuration = p.MinSize, p.MinDuration
			set.Restart(c.Index.Lifetime())
		}
		r, err = c.update(set, p)
		if errors.Is(err, ErrTooManyPlexes) {
			return errors.Join(err, c.discardUnfinished(p))
		}
		return err
	})
	return r, err
}

// shortest returns the duration of a plex of one frame.
func (s *state) shortest(set *query.Set) int64 {
	_, delta := temporal.Frames(s.Index.Lifetime(), set.Delta, set.Pad)
	return delta
}

// discardUnfinished gives back the room that the checkpoints of a hopeless search took.
func (c *change) discardUnfinished(p Params) (err error) {
	c.writer.Rollback()
	if c.manifest, err = decodeManifest(c.writer.Root()); err != nil {
		return err
	}
	if at, err := c.choose(p.Selector()); err == nil && !c.Sets[at].Finished {
		return c.drop(at)
	}
	return nil
}

// Refresh does the work that is pending: it brings stale result sets up to date, and finishes unfinished ones.
func (d *DB) Refresh(ctx context.Context) (done []Refreshed, err error) {
	err = d.write(ctx, func(c *change) error {
		done, err = c.refresh(true)
		return err
	})
	return done, err
}

// refresh updates the stale sets. An enumeration that someone gave up may never end, so it goes on only on request.
func (c *change) refresh(unfinishedToo bool) (done []Refreshed, err error) {
	for i := range c.Sets {
		if set := &c.Sets[i]; !set.Current() && (set.Finished || unfinishedToo) {
			r, err := c.update(set, describe(set).Params)
			if err != nil {
				return done, err
			}
			done = append(done, r)
		}
	}
	return done, nil
}

// update does the pending work of a set, and commits it.
func (c *change) update(set *query.Set, p Params) (Refreshed, error) {
	view, err := c.view(p.Delta, p.Pad)
	if err != nil {
		return Refreshed{}, err
	}
	ranking, _ := c.ranking() // the view has read it
	update, err := query.NewUpdate(c.ctx, c.writer, set, ranking, c.limits)
	if err != nil {
		return Refreshed{}, err
	}
	sweep := c.sweep(p, view)
	if sweep.Starts, err = update.Starts(); err != nil {
		return Refreshed{}, err
	}
	sweep.Touching = set.Changed

	sink := &checkpointer{Update: update, change: c, due: time.Now().Add(c.checkpointEvery)}
	switch err = c.list(c.ctx, p, view, sweep, sink); {
	case err == nil:
		err = sink.save(temporal.Never)
	case c.ctx.Err() != nil && errors.Is(err, context.Cause(c.ctx)) && sink.reached != nil:
		err = errors.Join(err, sink.save(*sink.reached))
	}
	return Refreshed{describe(set), true, update.Added, update.Removed}, err
}

// A checkpointer commits an update now and then, so that little is lost if the process dies.
type checkpointer struct {
	*query.Update
	change  *change
	reached *int64
	due     time.Time
}

func (c *checkpointer) Reached(frame int64) error {
	c.reached = &frame
	began := time.Now()
	if began.Before(c.due) {
		return nil
	}
	err := c.save(frame)
	if c.due = time.Now(); c.change.checkpointEvery > 0 { // on a slow disk, spend a twentieth of the time at most
		c.due = c.due.Add(max(c.change.checkpointEvery, 20*time.Since(began)))
	}
	return err
}

func (c *checkpointer) save(reached int64) error {
	if err := c.Save(reached); err != nil {
		return err
	}
	return c.change.commit()
}

// Drop removes a result set, and returns what it was. [DB.Compact] gives its room back to the file system.
func (d *DB) Drop(ctx context.Context, s Selector) (dropped ResultSet, err error) {
	err = d.write(ctx, func(c *change) error {
		at, err := c.choose(s)
		if err != nil {
			return err
		}
		dropped = describe(&c.Sets[at])
		return c.drop(at)
	})
	return dropped, err
}

func (c *change) drop(at int) error {
	if err := c.Sets[at].Drop(c.writer); err != nil {
		if err = c.freeUnreachable(at); err != nil {
			return err
		}
	}
	c.Sets = slices.Delete(c.Sets, at, at+1)
	return c.commit()
}
