package reading

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input"
)

const dryRunRows = 10

// Preview prints how the files are read, and their first contacts.
func (in *Flags) Preview(ctx context.Context, a *app.App, files []string, s app.Session) error {
	options, err := in.options(a, s)
	if err != nil {
		return err
	}
	source, read := input.Files(ctx, files, options)
	var first db.Batch
	for batch, err := range source {
		if errors.Is(err, input.ErrNobodyMet) { // an ingest would keep them, for those of other files to meet
			a.Warn(input.ErrNobodyMet.Error())
		} else if err != nil {
			return failure.FromFile(err)
		}
		first = db.Batch{Clock: batch.Clock, Contacts: slices.Clone(batch.Contacts[:min(len(batch.Contacts), dryRunRows)])}
		break
	}
	describeInput(a, read)
	for _, example := range read.Examples {
		a.Say("  %s", example)
	}
	lasting := slices.ContainsFunc(first.Contacts, func(c db.Contact) bool { return c.Duration > 0 })
	if err := previewContacts(a, first.Clock, lasting, first.Contacts); err != nil {
		return err
	}
	a.Say("nothing was stored")
	return nil
}

// previewContacts prints a few contacts, which no database holds yet.
func previewContacts(a *app.App, clock db.Clock, withEnd bool, contacts []db.Contact) error {
	info := db.Info{Clock: clock, Contacts: int64(len(contacts))}
	if len(contacts) > 0 {
		byTime := func(a, b db.Contact) int { return cmp.Compare(a.Time, b.Time) }
		info.First, info.Last = slices.MinFunc(contacts, byTime).Time, slices.MaxFunc(contacts, byTime).Time
	}
	shown, err := a.Question.Clock(info)
	if err != nil {
		return err
	}
	return new(results.Destination).Write(a, func(w io.Writer, format output.Format) error {
		return output.WriteContacts(w, format, shown, output.ContactLayout{WithEnd: withEnd}, output.Each(contacts))
	})
}
