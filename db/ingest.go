package db

import (
	"context"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/sightings"
)

// IngestOptions modify an ingest.
type IngestOptions struct {
	NoRefresh bool // leave the result sets stale, for a later [DB.Refresh]
}

// A Report says what an ingest or a deletion did.
type Report struct {
	Committed bool  // the contacts have been changed as asked, even if the refresh then failed
	Added     int64 // contacts; one with a duration counts at each of its ticks
	Repeated  int64
	Removed   int64
	Forgotten int64 // vertices that a deletion left without contacts
	SelfLoops int64 // skipped
	Sightings int64 // added or removed; the contacts that they make are counted above
	Refreshed []Refreshed
}

// Ingest adds contacts and sightings, all or none, and then refreshes the result sets.
//
// The first ingest fixes the clock, to the finest that its batches have.
// A later batch must be on that clock, or one whose tick is a multiple of its tick.
func (d *DB) Ingest(ctx context.Context, source Source, o IngestOptions) (r Report, err error) {
	if source == nil {
		return Report{}, invalid("an ingest needs a source")
	}
	first := false
	err = d.write(ctx, func(c *change) error {
		first = c.Index.Contacts == 0
		r, err = c.ingest(source)
		if err != nil {
			return err
		}
		if o.NoRefresh {
			return nil
		}
		r.Refreshed, err = c.refresh(Stale)
		return err
	})
	if err != nil {
		return r, err
	}
	if first || r.Added == 0 { // nothing was rewritten, so no room has become free
		return r, nil
	}
	return r, d.file.Tidy(ctx)
}

func (c *change) ingest(source Source) (Report, error) {
	if err := c.upgrade(); err != nil {
		return Report{}, err
	}
	contacts, err := index.NewIngest(c.ctx, c.writer, c.Index, c.limits)
	if err != nil {
		return Report{}, err
	}
	defer contacts.Close()
	in := ingester{Ingest: contacts, clock: Clock{c.Dates, c.Unit, c.Tick}, fixed: c.Tick != 0}
	in.sightings = sightings.NewIngest(c.ctx, c.writer, c.Sighted, c.limits)
	defer in.sightings.Close()
	in.rules = pairing.Rules{Space: c.Sighted.Space(), Memory: c.limits.Memory}
	var sighted sightings.Root
	for _, source := range []Source{source, in.pairSightings(&sighted, c.progressIn("pairing"))} {
		if err := in.takeAll(c.ctx, source, c.limits.Workers); err != nil {
			return Report{}, err
		}
	}
	outcome, err := contacts.Finish(c.progressIn("storing"))
	if err != nil {
		return Report{}, err
	}
	before := c.manifest
	if len(outcome.Ticks) > 0 || sighted != before.Sighted {
		c.Sighted = sighted
		c.Dates, c.Unit, c.Tick = in.clock.Dates, in.clock.Unit, in.clock.Tick
		if err := c.apply(outcome); err != nil {
			return Report{}, err
		}
	}
	added := c.Index.Contacts - before.Index.Contacts
	return Report{
		Committed: true, Added: added, Repeated: in.given - added, SelfLoops: in.selfLoops,
		Sightings: sighted.Count - before.Sighted.Count,
	}, nil
}

func (c *change) progressIn(stage string) func(share float64) {
	return func(share float64) { c.progress(Progress{Stage: stage, Share: share}) }
}
