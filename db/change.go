package db

import (
	"context"
	"fmt"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/store"
)

// A change is a state that is being altered. Nothing lasts that it does not commit.
type change struct {
	*state
	ctx    context.Context
	writer *store.Writer
}

// write waits for its turn and runs alter. Readers of d see its commits when it has returned.
func (d *DB) write(ctx context.Context, alter func(*change) error) error {
	if err := d.writable(); err != nil {
		return err
	}
	w, err := d.file.Begin(ctx, d.limits.BatchBytes())
	if err != nil {
		return err
	}
	defer w.Close()
	s, err := d.stateAt(w, w.Root())
	if err != nil {
		return err
	}
	return alter(&change{s, ctx, w})
}

func (c *change) commit() error {
	root, err := msgpack.Marshal(&c.manifest)
	if err != nil {
		return err
	}
	c.writer.SetFormat(c.format())
	if len(c.setsIn([]State{Stale, Unfinished})) > 0 {
		return c.writer.Checkpoint(root) // readers keep the last state in which contacts and result sets agreed
	}
	return c.writer.Commit(root)
}

// rollback returns to the last commit. Sets that were found before it are no longer part of the change.
func (c *change) rollback() (err error) {
	c.writer.Rollback()
	c.state, err = c.stateAt(c.writer, c.writer.Root())
	return err
}

// upgrade brings contacts of format 1 to the form in which they can be changed, and commits that.
func (c *change) upgrade() error {
	if !c.Index.NeedsUpgrade() {
		return nil
	}
	root, err := index.Upgrade(c.ctx, c.writer, c.Index, c.limits, c.progressIn("upgrading"))
	if err != nil {
		return fmt.Errorf("upgrading from format 1: %w", err)
	}
	c.setIndex(root)
	return c.commit()
}

// apply commits new contacts together with the work that they make for each result set.
func (c *change) apply(outcome index.Change) error {
	if len(outcome.Ticks) > 0 {
		for _, set := range c.Sets {
			set.Note(outcome.Ticks, c.Index.Lifetime(), outcome.Root.Lifetime())
		}
	}
	c.setIndex(outcome.Root)
	return c.commit()
}
