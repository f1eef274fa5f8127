package explorer

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/tplexdb/tplex/cmd/tplex/internal/explorer/source"
	"github.com/tplexdb/tplex/db"
)

const reportEvery = 200 * time.Millisecond

// Progress keeps the latest report of some work. Its zero value is ready for use.
type Progress struct{ latest atomic.Pointer[db.Progress] }

// Report is for [db.Options.Progress].
func (p *Progress) Report(report db.Progress) { p.latest.Store(&report) }

// A searchLine has one of its fields.
type searchLine struct {
	Progress  *progressBody `json:"progress,omitempty"`
	ResultSet *resultSet    `json:"result_set,omitempty"`
}

type progressBody struct {
	Stage  string  `json:"stage"`
	Share  float64 `json:"share"`
	Plexes int64   `json:"plexes"`
}

// search makes a result set, and reports its progress meanwhile. It lasts as long as its request: to close that cancels it.
func (a *api) search(ctx context.Context, incoming *http.Request, out *lines) error {
	var clock db.Clock
	var params db.Params
	err := a.withRequest(ctx, incoming, func(r *request) (err error) {
		clock = r.data.Info.Clock
		params, err = r.query.Params(r.data.Info)
		return err
	})
	if err != nil {
		return err
	}

	sendLine(out, searchLine{Progress: &progressBody{Stage: "waiting for its turn", Share: -1}})
	var set source.Set
	err = a.searching.run(ctx, func() error {
		return a.working.run(ctx, func() (err error) {
			set, err = a.searchAndReport(ctx, params, out)
			return err
		})
	})
	if err != nil {
		return a.explainSearch(err)
	}
	sendLine(out, searchLine{ResultSet: new(formatSet(set, clock))})
	return nil
}

func (a *api) searchAndReport(ctx context.Context, params db.Params, out *lines) (set source.Set, err error) {
	a.Progress.Report(db.Progress{Stage: "starting", Share: -1})
	done := make(chan struct{})
	go func() {
		defer close(done)
		set, err = a.Source.Search(ctx, params)
	}()
	ticks := time.Tick(reportEvery)
	for {
		select {
		case <-done:
			return set, err
		case <-ticks:
			latest := a.Progress.latest.Load()
			sendLine(out, searchLine{Progress: &progressBody{latest.Stage, latest.Share, latest.Plexes}})
		}
	}
}

// explainSearch says what to do about a search that went past a limit.
func (a *api) explainSearch(err error) error {
	const easier = "choose a shorter Δ, a lower k or a larger least size"
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("this takes too long: search again to go on from here, or %s", easier)
	case errors.Is(err, db.ErrTooManyPlexes):
		return fmt.Errorf("%w: %s, or start tplex serve with a higher --max-plexes", err, easier)
	case errors.Is(err, db.ErrMemory):
		return fmt.Errorf("%w: choose a shorter Δ, or start tplex serve with more --memory", err)
	}
	return err
}
