package explorer

import (
	"context"
	"errors"
	"net/http"
	"time"
)

// estimateTime is shorter than that of tplex profile, since someone is watching.
const estimateTime = 300 * time.Millisecond

type profileLine struct {
	Delta      string `json:"delta"`
	Degeneracy int    `json:"degeneracy"`
	MaxSize    int    `json:"max_size"`
	Plexes     int64  `json:"plexes"`
	Exact      bool   `json:"exact"`
	LowerBound bool   `json:"lower_bound"`
	Gatherings *int64 `json:"gatherings,omitempty"`
}

// profile tells what to expect of ever longer values of Δ, up to the first that has too many plexes for a search.
func (a *api) profile(ctx context.Context, incoming *http.Request, out *lines) error {
	err := a.searching.run(ctx, func() error {
		return a.withRequest(ctx, incoming, func(r *request) error { return sendProfiles(ctx, r, out) })
	})
	if errors.Is(err, context.DeadlineExceeded) && out.begun {
		return errors.New("there was no time to estimate longer windows")
	}
	return err
}

func sendProfiles(ctx context.Context, r *request, out *lines) error {
	o, err := r.query.Profile(r.data.Info.Clock)
	if err != nil {
		return err
	}
	o.TimeLimit = estimateTime
	for p, err := range r.data.DB.Profile(ctx, o) {
		if err != nil {
			return err
		}
		line := profileLine{r.formatDuration(p.Delta), p.Degeneracy, p.MaxSize, p.Plexes, p.Exact, p.LowerBound, nil}
		if o.Gatherings {
			line.Gatherings = &p.Gatherings
		}
		sendLine(out, line)
		if p.Plexes > r.options.MaxPlexes {
			break
		}
	}
	return nil
}
