package db

import (
	"cmp"
	"context"
	"errors"

	"golang.org/x/text/unicode/norm"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Deletion selects contacts to remove. It needs Vertices or Before; with both it selects their earlier contacts.
type Deletion struct {
	Vertices  []string // the contacts of any of these; of everyone if it is empty
	Before    *int64   // those earlier than this time
	NoRefresh bool     // leave the result sets stale, for a later [DB.Refresh]
	DryRun    bool     // only report what would be Removed and Forgotten; the database may be read-only
}

// Delete removes contacts, all or none, and then refreshes the result sets. A vertex that is left
// without contacts is forgotten, with its attributes. Its label stays in the file's free space until [DB.Compact].
func (d *DB) Delete(ctx context.Context, what Deletion) (r Report, err error) {
	if len(what.Vertices) == 0 && what.Before == nil {
		return Report{}, invalid("a deletion needs a vertex or a time")
	}
	if what.DryRun {
		return read(ctx, d, func(s *state) (Report, error) { return s.previewDeletion(ctx, what) })
	}
	err = d.write(ctx, func(c *change) error {
		var deleteErr error
		r, deleteErr = c.delete(what)
		// An unknown vertex may come from repeating a call that forgot it and was
		// then interrupted. The repetition should finish that call's work.
		mayRefresh := deleteErr == nil || errors.Is(deleteErr, ErrUnknownVertex)
		if what.NoRefresh || !mayRefresh {
			return deleteErr
		}
		var refreshErr error
		r.Refreshed, refreshErr = c.refresh(Stale)
		return cmp.Or(refreshErr, deleteErr)
	})
	return r, err
}

func (c *change) delete(what Deletion) (Report, error) {
	deletion, err := c.deletion(what)
	if err != nil {
		return Report{}, err
	}
	if err := c.upgrade(); err != nil {
		return Report{}, err
	}
	before := c.Index
	outcome, err := index.Delete(c.ctx, c.writer, before, deletion, c.limits)
	if err != nil {
		return Report{}, err
	}
	if outcome.Root != before {
		if err := c.apply(outcome); err != nil {
			return Report{}, err
		}
	}
	return Report{Committed: true, Removed: before.Contacts - c.Index.Contacts, Forgotten: before.Vertices - c.Index.Vertices}, nil
}

func (s *state) previewDeletion(ctx context.Context, what Deletion) (Report, error) {
	deletion, err := s.deletion(what)
	if err != nil {
		return Report{}, err
	}
	contacts, vertices, err := index.Preview(ctx, s.reader, s.Index, deletion)
	return Report{Removed: contacts, Forgotten: vertices}, err
}

// deletion translates a Deletion, each of whose labels must have contacts or attributes.
func (s *state) deletion(what Deletion) (index.Deletion, error) {
	attributes, err := index.LoadAttributes(s.reader, s.Index)
	if err != nil {
		return index.Deletion{}, err
	}
	d := index.Deletion{Before: temporal.Never}
	if what.Before != nil {
		d.Before = min(*what.Before, MaxTime+1)
	}
	for _, typed := range what.Vertices {
		label := norm.NFC.String(typed)
		if !attributes.Has(label) {
			if _, err := s.lookup(label); err != nil {
				return index.Deletion{}, err
			}
		}
		d.Labels = append(d.Labels, label)
	}
	return d, nil
}
