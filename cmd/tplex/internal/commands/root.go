// Package commands has one file for each command of tplex. What they have in common is in the packages beside it.
package commands

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
)

// AnalysesGroup is the heading of the commands that are made from the catalogue.
const AnalysesGroup = "Analyse files or a database"

// Run executes a command line and returns its exit status.
func Run(ctx context.Context, a *app.App, args []string) int {
	root := Root(a)
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	a.ClearProgress()
	begun := a.Question != nil // or else the error is cobra's
	switch {
	case err == nil:
		return 0
	case !begun && failure.IsClosedPipe(err): // such as a script for completion, piped to head
		return 0
	case !begun || failure.IsUsage(err):
		a.Say("tplex: %v\nSee '%s --help'.", err, command.CommandPath())
		return 2
	}
	a.Say("tplex: %s", a.Explain(ctx, err))
	return 1
}

// Root returns the command tplex, with all the others below it.
func Root(a *app.App) *cobra.Command {
	root := &cobra.Command{
		Use:   "tplex",
		Short: "Find the groups in a temporal network",
		Long: `tplex finds the groups in timestamped contacts: who met, mailed or called whom, and when.

A group is a maximal Δ-k-plex: for a stretch of time, in every window of length Δ,
each member is in contact with all the others but at most k-1.`,
		Example: `  tplex gatherings contacts.csv --delta 10m

  tplex ingest study.tplex contacts.csv
  tplex profile study.tplex
  tplex gatherings study.tplex --delta 10m --vertex Amara`,
		Version:       a.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.Stdin)
	root.SetOut(a.Stdout)
	root.SetErr(a.Stderr)
	cobra.EnableCommandSorting = false
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, c := range commands {
			a.AddResourceFlags(c)
			c.GroupID = title
			c.Flags().SortFlags = false
			root.AddCommand(c)
		}
	}
	analyses := analysisCommands(a)
	gatherings, others := analyses[0], analyses[1:]
	group("Find groups", gatherings, findCommand(a), ingestCommand(a), profileCommand(a), enumerateCommand(a), mergeCommand(a))
	group("Ask about them", queryCommand(a), showCommand(a), serveCommand(a))
	group(AnalysesGroup, others...)
	group("Keep a database", infoCommand(a), annotateCommand(a), exportCommand(a), deleteCommand(a), refreshCommand(a),
		dropCommand(a), compactCommand(a), checkCommand(a), backupCommand(a))
	return root
}
