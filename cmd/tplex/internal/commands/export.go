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
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
)

func exportCommand(a *app.App) *cobra.Command {
	var (
		out   results.Destination
		model db.NullModel
	)
	null := catalogue.Entry{Options: catalogue.NullOptions(&model)}
	c := a.Command(app.Spec{
		Use: "export", Args: []string{"DB"}, Short: "Write the contacts back out",
		Long: "Ingesting them, in any format, gives the same contacts on the same clock.\nWith --null, it writes the first draw of 'tplex chance' in their place.",
		Example: "tplex export study.tplex > contacts.tsv\ntplex export study.tplex --from 2025-03-13 --output late.parquet\n" +
			"tplex export study.tplex --null shift --by day --seed 7",
	}, func(ctx context.Context, args []string) error {
		if err := cmp.Or(a.Question.CheckOptions(null), out.Check(a, args...)); err != nil {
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
			if err := a.Question.SetOptions(null, s.Info); err != nil {
				return err
			}
			if model.Null == "" {
				return export(ctx, a, s, &out, f)
			}
			if s.DB, err = draw(ctx, s.DB, f, model); err != nil {
				return err
			}
			defer s.Close()
			return export(ctx, a, s, &out, f)
		})
	})
	flags.AddWindow(c, "contacts")
	for _, o := range null.Options {
		flags.AddOption(c, o)
	}
	out.Add(c, "tsv", results.RowFormats...)
	flags.AddLocal(c)
	return c
}

func draw(ctx context.Context, d *db.DB, f db.Filter, model db.NullModel) (*db.DB, error) {
	sel, err := d.Select(ctx, nil, f)
	if err != nil {
		return nil, err
	}
	defer sel.Close()
	return sel.Draw(ctx, model)
}

func export(ctx context.Context, a *app.App, s app.Session, out *results.Destination, f db.Filter) error {
	contacts := s.Export(ctx, f.From, f.To)
	layout, err := output.Export{Format: out.Format, Clock: s.Clock, Info: s.Info, Labels: s.Labels(ctx), Contacts: contacts}.Layout()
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
}
