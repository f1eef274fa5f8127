package db

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Deletion selects contacts to remove. It needs Vertices or Before; with both it selects their earlier contacts.
type Deletion struct {
	Vertices  []string // the contacts of any of these
	Before    *int64   // those earlier than this time
	NoRefresh bool     // leave the result sets stale, for a later [DB.Refresh]
}

// Delete removes contacts, all or none, and then refreshes the result sets. A vertex that is left
// without contacts is forgotten, with its attributes. Its label stays in the file's free space until [DB.Compact].
func (d *DB) Delete(ctx context.Context, what Deletion) (r Report, err error) {
	if len(what.Vertices) == 0 && what.Before == nil {
		return r, invalid("a deletion needs a vertex or a time")
	}
	err = d.write(ctx, func(c *change) error {
		labels, err := c.knownLabels(what.Vertices)
		if errors.Is(err, ErrUnknownVertex) && !what.NoRefresh { // this may repeat a call that was interrupted after it forgot the vertex
			var refreshErr error
			r.Refreshed, refreshErr = c.refresh(false)
			return cmp.Or(refreshErr, err)
		} else if err != nil {
			return err
		}
		before := int64(temporal.Never)
		if what.Before != nil {
			before = min(*what.Before, MaxTime+1)
		}
		outcome, err := index.Delete(ctx, c.writer, c.Index, labels, before, d.limits)
		if err != nil {
			return err
		}
		removed := c.Index.Contacts - outcome.Root.Contacts
		if len(outcome.Ticks) > 0 || outcome.Root.Attributes != c.Index.Attributes {
			if err := c.apply(outcome); err != nil {
				return err
			}
		}
		r = Report{Committed: true, Removed: removed}
		if !what.NoRefresh {
			r.Refreshed, err = c.refresh(false)
		}
		return err
	})
	return r, err
}

// knownLabels normalises labels, each of which must have contacts or attributes.
func (s *state) knownLabels(typed []string) (labels []string, err error) {
	attributes, err := index.LoadAttributes(s.reader, s.Index)
	if err != nil {
		return nil, err
	}
	for _, label := range typed {
		label = norm.NFC.String(label)
		annotated := slices.ContainsFunc(slices.Collect(maps.Values(attributes)), func(values map[string]string) bool { return values[label] != "" })
		if _, err := s.lookup(label); err != nil && (!annotated || !errors.Is(err, ErrUnknownVertex)) {
			return nil, err
		}
		labels = append(labels, label)
	}
	return labels, nil
}
