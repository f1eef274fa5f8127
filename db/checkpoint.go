package db

import (
	"context"
	"errors"
	"time"

	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// A checkpointer is an enumerate.Saver. It commits an update now and then, so that little is lost if the process dies.
type checkpointer struct {
	*query.Update
	change  *change
	set     *query.Set
	reached *int64 // the start before which all is searched; nil at first
	due     time.Time
}

func newCheckpointer(c *change, set *query.Set, update *query.Update) *checkpointer {
	return &checkpointer{Update: update, change: c, set: set, due: time.Now().Add(c.checkpointEvery)}
}

func (c *checkpointer) Reached(frame int64) error {
	c.reached = &frame
	if time.Now().Before(c.due) {
		return nil
	}
	return c.checkpoint(func() error { return c.Save(frame) })
}

// HeadwayDue says when to save in the middle of one start. That is later than a checkpoint between two starts,
// since the plexes saved so far are written again with the rest of the start. A refresh never does it:
// it would have to drop the old plexes of the start, and count them as removed.
func (c *checkpointer) HeadwayDue() time.Time {
	if c.set.Finished {
		return time.Now().Add(time.Hour)
	}
	return c.due.Add(4 * c.change.checkpointEvery)
}

func (c *checkpointer) SaveHeadway(headway temporal.Headway, add func() error) error {
	c.reached = nil // once some of a start is saved, the state before that start no longer can be
	return c.checkpoint(func() error {
		if err := add(); err != nil {
			return err
		}
		return c.Update.SaveHeadway(headway)
	})
}

// checkpoint saves and commits. However slow that is, it takes a twentieth of the time at most.
func (c *checkpointer) checkpoint(save func() error) error {
	began := time.Now()
	if err := save(); err != nil {
		return err
	}
	if err := c.change.commit(); err != nil {
		return err
	}
	pause := c.change.checkpointEvery
	if pause > 0 {
		pause = max(pause, 20*time.Since(began))
	}
	c.due = time.Now().Add(pause)
	return nil
}

// end takes the outcome of the search. It saves all after a success, and what was reached after an interruption.
func (c *checkpointer) end(searchErr error) error {
	ctx, reached := c.change.ctx, c.reached
	interrupted := ctx.Err() != nil && errors.Is(searchErr, context.Cause(ctx))
	switch {
	case searchErr == nil:
		reached = new(int64(temporal.Never))
	case !interrupted || reached == nil:
		return searchErr
	}
	return errors.Join(searchErr, c.checkpoint(func() error { return c.Save(*reached) }))
}
