package main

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

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
)

var rowFormats = []output.Format{output.Table, output.TSV, output.CSV, output.JSON, output.JSONL, output.Parquet}

// A destination is where results go, and in what format.
type destination struct {
	format  output.Format // empty unless it was asked for
	path    string
	formats []output.Format
	count   bool
	show    []string
}

func (d *destination) add(c *cobra.Command, usual string, formats ...output.Format) {
	names := map[string]output.Format{}
	var list []string
	for _, format := range formats {
		names[string(format)] = format
		list = append(list, string(format))
	}
	d.formats = formats
	addChoice(c, &d.format, "format", names, fmt.Sprintf("write as `FORMAT`: %s (default: %s)", strings.Join(list, ", "), usual))
	c.Flags().StringVarP(&d.path, "output", "o", "", "write to `FILE`, in the format of its extension")
}

func (d *destination) addForRows(c *cobra.Command, more ...output.Format) {
	d.add(c, "a table on a terminal, else tsv", slices.Concat(rowFormats, more)...)
}

func (d *destination) addCount(c *cobra.Command, what string) {
	c.Flags().BoolVar(&d.count, "count", false, "print only the number of "+what)
}

func (d *destination) addShow(c *cobra.Command) {
	c.Flags().StringSliceVar(&d.show, "show", nil, "add the attributes with these `NAMES` as columns")
}

// check settles the format of a file, and refuses to replace any of those that the command reads.
func (d *destination) check(a *app, inputs ...string) (err error) {
	if d.path == "-" {
		d.path = ""
	}
	if d.path != "" && d.format == "" && !d.count {
		if d.format, err = output.FormatOf(d.path); err != nil {
			return usageError{err}
		}
		if !slices.Contains(d.formats, d.format) {
			return usage("--output %s: this command cannot write %s", d.path, d.format)
		}
	}
	return a.expectOutput(d.path, inputs...)
}

// write runs produce on the destination. A file appears only if that succeeds.
// A reader of the results that has had enough and closes its pipe is no failure.
func (d *destination) write(a *app, produce func(io.Writer, output.Format) error) error {
	var err error
	switch {
	case d.path != "":
		err = d.writeFile(a, produce)
	case sendsEvents:
		err = produce(a.stdout, cmp.Or(d.format, output.Events))
	case a.width == 0:
		err = produce(a.stdout, cmp.Or(d.format, output.TSV))
	default:
		err = d.writeTerminal(a, a.stdout, produce)
	}
	if isClosedPipe(err) {
		return nil
	}
	return err
}

func (d *destination) writeFile(a *app, produce func(io.Writer, output.Format) error) error {
	file, err := a.createFile(d.path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if file.IsTerminal() {
		return d.writeTerminal(a, file, produce)
	}
	if err := produce(file, d.format); err != nil {
		return err
	}
	return file.Commit()
}

func (d *destination) writeTerminal(a *app, terminal io.Writer, produce func(io.Writer, output.Format) error) error {
	if d.format == output.Parquet {
		return usage("Parquet is not for a terminal: pass --output FILE")
	}
	return produce(screen{&a.meter, output.Terminal(terminal)}, cmp.Or(d.format, output.Table))
}

func (d *destination) writeText(a *app, text string) error {
	return d.write(a, func(w io.Writer, _ output.Format) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (d *destination) writeCount(a *app, n int64) error { return d.writeText(a, fmt.Sprintln(n)) }

// warnOfLongTimes is for a command that is about to write times.
func (d *destination) warnOfLongTimes(a *app, s session) {
	isJSON := d.format == output.JSON || d.format == output.JSONL || d.format == output.HIF
	toPython := sendsEvents && d.path == "" // which keeps every digit
	if !isJSON || toPython || s.clock.FitsDouble(s.info.First, s.info.Last) {
		return
	}
	remedy := "--format tsv or csv is safe if they are read as text"
	if s.clock.Tick%s.clock.Unit == 0 {
		remedy = "--format parquet keeps them exact, and so do tsv and csv if they are read as 64-bit integers"
	}
	if s.info.OnCalendar() {
		remedy += "; --local writes them as dates"
	}
	a.warn("these times have more digits than JavaScript, R and other readers of JSON keep, and two may be read as one: " + remedy)
}

// writeRows writes one row of the given columns for each item, or counts them.
func writeRows[T any](a *app, s session, d *destination, columns []output.Column, items iter.Seq2[T, error], row func(*output.Writer, T)) error {
	if d.count {
		n := int64(0)
		for _, err := range items {
			if err != nil {
				return err
			}
			n++
		}
		return d.writeCount(a, n)
	}
	if slices.ContainsFunc(columns, func(c output.Column) bool { return c.Kind == output.Time }) {
		d.warnOfLongTimes(a, s)
	}
	return d.write(a, func(to io.Writer, format output.Format) error {
		w := output.NewWriter(to, format, s.clock, columns...)
		return output.WriteRows(w, items, func(item T) error {
			row(w, item)
			return w.EndRow()
		})
	})
}

// attributes returns the stored attributes if --show asks for any, each of which must exist.
func (d *destination) attributes(ctx context.Context, s session) (db.Attributes, error) {
	if len(d.show) == 0 {
		return nil, nil
	}
	all, err := s.Attributes(ctx)
	if err != nil {
		return nil, err
	}
	for _, name := range d.show {
		if all[name] == nil {
			stored := strings.Join(slices.Sorted(maps.Keys(all)), ", ")
			return nil, usage("--show %s: there is no such attribute (stored: %s)", name, cmp.Or(stored, "none"))
		}
	}
	return all, nil
}
