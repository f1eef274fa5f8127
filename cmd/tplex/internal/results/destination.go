// Package results sends a command's rows or plexes where --output and --format say.
package results

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/seq"
)

// RowFormats are the formats in which any rows can be written.
var RowFormats = []output.Format{output.Table, output.TSV, output.CSV, output.JSON, output.JSONL, output.Parquet}

// A Destination is where results go, and in what format.
type Destination struct {
	Format  output.Format // empty unless it was asked for
	Path    string
	formats []output.Format
	Count   bool
	Show    []string
}

// Add adds --format and --output. The help names usual as the default format.
func (d *Destination) Add(c *cobra.Command, usual string, formats ...output.Format) {
	names := map[string]output.Format{}
	var list []string
	for _, format := range formats {
		names[string(format)] = format
		list = append(list, string(format))
	}
	d.formats = formats
	flags.AddChoice(c, &d.Format, "format", names, fmt.Sprintf("write as `FORMAT`: %s (default: %s)", strings.Join(list, ", "), usual))
	c.Flags().StringVarP(&d.Path, "output", "o", "", "write to `FILE`, in the format of its extension")
}

// AddForRows is Add for the RowFormats and some more.
func (d *Destination) AddForRows(c *cobra.Command, more ...output.Format) {
	d.Add(c, "a table on a terminal, else tsv", slices.Concat(RowFormats, more)...)
}

// AddCount adds --count.
func (d *Destination) AddCount(c *cobra.Command, what string) {
	c.Flags().BoolVar(&d.Count, "count", false, "print only the number of "+what)
}

// AddShow adds --show.
func (d *Destination) AddShow(c *cobra.Command) {
	c.Flags().StringSliceVar(&d.Show, "show", nil, "add the attributes with these `NAMES` as columns")
}

// Check takes the format of a file from its extension, and refuses a file that would replace one of the inputs.
func (d *Destination) Check(a *app.App, inputs ...string) (err error) {
	if d.Path == "-" {
		d.Path = ""
	}
	if d.Path != "" && d.Format == "" && !d.Count {
		if d.Format, err = output.FormatOf(d.Path); err != nil {
			return failure.Usage("%w", err)
		}
		if !slices.Contains(d.formats, d.Format) {
			return failure.Usage("--output %s: this command cannot write %s", d.Path, d.Format)
		}
	}
	return a.ExpectOutput(d.Path, inputs...)
}

// Write runs produce on the destination. A file appears only if that succeeds.
// A reader of the results that has had enough and closes its pipe is no failure.
func (d *Destination) Write(a *app.App, produce func(io.Writer, output.Format) error) error {
	var err error
	switch {
	case d.Path != "":
		err = d.writeFile(a, produce)
	case console.SendsEvents:
		err = produce(a.Stdout, cmp.Or(d.Format, output.Events))
	case a.Width == 0:
		err = produce(a.Stdout, cmp.Or(d.Format, output.TSV))
	default:
		err = d.writeTerminal(a, a.Stdout, produce)
	}
	if failure.IsClosedPipe(err) {
		return nil
	}
	return err
}

func (d *Destination) writeFile(a *app.App, produce func(io.Writer, output.Format) error) error {
	file, err := a.CreateFile(d.Path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if file.IsTerminal() {
		return d.writeTerminal(a, file, produce)
	}
	if err := produce(file, d.Format); err != nil {
		return err
	}
	return file.Commit()
}

func (d *Destination) writeTerminal(a *app.App, terminal io.Writer, produce func(io.Writer, output.Format) error) error {
	if d.Format == output.Parquet {
		return failure.Usage("Parquet is not for a terminal: pass --output FILE")
	}
	return produce(a.ResultsOn(terminal), cmp.Or(d.Format, output.Table))
}

// WriteText writes text as it is, whatever the format.
func (d *Destination) WriteText(a *app.App, text string) error {
	return d.Write(a, func(w io.Writer, _ output.Format) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// WriteCount writes the answer to --count.
func (d *Destination) WriteCount(a *app.App, n int64) error { return d.WriteText(a, fmt.Sprintln(n)) }

// WarnOfLongTimes warns if the output is JSON and its times have more digits than a 64-bit float holds.
func (d *Destination) WarnOfLongTimes(a *app.App, s app.Session) {
	isJSON := d.Format == output.JSON || d.Format == output.JSONL || d.Format == output.HIF
	toPython := console.SendsEvents && d.Path == "" // which keeps every digit
	if !isJSON || toPython || s.Clock.FitsDouble(s.Info.First, s.Info.Last) {
		return
	}
	remedy := "--format tsv or csv is safe if they are read as text"
	if s.Clock.Tick%s.Clock.Unit == 0 {
		remedy = "--format parquet keeps them exact, and so do tsv and csv if they are read as 64-bit integers"
	}
	if s.Info.OnCalendar() {
		remedy += "; --local writes them as dates"
	}
	a.Warn("these times have more digits than JavaScript, R and other readers of JSON keep, and two may be read as one: " + remedy)
}

// WriteRows writes one row of the given columns for each item, or counts them.
func WriteRows[T any](a *app.App, s app.Session, d *Destination, columns []output.Column, items iter.Seq2[T, error], row func(*output.Writer, T)) error {
	if d.Count {
		n, err := seq.Count(items)
		if err != nil {
			return err
		}
		return d.WriteCount(a, n)
	}
	if slices.ContainsFunc(columns, func(c output.Column) bool { return c.Kind == output.Time }) {
		d.WarnOfLongTimes(a, s)
	}
	return d.Write(a, func(to io.Writer, format output.Format) error {
		w := output.NewWriter(to, format, s.Clock, columns...)
		return output.WriteRows(w, items, func(item T) error {
			row(w, item)
			return w.EndRow()
		})
	})
}

// Attributes returns the stored attributes if --show asks for any, each of which must exist.
func (d *Destination) Attributes(ctx context.Context, s app.Session) (db.Attributes, error) {
	if len(d.Show) == 0 {
		return nil, nil
	}
	all, err := s.Attributes(ctx)
	if err != nil {
		return nil, err
	}
	for _, name := range d.Show {
		if all[name] == nil {
			stored := strings.Join(slices.Sorted(maps.Keys(all)), ", ")
			return nil, failure.Usage("--show %s: there is no such attribute (stored: %s)", name, cmp.Or(stored, "none"))
		}
	}
	return all, nil
}
