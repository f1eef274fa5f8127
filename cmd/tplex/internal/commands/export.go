package commands

import (
	"cmp"
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
)

func exportCommand(a *app.App) *cobra.Command {
	var out results.Destination
	c := a.Command(app.Spec{
		Use: "export", Args: []string{"DB"}, Short: "Write the contacts back out",
		Long:    "Ingesting them, in any format, gives the same contacts on the same clock.",
		Example: "tplex export study.tplex > contacts.tsv\ntplex export study.tplex --from 2025-03-13 --output late.parquet",
	}, func(ctx context.Context, args []string) error {
		if err := out.Check(a, args...); err != nil {
			return err
		}
		if !console.SendsEvents {
			out.Format = cmp.Or(out.Format, output.TSV)
		}
		return a.With(ctx, args[0], app.ToRead, func(s app.Session) error {
			f, err := a.Filter(s)
			if err != nil {
				return err
			}
			contacts := s.Export(ctx, f.From, f.To)
			export := output.Export{Format: out.Format, Clock: s.Clock, Info: s.Info, Labels: s.Labels(ctx), Contacts: contacts}
			layout, err := export.Layout()
			if err != nil {
				return err
			}
			if layout.Escaped {
				a.Warn("a table shows the control characters in labels as escapes, which an ingest keeps; every other format is exact")
			}
			out.WarnOfLongTimes(a, s)
			return out.Write(a, func(w io.Writer, format output.Format) error {
				return output.WriteContacts(w, format, s.Clock, layout, contacts)
			})
		})
	})
	flags.AddWindow(c, "contacts")
	out.Add(c, "tsv", results.RowFormats...)
	flags.AddLocal(c)
	return c
}
