package reading

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input"
)

// Ingest reads files into a database, and says how it read them.
// The file of --bad-rows is replaced only if the contacts are stored.
func (in *Flags) Ingest(ctx context.Context, a *app.App, s app.Session, files []string, o db.IngestOptions) (db.Report, error) {
	if in.badRows == "" {
		return in.store(ctx, a, s, files, o, nil)
	}
	badRows, err := a.CreateFile(in.badRows)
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

func (in *Flags) store(ctx context.Context, a *app.App, s app.Session, files []string, o db.IngestOptions, badRows io.Writer) (db.Report, error) {
	options, err := in.options(a, s)
	if err != nil {
		return db.Report{}, err
	}
	options.BadRows = badRows
	options.KeepSightings = true
	source, read := input.Files(ctx, files, options)
	if in.refuseSecondTime != nil {
		source = untilSecondTime(source, in.refuseSecondTime)
	}
	report, err := s.Ingest(ctx, source, o)
	if !report.Committed {
		return report, failure.Advise(failure.FromFile(err), "Nothing was stored.")
	}
	describeInput(a, read)
	if report.SelfLoops > 0 {
		a.Say("skipped %s between two spellings of one label", console.Counted(report.SelfLoops, "self-loop"))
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

func describeInput(a *app.App, read *input.Report) {
	for _, line := range slices.Concat(read.Layouts, read.Notes) {
		a.Say("%s", line)
	}
	for _, warning := range read.Warnings {
		a.Warn(warning)
	}
}
