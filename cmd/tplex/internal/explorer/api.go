package explorer

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"time"

	"github.com/tplexdb/tplex/db"
)

const (
	maxRequests = 6 // at work at once; the others wait
	shortTime   = 30 * time.Second
	longTime    = 5 * time.Minute // for a download or a search
)

// An api answers requests, within limits on their number and their time.
type api struct {
	Options
	working             queue
	searching           queue // a search takes all CPUs, and so does a profile
	shortTime, longTime time.Duration
}

func newAPI(o Options) *api {
	return &api{Options: o, working: make(queue, maxRequests), searching: make(queue, 1), shortTime: shortTime, longTime: longTime}
}

// A queue lets as much work run at once as its capacity.
type queue chan struct{}

// run waits for its turn, and then does the work.
func (q queue) run(ctx context.Context, work func() error) error {
	select {
	case q <- struct{}{}:
		defer func() { <-q }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// withRequest reads a request, waits for its turn, and opens the data for the length of its work.
func (a *api) withRequest(ctx context.Context, incoming *http.Request, work func(*request) error) error {
	q, err := readQuery(incoming.URL.RawQuery, a.Timezone)
	if err != nil {
		return err
	}
	return a.working.run(ctx, func() error {
		handle, err := a.Source.Open(ctx)
		if err != nil {
			return err
		}
		defer handle.Close()
		return work(&request{query: q, data: handle, options: a.Options})
	})
}

// answer returns a handler that sends what ask returns as JSON.
func answer[T any](a *api, ask func(context.Context, *request) (T, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, incoming *http.Request) {
		ctx, cancel := context.WithTimeout(incoming.Context(), a.shortTime)
		defer cancel()
		var body T
		err := a.withRequest(ctx, incoming, func(r *request) (err error) {
			body, err = ask(ctx, r)
			return err
		})
		if err != nil {
			sendError(w, err)
			return
		}
		send(w, http.StatusOK, body)
	}
}

func send[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // it fails only if the client has gone
}

type errorBody struct {
	Error string `json:"error"`
}

func sendError(w http.ResponseWriter, err error) {
	status := statusOf(err)
	message := err.Error()
	switch status {
	case http.StatusServiceUnavailable:
		w.Header().Set("Retry-After", "1")
	case http.StatusGatewayTimeout:
		message = "this takes too long: narrow the selection, take all plexes in place of distinct ones, or use tplex query"
	}
	send(w, status, errorBody{message})
}

func statusOf(err error) int {
	switch {
	case errors.Is(err, db.ErrInvalid), errors.Is(err, db.ErrBelowFloor):
		return http.StatusBadRequest
	case errors.Is(err, db.ErrUnknownVertex), errors.Is(err, db.ErrUnknownPlex):
		return http.StatusNotFound
	case errors.Is(err, db.ErrNoResultSet), errors.Is(err, db.ErrAmbiguous), errors.Is(err, db.ErrNotCurrent):
		return http.StatusConflict
	case errors.Is(err, db.ErrLocked), errors.Is(err, db.ErrClosed): // a private copy is closed when a newer one replaces it
		return http.StatusServiceUnavailable
	case errors.Is(err, context.DeadlineExceeded):
		return http.StatusGatewayTimeout
	}
	return http.StatusInternalServerError
}
