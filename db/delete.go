package db

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/sightings"
)

// A Deletion selects contacts and sightings to remove. It needs Vertices or Before; with both it selects their earlier ones.
type Deletion struct {
	Vertices  []string // the contacts of any of these; of everyone if it is empty
	Before    *int64   // those earlier than this time
	NoRefresh bool     // leave the result sets stale, for a later [DB.Refresh]
	DryRun    bool     // only report what would be Removed and Forgotten; the database may be read-only
}

// Delete removes contacts and sightings, all or none, and then refreshes the result sets. A vertex that is left
// with neither is forgotten, with its attributes. Its label stays in the file's free space until [DB.Compact].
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
	before := c.manifest
	outcome, err := index.Delete(c.ctx, c.writer, before.Index, deletion, c.limits)
	if err != nil {
		return Report{}, err
	}
	sighted, unseen, err := sightings.Delete(c.ctx, c.writer, before.Sighted, sightings.Deletion(deletion), c.limits)
	if err != nil {
		return Report{}, err
	}
	if err := c.forgetAttributes(&outcome, unseen, deletion); err != nil {
		return Report{}, err
	}
	if outcome.Root != before.Index || sighted != before.Sighted {
		c.Sighted = sighted
		if err := c.apply(outcome); err != nil {
			return Report{}, err
		}
	}
	return Report{
		Committed: true, Removed: before.Index.Contacts - c.Index.Contacts, Forgotten: before.Index.Vertices - c.Index.Vertices,
		Sightings: before.Sighted.Count - sighted.Count,
	}, nil
}

// forgetAttributes removes from the outcome of a deletion the attributes of those who are left with neither contacts
// nor sightings. Unseen are the labels, in byte order, that have lost their last sighting.
func (c *change) forgetAttributes(outcome *index.Change, unseen []string, d index.Deletion) error {
	attributes, err := index.LoadAttributes(c.reader, c.Index)
	if err != nil || len(attributes) == 0 {
		return err
	}
	labels, err := c.labels()
	if err != nil {
		return err
	}
	roster, err := sightings.OpenRoster(c.reader, c.Sighted)
	if err != nil {
		return err
	}
	slices.Sort(outcome.Forgotten)
	candidates := slices.Concat(outcome.Forgotten, unseen)
	if d.Before == temporal.Never {
		candidates = append(candidates, d.Labels...) // they may have had nothing but attributes
	}
	changed := false
	for _, label := range slices.DeleteFunc(candidates, func(label string) bool { return !attributes.Has(label) }) {
		_, hadContacts, contactsErr := labels.Lookup(label)
		hadSightings, rosterErr := roster.Has(label)
		if err := cmp.Or(contactsErr, rosterErr); err != nil {
			return err
		}
		_, lostContacts := slices.BinarySearch(outcome.Forgotten, label)
		_, lostSightings := slices.BinarySearch(unseen, label)
		if hadContacts == lostContacts && hadSightings == lostSightings {
			attributes.Remove(label)
			changed = true
		}
	}
	if changed {
		index.SaveAttributes(c.writer, &outcome.Root, attributes)
	}
	return nil
}

func (s *state) previewDeletion(ctx context.Context, what Deletion) (r Report, err error) {
	deletion, err := s.deletion(what)
	if err != nil {
		return Report{}, err
	}
	if r.Removed, r.Forgotten, err = index.Preview(ctx, s.reader, s.Index, deletion); err != nil {
		return Report{}, err
	}
	r.Sightings, err = sightings.Preview(ctx, s.reader, s.Sighted, sightings.Deletion(deletion))
	return r, err
}

// deletion translates a Deletion, each of whose labels must have contacts, sightings or attributes.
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
			if _, _, err := s.lookupKnown(label); err != nil {
				return index.Deletion{}, err
			}
		}
		d.Labels = append(d.Labels, label)
	}
	return d, nil
}
