package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
	"github.com/tplexdb/tplex/internal/machine"
	"github.com/tplexdb/tplex/internal/outfile"
)

// An app is one run of the program.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	width          int                             // of standard output; 0 unless it is a terminal
	tuneRuntime    func(memory int64, workers int) // nil in tests

	question *question.Question // the flags that were given; nil until the command line has been parsed
	path     string             // of the database

	workers   int
	memory    byteSize
	tempDir   string
	wait      time.Duration
	maxPlexes int64

	meter meter
	guard outfile.Guard
}

// A spec is what every command has.
type spec struct {
	use, short, long, example string
	args                      []string // their names; a last one that ends in "..." may repeat
}

// command returns a command that checks its arguments and its question before it runs.
func (a *app) command(s spec, run func(ctx context.Context, args []string) error) *cobra.Command {
	return &cobra.Command{
		Use:     strings.Join(append([]string{s.use}, s.args...), " "),
		Short:   s.short,
		Long:    strings.TrimSpace(s.short + ".\n\n" + s.long),
		Example: "  " + strings.ReplaceAll(s.example, "\n", "\n  "),
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) < len(s.args) {
				return fmt.Errorf("%s is missing: tplex %s %s", strings.TrimSuffix(s.args[len(args)], "..."), s.use, strings.Join(s.args, " "))
			}
			if len(args) > len(s.args) && !strings.HasSuffix(s.args[len(s.args)-1], "...") {
				return fmt.Errorf("%q is one argument too many: tplex %s %s", args[len(s.args)], s.use, strings.Join(s.args, " "))
			}
			return nil
		},
		RunE: func(c *cobra.Command, args []string) (err error) {
			if a.question, err = questionOf(c.Flags()); err != nil {
				return err
			}
			a.limitResources()
			return run(c.Context(), args)
		},
	}
}

// addResourceFlags adds the flags that every command has, last in its help.
func (a *app) addResourceFlags(c *cobra.Command) {
	f := c.Flags()
	a.memory = 4 << 30
	a.wait = 2 * time.Second
	f.Var(atLeast(&a.workers, 1), "workers", "search on `N` cores (default: all)")
	f.Var(&a.memory, "memory", "work within `SIZE` of memory, and spill the rest to disk")
	f.StringVar(&a.tempDir, "temp-dir", "", "spill to `DIR` (default: the system's)")
	f.Var(length{&a.wait}, "wait", "wait up to `DURATION` for another process to release the database")
}

func (a *app) addMaxPlexesFlag(c *cobra.Command) {
	c.Flags().Var(atLeast(&a.maxPlexes, 1), "max-plexes", "give up after finding `N` plexes (default 250 million; no limit for --count)")
}

// limitResources settles how much the run may take, before any work.
func (a *app) limitResources() {
	if room, limited := machine.HeapRoom(); limited {
		a.memory = min(a.memory, byteSize(room))
	}
	if a.tuneRuntime != nil {
		a.tuneRuntime(int64(a.memory), a.workers)
	}
}
