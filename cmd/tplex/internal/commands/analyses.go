package commands

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/analysis"
	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/reading"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// drawings are what some analyses show on a terminal in place of a table.
var drawings = map[string]func(*app.App, app.Session, column.Rows) (string, error){"stats": drawStats}

// analysisCommands returns a command for each entry of the catalogue.
func analysisCommands(a *app.App) (commands []*cobra.Command) {
	for _, e := range analysis.Catalogue() {
		commands = append(commands, (&analysisCommand{Entry: e, app: a}).command())
	}
	return commands
}

type analysisCommand struct {
	catalogue.Entry
	app *app.App
	in  reading.Flags
	out results.Destination
}

func (ac *analysisCommand) command() *cobra.Command {
	help := ac.Help + "\n\nFILE is contact files or a database, and nothing is stored."
	if ac.Input == catalogue.StoredPlexes {
		help += " A stored result set answers if one\nfits --delta, --k and --pad. If none does and --delta is given, the plexes are searched."
	}
	c := ac.app.Command(app.Spec{Use: ac.Name, Args: []string{"FILE..."}, Short: ac.Summary, Long: help, Example: ac.Example}, ac.run)
	for _, o := range ac.Options {
		flags.AddOption(c, o)
	}
	ac.addInputFlags(c)
	ac.addOutputFlags(c)
	if ac.Gatherings != nil {
		describeGatheringsFlags(c)
	} else {
		ac.app.AddMaxPlexes(c)
	}
	return c
}

func (ac *analysisCommand) addInputFlags(c *cobra.Command) {
	if ac.Input != catalogue.Contacts {
		flags.AddSearch(c)
	}
	ac.in.Add(c)
	switch ac.Input {
	case catalogue.Contacts:
		flags.AddWindow(c, "contacts")
	case catalogue.ContactsAndPlexes:
		flags.AddWindow(c, "contacts")
		flags.AddMinSize(c, "2k+1")
		flags.AddMinDuration(c)
	case catalogue.Plexes:
		flags.AddFilters(c, "2k+1")
	case catalogue.StoredPlexes:
		flags.AddFilters(c, "all that are stored, or else 2k+1")
	}
}

func (ac *analysisCommand) addOutputFlags(c *cobra.Command) {
	if ac.Sorts {
		flags.AddSort(c)
	}
	if ac.Noun != "" {
		flags.AddLimit(c, ac.Noun)
		ac.out.AddCount(c, ac.Noun)
	}
	headers := ac.Table().Headers
	switch {
	case drawings[ac.Name] != nil:
		ac.out.Add(c, "a drawing on a terminal, else tsv", results.RowFormats...)
	case ac.Gatherings != nil:
		ac.out.Add(c, "a summary on a terminal, else tsv", slices.Concat(results.RowFormats, []output.Format{output.GEXF, output.HIF, output.GBI})...)
	case output.ListsGroups(headers):
		ac.out.AddForRows(c, output.GBI)
	default:
		ac.out.AddForRows(c)
	}
	if slices.ContainsFunc(headers, func(h column.Header) bool { return h.Labels }) {
		ac.out.AddShow(c)
	}
	if slices.ContainsFunc(headers, func(h column.Header) bool { return h.Kind == column.TimeKind }) {
		flags.AddLocal(c)
	}
}

func (ac *analysisCommand) run(ctx context.Context, paths []string) error {
	a := ac.app
	if err := a.Question.CheckOptions(ac.Entry); err != nil {
		return err
	}
	if err := ac.out.Check(a, paths...); err != nil {
		return err
	}
	if ac.Input.NeedsPlexes() {
		ac.in.NeedDelta(a)
	}
	return reading.WithContacts(ctx, a, paths, &ac.in, func(s app.Session) error { return ac.answer(ctx, s) })
}

func (ac *analysisCommand) answer(ctx context.Context, s app.Session) error {
	a := ac.app
	mustSearch := ac.Input == catalogue.Plexes || ac.Input == catalogue.StoredPlexes && s.Path == ""
	if mustSearch && a.Question.LacksDelta(s.Info) {
		return a.MissingDelta(s.Path)
	}
	if err := a.Question.SetOptions(ac.Entry, s.Info); err != nil {
		return err
	}
	origin, err := a.Question.Origin(ac.Input, s.Info)
	if err != nil {
		return err
	}
	f, err := a.Filter(s)
	if err != nil {
		return err
	}
	if ac.Gatherings != nil {
		return ac.answerWithGatherings(ctx, s, origin, f)
	}
	err = s.AdviseOnSets(ac.write(ctx, s, ac.Rows(ctx, s.DB, origin, f)), a.Question, f)
	if errors.Is(err, db.ErrNoResultSet) {
		return failure.Advise(err, "Or add --delta D here, to search and store nothing.")
	}
	return err
}

func (ac *analysisCommand) write(ctx context.Context, s app.Session, rows column.Rows) error {
	a, out := ac.app, &ac.out
	if draw := drawings[ac.Name]; draw != nil && a.Width > 0 && out.Format == "" && !out.Count {
		drawing, err := draw(a, s, rows)
		if err != nil {
			return err
		}
		return out.WriteText(a, drawing)
	}
	attributes, err := out.Attributes(ctx, s)
	if err != nil {
		return err
	}
	layout := output.AnalysisLayout{Headers: ac.Table().Headers, Show: out.Show, Attributes: attributes}
	if out.Format == output.GBI && !out.Count {
		if !output.ListsGroups(layout.Headers) {
			return failure.Usage("--format gbi needs a row for each group, which these flags do not give")
		}
		return out.Write(a, func(w io.Writer, _ output.Format) error { return output.WriteGBI(w, a.TempDir, rows, layout.Group) })
	}
	return results.WriteRows(a, s, out, layout.Columns(), rows, layout.WriteRow)
}
