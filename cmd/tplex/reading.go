package main

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input"
)

const dryRunRows = 10

// ingest reads files into a database, and says how it read them.
// The file of --bad-rows is replaced only if the contacts are stored.
func (in *inputFlags) ingest(ctx context.Context, a *app, s session, files []string, o db.IngestOptions) (db.Report, error) {
	if in.badRows == "" {
		return in.store(ctx, a, s, files, o, nil)
	}
	badRows, err := a.createFile(in.badRows)
	if err != nil {
		return db.Report{}, err
	}
	defer badRows.Discard()
	var kept io.Writer = badRows
	if badRows.IsTerminal() {
		kept = output.Terminal(badRows)
	}
	report, err := in.store(ctx, a, s, files, o, kept)
	if !report.Committed {
		return report, err
	}
	return report, errors.Join(err, badRows.Commit())
}

func (in *inputFlags) store(ctx context.Context, a *app, s session, files []string, o db.IngestOptions, badRows io.Writer) (db.Report, error) {
	options, err := in.options(a, s)
	if err != nil {
		return db.Report{}, err
	}
	options.BadRows = badRows
	source, read := input.Files(ctx, files, options)
	if in.refuseSecondTime != nil {
		source = untilSecondTime(source, in.refuseSecondTime)
	}
	report, err := s.Ingest(ctx, source, o)
	if !report.Committed {
		return report, advise(fromFile(err), "Nothing was stored.")
	}
	a.describeInput(read)
	if report.SelfLoops > 0 {
		a.say("skipped %s between two spellings of one label", counted(report.SelfLoops, "self-loop"))
	}
	return report, err
}

// untilSecondTime passes batches on, and fails with refusal at the first one whose contacts do not all have one time.
func untilSecondTime(source db.Source, refusal error) db.Source {
	return func(yield func(db.Batch, error) bool) {
		for batch, err := range source {
			differs := func(c db.Contact) bool { return c.Time+c.Duration != batch.Contacts[0].Time }
			if err == nil && slices.ContainsFunc(batch.Contacts, differs) {
				err = refusal
			}
			if !yield(batch, err) || err != nil {
				return
			}
		}
	}
}

func (a *app) describeInput(read *input.Report) {
	for _, line := range slices.Concat(read.Layouts, read.Notes) {
		a.say("%s", line)
	}
	for _, warning := range read.Warnings {
		a.warn(warning)
	}
}

// preview prints how the files are read, and their first contacts.
func (in *inputFlags) preview(ctx context.Context, a *app, files []string, s session) error {
	options, err := in.options(a, s)
	if err != nil {
		return err
	}
	source, read := input.Files(ctx, files, options)
	var first db.Batch
	for batch, err := range source {
		if err != nil {
			return fromFile(err)
		}
		first = db.Batch{Clock: batch.Clock, Contacts: slices.Clone(batch.Contacts[:min(len(batch.Contacts), dryRunRows)])}
		break
	}
	a.describeInput(read)
	lasting := slices.ContainsFunc(first.Contacts, func(c db.Contact) bool { return c.Duration > 0 })
	if err := previewContacts(a, first.Clock, lasting, first.Contacts); err != nil {
		return err
	}
	a.say("nothing was stored")
	return nil
}
