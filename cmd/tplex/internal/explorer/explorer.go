// Package explorer serves a web page for exploring groups, and the JSON API behind it.
// The page lies in web/ and is embedded as it is. docs/explorer.md describes both.
package explorer

import (
	"context"
	"embed"
	"net"
	"net/http"
	"path"
	"time"

	"github.com/tplexdb/tplex/analysis"
	"github.com/tplexdb/tplex/cmd/tplex/internal/explorer/source"
)

//go:embed web
var web embed.FS

// Options say what to serve, and to whom.
type Options struct {
	Source *source.Source

	// Name is what the user called the data, for the title and the commands that the page suggests.
	Name string

	// Start is the query with which the page starts if its address has none.
	Start string

	// Timezone is the zone of a request that names none. Empty means UTC.
	Timezone string

	// MaxPlexes is the most plexes that a search of the Source may find, so that the page can warn of it.
	MaxPlexes int64

	// Progress must get the progress of the Source's databases.
	Progress *Progress

	// Hosts are further names that a request's Host header may have.
	Hosts []string
}

// Serve answers requests on l until ctx is done. It then cancels those under way, and returns nil.
func Serve(ctx context.Context, l net.Listener, o Options) error {
	const timeToSayWhy = 5 * time.Second // a search that runs out of time still reports that
	server := &http.Server{
		Handler:           guard(l.Addr(), o.Hosts, newAPI(o).routes()),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second,
		WriteTimeout:      longTime + timeToSayWhy, // or a client that stops reading would hold the file for ever
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(l) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	if err := server.Shutdown(grace); err != nil {
		server.Close()
	}
	return nil
}

func (a *api) routes() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /api/info", answer(a, info))
	mux.Handle("GET /api/labels", answer(a, labels))
	mux.Handle("GET /api/window", answer(a, window))
	mux.Handle("GET /api/histogram", answer(a, histogram))
	mux.Handle("GET /api/plexes", answer(a, plexes))
	mux.Handle("GET /api/picture", answer(a, picture))
	mux.Handle("GET /api/evidence", answer(a, evidence))
	for i, e := range analysis.Catalogue() {
		mux.Handle("GET /api/"+e.Name, answer(a, analysisAt(i)))
	}
	mux.HandleFunc("GET /api/download", a.download)
	mux.Handle("POST /api/profile", answerInLines(a.shortTime, a.profile))
	mux.Handle("POST /api/search", answerInLines(a.longTime, a.search))
	mux.HandleFunc("GET /", serveFile)
	return mux
}

func serveFile(w http.ResponseWriter, r *http.Request) {
	if path.Ext(r.URL.Path) == ".js" { // the Windows registry may call it text/plain, which browsers refuse to run
		w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
	}
	http.ServeFileFS(w, r, web, path.Join("web", r.URL.Path))
}
