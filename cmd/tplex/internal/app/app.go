// Package app has what every command needs: its parsed flags, its limits on resources, its open database,
// and the advice that it gives after an error.
package app

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
	"github.com/tplexdb/tplex/internal/outfile"
)

// An App is the state of one command line, from parsing to exit.
type App struct {
	console.Console
	Stdin       io.Reader
	Version     string
	TuneRuntime func(memory int64, workers int) // nil in tests

	Question *question.Question // the flags that were given; nil until the command line has been parsed
	path     string             // of the database

	Workers   int
	Memory    flags.ByteSize
	TempDir   string
	Wait      time.Duration
	MaxPlexes int64

	Guard outfile.Guard
}

// A Spec is what every command has.
type Spec struct {
	Use, Short, Long, Example string
	Args                      []string // their names; a last one that ends in "..." may repeat
}

// Command returns a command that checks its arguments and its question before it runs.
func (a *App) Command(s Spec, run func(ctx context.Context, args []string) error) *cobra.Command {
	return &cobra.Command{
		Use:     strings.Join(append([]string{s.Use}, s.Args...), " "),
		Short:   s.Short,
		Long:    strings.TrimSpace(s.Short + ".\n\n" + s.Long),
		Example: "  " + strings.ReplaceAll(s.Example, "\n", "\n  "),
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) < len(s.Args) {
				return fmt.Errorf("%s is missing: tplex %s %s", strings.TrimSuffix(s.Args[len(args)], "..."), s.Use, strings.Join(s.Args, " "))
			}
			if len(args) > len(s.Args) && !strings.HasSuffix(s.Args[len(s.Args)-1], "...") {
				return fmt.Errorf("%q is one argument too many: tplex %s %s", args[len(s.Args)], s.Use, strings.Join(s.Args, " "))
			}
			return nil
		},
		RunE: func(c *cobra.Command, args []string) (err error) {
			if a.Question, err = flags.Question(c.Flags()); err != nil {
				return err
			}
			a.limitResources()
			return run(c.Context(), args)
		},
	}
}
