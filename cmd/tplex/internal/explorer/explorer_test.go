package explorer

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tplexdb/tplex/analysis"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
)

func TestHostCheck(t *testing.T) {
	page := newAPI(Options{}).routes()
	for _, c := range []struct {
		listening, host string
		status          int
	}{
		{"127.0.0.1", "localhost:8080", 200},
		{"127.0.0.1", "127.0.0.1:8080", 200},
		{"::1", "[::1]:8080", 200},
		{"127.0.0.1", "LAB.example", 200},
		{"127.0.0.1", "other.example:8080", 403},
		{"127.0.0.1", "localhost.other.example", 403},
		{"127.0.0.1", "192.0.2.1:8080", 403},
		{"0.0.0.0", "192.0.2.1:8080", 200},
		{"0.0.0.0", "lab.example:8080", 200},
		{"0.0.0.0", "other.example:8080", 403},
		{"0.0.0.0", "", 403},
	} {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
		r.Host = c.host
		guard(&net.TCPAddr{IP: net.ParseIP(c.listening)}, []string{"lab.example", ""}, page).ServeHTTP(w, r)
		if policy := w.Header().Get("Content-Security-Policy"); w.Code != c.status || !strings.Contains(policy, "default-src 'none'") {
			t.Errorf("%v: status %d, policy %q", c, w.Code, policy)
		}
	}
}

func TestRequestsAreAnsweredBesideAWriter(t *testing.T) {
	o := create(t, week(), tenMinutes)
	for _, target := range []string{"/api/plexes", "/api/download", "/api/plexes?vertex=Zed"} {
		before := record(o, http.MethodGet, target)
		writer, err := db.Open(o.Name, db.Options{Wait: -1})
		check(t, err)
		if w := record(o, http.MethodGet, target); w.Body.String() != before.Body.String() {
			t.Errorf("%s beside a writer: status %d, %s", target, w.Code, w.Body)
		}
		check(t, writer.Close())
	}
}

func TestOtherSitesCannotStartASearch(t *testing.T) {
	o := create(t, week())
	page := guard(&net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)}, nil, newAPI(o).routes())
	for site, want := range map[string]int{"cross-site": http.StatusForbidden, "same-origin": http.StatusOK} {
		w := httptest.NewRecorder()
		r := httptest.NewRequest(http.MethodPost, "http://localhost/api/search?delta=10m", nil)
		r.Header.Set("Sec-Fetch-Site", site)
		page.ServeHTTP(w, r)
		if w.Code != want {
			t.Errorf("%s: status %d, want %d", site, w.Code, want)
		}
	}
}

// Each client leaves when its route has the data at hand, so only the route itself can notice.
func TestAClosedRequestStopsItsWork(t *testing.T) {
	o := create(t, week(), tenMinutes)
	id := get[plexesBody](t, o, "/api/plexes").Plexes[0].ID
	for _, c := range []struct {
		name, query string
		route       func(context.Context, *request) error
	}{
		{"labels", "", errorOf(labels)},
		{"histogram", "", errorOf(histogram)},
		{"histogram", "of=contacts", errorOf(histogram)},
		{"plexes", "", errorOf(plexes)},
		{"plexes", "distinct=true", errorOf(plexes)},
		{"picture", "", errorOf(picture)},
		{"gatherings", "delta=10m", errorOf(analysisAt(positionOf("gatherings")))},
		{"associations", "by=1d", errorOf(analysisAt(positionOf("associations")))},
		{"companions", "", errorOf(analysisAt(positionOf("companions")))},
		{"evidence", "id=" + id, errorOf(evidence)},
		{"download", "", func(ctx context.Context, r *request) error {
			return sendFile(ctx, r, httptest.NewRecorder(), http.MethodGet)
		}},
		{"profile", "", func(ctx context.Context, r *request) error {
			return sendProfiles(ctx, r, &lines{w: httptest.NewRecorder()})
		}},
	} {
		client, leave := context.WithCancel(t.Context())
		stopped := errors.New("the route was not reached")
		handler := answer(newAPI(o), func(ctx context.Context, r *request) (none struct{}, err error) {
			leave()
			stopped = c.route(ctx, r)
			return none, stopped
		})
		handler(httptest.NewRecorder(), httptest.NewRequestWithContext(client, http.MethodGet, "/?"+c.query, nil))
		if !errors.Is(stopped, context.Canceled) {
			t.Errorf("%s?%s: got %v", c.name, c.query, stopped)
		}
	}
}

// A leavingClient closes its request as soon as the server begins to answer.
type leavingClient struct {
	*httptest.ResponseRecorder
	leave func()
}

func (c leavingClient) Header() http.Header {
	c.leave()
	return c.ResponseRecorder.Header()
}

func TestAClosedDownloadIsBrokenOff(t *testing.T) {
	routes := newAPI(create(t, week(), tenMinutes)).routes()
	ctx, leave := context.WithCancel(t.Context())
	defer func() {
		if cause, _ := recover().(error); !errors.Is(cause, http.ErrAbortHandler) {
			t.Errorf("it ended with %v", cause)
		}
	}()
	routes.ServeHTTP(leavingClient{httptest.NewRecorder(), leave}, httptest.NewRequestWithContext(ctx, http.MethodGet, "/api/download", nil))
}

func errorOf[T any](route func(context.Context, *request) (T, error)) func(context.Context, *request) error {
	return func(ctx context.Context, r *request) error {
		_, err := route(ctx, r)
		return err
	}
}

func TestARequestWaitsItsTurnWithinItsTime(t *testing.T) {
	a := newAPI(create(t, week(), tenMinutes))
	a.shortTime = time.Millisecond
	a.longTime = time.Millisecond
	for range maxRequests {
		a.working <- struct{}{}
	}
	for _, line := range []string{"GET /api/plexes", "GET /api/download", "POST /api/profile", "POST /api/search?delta=1h"} {
		method, target, _ := strings.Cut(line, " ")
		w := httptest.NewRecorder()
		a.routes().ServeHTTP(w, httptest.NewRequest(method, target, nil))
		if w.Code != http.StatusGatewayTimeout {
			t.Errorf("%s: status %d: %s", line, w.Code, w.Body)
		}
	}
}

func TestServeReportsAFailedListener(t *testing.T) {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	check(t, l.Close())
	if Serve(t.Context(), l, Options{}) == nil {
		t.Error("no error")
	}
}

func positionOf(name string) int {
	return slices.IndexFunc(analysis.Catalogue(), func(e catalogue.Entry) bool { return e.Name == name })
}
