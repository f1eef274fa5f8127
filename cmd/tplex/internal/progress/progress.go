// Package progress shows on a terminal how far a long task has come.
package progress

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/mattn/go-runewidth"
	"golang.org/x/term"
)

const (
	startDelay    = 300 * time.Millisecond // a task that ends sooner shows nothing
	frameInterval = 100 * time.Millisecond
	defaultWidth  = 80
)

// A Bar is a line that is redrawn until it is stopped. Its methods may be called from any goroutine.
type Bar struct {
	mutex   sync.Mutex
	status  status
	stop    func()
	drawing sync.WaitGroup
}

// Start returns a running Bar. It draws only if w is a terminal.
func Start(w io.Writer, title string) *Bar {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return &Bar{stop: func() {}}
	}
	return start(w, title, func() int {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
		return defaultWidth
	})
}

// StartAnywhere returns a running Bar that draws on w whatever that is, with one Write for each drawing.
func StartAnywhere(w io.Writer, title string) *Bar {
	return start(w, title, func() int { return defaultWidth })
}

func start(w io.Writer, title string, width func() int) *Bar {
	stopped := make(chan struct{})
	b := &Bar{stop: sync.OnceFunc(func() { close(stopped) })}
	b.Retitle(title)
	b.drawing.Go(func() { b.draw(w, width, stopped) })
	return b
}

// Update sets the share that is done, from 0 to 1 or negative if unknown, and the words beside it.
func (b *Bar) Update(share float64, detail string) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.status.share = share
	b.status.detail = detail
}

// Retitle starts a new phase, of which nothing is known yet.
func (b *Bar) Retitle(title string) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.status = status{title: title, share: -1}
}

// Stop erases the bar, which draws nothing once Stop has returned. It may be called again.
func (b *Bar) Stop() {
	b.stop()
	b.drawing.Wait()
}

// draw overwrites with spaces, since not every Windows console knows the sequence that erases a line.
// Errors are ignored: a bar that cannot be drawn is no reason to fail.
func (b *Bar) draw(w io.Writer, width func() int, stopped <-chan struct{}) {
	drawn := 0
	for wait := startDelay; ; wait = frameInterval {
		select {
		case <-stopped:
			if drawn > 0 {
				_, _ = io.WriteString(w, "\r"+runewidth.FillRight("", min(drawn, width()-1))+"\r")
			}
			return
		case now := <-time.After(wait):
			room := width() - 1 // some terminals wrap as soon as the last column is filled
			line := b.observe(now).render(room)
			_, _ = io.WriteString(w, "\r"+runewidth.FillRight(line, min(drawn, room)))
			drawn = runewidth.StringWidth(line)
		}
	}
}

func (b *Bar) observe(now time.Time) status {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.status.estimate(now)
	return b.status
}
