// Tplex finds, stores and queries the groups in a temporal network: its maximal Δ-k-plexes.
//
// Run "tplex help" for the commands. Package [github.com/tplexdb/tplex/db] does the same from Go.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

// version is set by the release build.
var version string

func main() {
	shrinkThreads()
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is then an error, after which we can clean up
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals()...)
	context.AfterFunc(ctx, func() {
		signal.Ignore(syscall.SIGHUP) // when a terminal closes, both it and the shell may send one
		stop()                        // a second Ctrl-C kills
	})
	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, width: terminalWidth(os.Stdout), tuneRuntime: tuneRuntime}
	os.Exit(run(ctx, a, os.Args[1:]))
}

// stopSignals returns the signals on which the program stops in good order. Under nohup a hangup is none of them.
func stopSignals() []os.Signal {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	return signals
}

// run executes a command line and returns its exit status.
func run(ctx context.Context, a *app, args []string) int {
	root := a.rootCommand()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	a.meter.clear()
	begun := a.question != nil // or else the error is cobra's
	switch {
	case err == nil:
		return 0
	case !begun && isClosedPipe(err): // such as a script for completion, piped to head
		return 0
	case !begun || isUsage(err):
		a.say("tplex: %v\nSee '%s --help'.", err, command.CommandPath())
		return 2
	}
	a.say("tplex: %s", a.explain(ctx, err))
	return 1
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "tplex",
		Short: "Find the groups in a temporal network",
		Long: `tplex finds the groups in timestamped contacts: who met, mailed or called whom, and when.

A group is a maximal Δ-k-plex: for a stretch of time, in every window of length Δ,
each member is in contact with all the others but at most k-1.`,
		Example: `  tplex find contacts.csv --delta 10m --distinct

  tplex ingest study.tplex contacts.csv
  tplex profile study.tplex
  tplex find study.tplex --delta 10m --vertex Amara --distinct`,
		Version:       buildName(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	cobra.EnableCommandSorting = false
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, c := range commands {
			a.addResourceFlags(c)
			c.GroupID = title
			c.Flags().SortFlags = false
			root.AddCommand(c)
		}
	}
	group("Find groups", a.findCommand(), a.ingestCommand(), a.profileCommand(), a.enumerateCommand(), a.mergeCommand())
	group("Ask about them", a.queryCommand(), a.showCommand(), a.companionsCommand(), a.missingCommand(), a.statsCommand(), a.serveCommand())
	group("Keep a database", a.infoCommand(), a.annotateCommand(), a.exportCommand(), a.deleteCommand(), a.refreshCommand(),
		a.dropCommand(), a.compactCommand(), a.checkCommand(), a.backupCommand())
	return root
}

func isClosedPipe(err error) bool {
	const brokenPipe, pipeClosing = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, pipeClosing))
}

// buildName returns the release, or else the module version or commit that Go recorded.
func buildName() string {
	name := version
	if info, ok := debug.ReadBuildInfo(); ok && name == "" && info.Main.Version != "(devel)" {
		name = info.Main.Version
	}
	return fmt.Sprintf("%s (%s, %s/%s)", cmp.Or(name, "devel"), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// tuneRuntime ties the runtime to the flags, which a library must not do to its host.
func tuneRuntime(memory int64, workers int) {
	debug.SetMemoryLimit(max(memory, 64<<20)) // below that, the collector would run all the time
	if workers > 0 && workers < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(workers)
	}
}
