package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/dustin/go-humanize"
	"golang.org/x/term"

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/cmd/tplex/internal/progress"
	"github.com/tplexdb/tplex/db"
)

// say writes a message to standard error.
func (a *app) say(format string, args ...any) {
	a.meter.clear()
	if sendsEvents {
		var message strings.Builder
		_, _ = fmt.Fprintf(output.Terminal(&message), format, args...)
		sendMessage(a.stdout, format, message.String())
		return
	}
	_, _ = fmt.Fprintf(output.Terminal(a.stderr), format+"\n", args...)
}

func (a *app) warn(warning string) { a.say("warning: %s", warning) }

// report moves the progress bar.
func (a *app) report(p db.Progress) { a.meter.show(a.startBar, p) }

func (a *app) startBar(title string) *progress.Bar {
	if sendsEvents {
		return progress.StartAnywhere(progressEvents{a.stdout}, title)
	}
	return progress.Start(a.stderr, title)
}

// divertProgress ends the progress bar, and sends all further progress to watch.
func (a *app) divertProgress(watch func(db.Progress)) { a.meter.divert(watch) }

// A meter shows the progress of the library's work, which may report it from any goroutine.
type meter struct {
	mu    sync.Mutex
	bar   *progress.Bar // nil while none is shown
	stage string
	watch func(db.Progress) // if not nil, it gets the progress in place of the bar
}

func (m *meter) show(start func(title string) *progress.Bar, p db.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	switch {
	case m.watch != nil:
		m.watch(p)
		return
	case m.bar == nil:
		m.bar = start(p.Stage)
	case p.Stage != m.stage:
		m.bar.Retitle(p.Stage)
	}
	m.stage = p.Stage
	detail := ""
	if p.Plexes > 0 {
		detail = counted(p.Plexes, "plex")
	}
	m.bar.Update(p.Share, detail)
}

// clear erases the bar, until there is more progress to show.
func (m *meter) clear() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.bar != nil {
		m.bar.Stop()
		m.bar = nil
	}
}

func (m *meter) divert(watch func(db.Progress)) {
	m.mu.Lock()
	m.watch = watch
	m.mu.Unlock()
	m.clear()
}

// A screen is standard output on a terminal, which the progress bar must leave for good once results are there.
type screen struct {
	meter *meter
	safe  io.Writer
}

func (s screen) Write(data []byte) (int, error) {
	s.meter.divert(func(db.Progress) {})
	return s.safe.Write(data)
}

// terminalWidth returns the columns of a terminal, or 0 for any other file.
func terminalWidth(file *os.File) int {
	if !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	width, _, _ := term.GetSize(int(file.Fd()))
	return cmp.Or(width, 80)
}

// counted returns a number with its noun.
func counted(n int64, noun string) string {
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
