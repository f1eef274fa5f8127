package console

import (
	"io"
	"sync"

	"github.com/tplexdb/tplex/cmd/tplex/internal/progress"
	"github.com/tplexdb/tplex/db"
)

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
		detail = Counted(p.Plexes, "plex")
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

// A screen is a terminal that shows results, which a progress bar would overwrite.
type screen struct {
	meter *meter
	safe  io.Writer
}

func (s screen) Write(data []byte) (int, error) {
	s.meter.divert(func(db.Progress) {})
	return s.safe.Write(data)
}
