package main

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
)

func (a *app) exportCommand() *cobra.Command {
	var out destination
	c := a.command(spec{
		use: "export", args: []string{"DB"}, short: "Write the contacts back out",
		long:    "Ingesting them, in any format, gives the same contacts on the same clock.",
		example: "tplex export study.tplex > contacts.tsv\ntplex export study.tplex --from 2025-03-13 --output late.parquet",
	}, func(ctx context.Context, args []string) error {
		if err := out.check(a, args...); err != nil {
			return err
		}
		out.format = cmp.Or(out.format, output.TSV)
		return a.with(ctx, args[0], toRead, func(s session) error {
			f, err := a.filter(s)
			if err != nil {
				return err
			}
			contacts := s.Export(ctx, f.From, f.To)
			export := output.Export{Format: out.format, Clock: s.clock, Info: s.info, Labels: s.Labels(ctx), Contacts: contacts}
			layout, err := export.Layout(ctx)
			if err != nil {
				return err
			}
			if layout.Escaped {
				a.warn("a table shows the control characters in labels as escapes, which an ingest keeps; every other format is exact")
			}
			out.warnOfLongTimes(a, s)
			return out.write(a, func(w io.Writer, format output.Format) error {
				return output.WriteContacts(w, format, s.clock, layout, contacts)
			})
		})
	})
	addPeriodFlags(c, "contacts")
	out.add(c, "tsv", rowFormats...)
	addLocal(c)
	return c
}

// previewContacts prints a few contacts, which no database holds yet.
func previewContacts(a *app, clock db.Clock, withEnd bool, contacts []db.Contact) error {
	info := db.Info{Clock: clock, Contacts: int64(len(contacts))}
	if len(contacts) > 0 {
		byTime := func(a, b db.Contact) int { return cmp.Compare(a.Time, b.Time) }
		info.First, info.Last = slices.MinFunc(contacts, byTime).Time, slices.MaxFunc(contacts, byTime).Time
	}
	shown, err := a.question.Clock(info)
	if err != nil {
		return err
	}
	return new(destination).write(a, func(w io.Writer, format output.Format) error {
		return output.WriteContacts(w, format, shown, output.ContactLayout{WithEnd: withEnd}, output.Each(contacts))
	})
}
