// Tplex finds, stores and queries the groups in a temporal network: its maximal Δ-k-plexes.
//
// Run "tplex help" for the commands. Package [github.com/tplexdb/tplex/db] does the same from Go.
package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/commands"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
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
	a := &app.App{
		Console:     console.Console{Stdout: os.Stdout, Stderr: os.Stderr, Width: console.TerminalWidth(os.Stdout)},
		Stdin:       os.Stdin,
		Version:     buildName(),
		TuneRuntime: tuneRuntime,
	}
	os.Exit(commands.Run(ctx, a, os.Args[1:]))
}

// stopSignals returns the signals on which the program stops in good order. Under nohup a hangup is none of them.
func stopSignals() []os.Signal {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	return signals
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
	if workers < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(workers)
	}
}
