// Package console shows messages and progress to a person, or sends them as events to the Python package.
package console

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/dustin/go-humanize"
	"golang.org/x/term"

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/progress"
	"github.com/tplexdb/tplex/db"
)

// A Console is where a command talks to its user.
type Console struct {
	Stdout, Stderr io.Writer
	Width          int // of standard output; 0 unless it is a terminal

	meter meter
}

// Say writes a message to standard error.
func (c *Console) Say(format string, args ...any) {
	c.meter.clear()
	if SendsEvents {
		var message strings.Builder
		_, _ = fmt.Fprintf(output.Terminal(&message), format, args...)
		sendMessage(c.Stdout, format, message.String())
		return
	}
	_, _ = fmt.Fprintf(output.Terminal(c.Stderr), format+"\n", args...)
}

// Warn writes a warning to standard error.
func (c *Console) Warn(warning string) { c.Say("warning: %s", warning) }

// Report moves the progress bar.
func (c *Console) Report(p db.Progress) { c.meter.show(c.startBar, p) }

func (c *Console) startBar(title string) *progress.Bar {
	if SendsEvents {
		return progress.StartAnywhere(progressEvents{c.Stdout}, title)
	}
	return progress.Start(c.Stderr, title)
}

// DivertProgress ends the progress bar, and sends all further progress to watch.
func (c *Console) DivertProgress(watch func(db.Progress)) { c.meter.divert(watch) }

// ClearProgress erases the progress bar, until there is more progress to show.
func (c *Console) ClearProgress() { c.meter.clear() }

// ResultsOn returns a writer for results on a terminal. It escapes control characters, and its first write ends the progress bar.
func (c *Console) ResultsOn(terminal io.Writer) io.Writer {
	return screen{&c.meter, output.Terminal(terminal)}
}

// TerminalWidth returns the columns of a terminal, or 0 for any other file.
func TerminalWidth(file *os.File) int {
	if !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	width, _, _ := term.GetSize(int(file.Fd()))
	return cmp.Or(width, 80)
}

// Counted returns a number with its noun.
func Counted(n int64, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case noun == "vertex":
		noun = "vertices"
	case noun == "plex":
		noun = "plexes"
	default:
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}
