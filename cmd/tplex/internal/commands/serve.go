package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/explorer"
	"github.com/tplexdb/tplex/cmd/tplex/internal/explorer/source"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
	"github.com/tplexdb/tplex/cmd/tplex/internal/reading"
	"github.com/tplexdb/tplex/db"
)

const (
	usualAddress = "127.0.0.1:8753"

	// maxPagePlexes is about the most that the page can go through within the time limit of a request.
	maxPagePlexes = 10_000_000
)

func serveCommand(a *app.App) *cobra.Command {
	var (
		in                  reading.Flags
		address, attributes string
	)
	c := a.Command(app.Spec{
		Use: "serve", Args: []string{"FILE..."}, Short: "Explore contact files or a database in the browser",
		Long: `It prints the address of a page, and runs until Ctrl-C. The page can search for any Δ and k. With --delta
it starts with that search done, and with filters it starts on what they select.

A database is never written, and an ingest can run meanwhile.
There is no login: whoever can reach --listen sees the data.`,
		Example: "tplex serve contacts.csv\ntplex serve contacts.csv --delta 10m --attributes people.csv\ntplex serve study.tplex --timezone Europe/Paris --listen 127.0.0.1:9000",
	}, func(ctx context.Context, paths []string) error {
		if _, _, err := net.SplitHostPort(address); address != "" && err != nil {
			return failure.Usage("--listen %s is not HOST:PORT", address)
		}
		if attributes != "" && reading.IsDatabase(paths[0]) {
			return failure.Usage("--attributes goes with contact files, and %s is a database.\nTo store them in it: %s", paths[0], failure.CommandLine("annotate", paths[0], "FILE"))
		}
		a.Guard.ProtectPath(attributes)  // it is opened only after --bad-rows is written
		listener, err := listen(address) // first, since reading the files may take long
		if err != nil {
			return failure.Advise(err, "Choose another address with --listen, or port 0 for any that is free.")
		}
		defer listener.Close()
		a.MaxPlexes = cmp.Or(a.MaxPlexes, maxPagePlexes)
		return reading.WithContacts(ctx, a, paths, &in, func(s app.Session) error {
			if attributes != "" {
				if err := reading.Annotate(ctx, a, s, attributes, reading.Flags{}); err != nil {
					return err
				}
			}
			return explore(ctx, a, s, nameOfData(paths), listener, address)
		})
	})
	c.Flags().StringVar(&address, "listen", "", "listen on `HOST:PORT` (default: "+usualAddress+", or a free port if that is taken)")
	flags.AddSearch(c)
	in.Add(c)
	c.Flags().StringVar(&attributes, "attributes", "", "colour the people of contact files by the table in `FILE`, as annotate reads it")
	flags.AddFilters(c, "2k+1")
	flags.AddSort(c)
	flags.AddLocal(c)
	c.Flags().Lookup("local").Usage = "let the page's downloads, too, have times as dates in its zone"
	a.AddMaxPlexes(c)
	c.Flags().Lookup("max-plexes").Usage = "give up a search after finding `N` plexes (default 10 million)"
	return c
}

func listen(address string) (net.Listener, error) {
	if address != "" {
		return net.Listen("tcp", address)
	}
	listener, err := net.Listen("tcp", usualAddress)
	if err != nil {
		return net.Listen("tcp", "127.0.0.1:0")
	}
	return listener, nil
}

func nameOfData(paths []string) string {
	switch {
	case len(paths) > 1:
		return fmt.Sprintf("%s and %d more", paths[0], len(paths)-1)
	case paths[0] == "-":
		return "standard input"
	}
	return paths[0]
}

// explore does the search that the flags ask for, and then serves the page until ctx is done.
func explore(ctx context.Context, a *app.App, s app.Session, name string, listener net.Listener, address string) (err error) {
	data, err := sourceOf(a, s)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, data.Close()) }()
	start, err := prepareStart(ctx, a, s, data)
	if err != nil {
		return err
	}
	host, _, _ := net.SplitHostPort(address) // there may be none
	o := explorer.Options{
		Source: data, Name: name, Start: start.Encode(), Timezone: a.Question.Text("timezone"),
		MaxPlexes: a.MaxPlexes, Progress: new(explorer.Progress), Hosts: []string{host},
	}
	a.DivertProgress(o.Progress.Report)
	announce(a, listener, name)
	return explorer.Serve(ctx, listener, o)
}

// sourceOf returns the data for the page. It closes a database of the user's, which each request then opens for itself, so that others can write in between.
func sourceOf(a *app.App, s app.Session) (*source.Source, error) {
	if s.Path == "" {
		return source.Temporary(s.DB), nil
	}
	return source.Database(s.Path, a.Options(db.Options{Progress: a.Report})), s.Close()
}

// prepareStart searches if the flags name a Δ, and returns the state in which the page starts.
func prepareStart(ctx context.Context, a *app.App, s app.Session, data *source.Source) (url.Values, error) {
	if _, err := a.Filter(s); err != nil {
		return nil, err
	}
	start := url.Values{}
	for _, name := range slices.Concat(question.Single, question.Repeated, []string{"local"}) {
		if a.Question.Has(name) && name != "timezone" { // that is the server's default, and so holds in every state
			start[name] = a.Question.All(name)
		}
	}
	if !a.Question.Has("delta") && !a.Question.Has("static") {
		return start, nil
	}
	p, err := a.Question.Params(s.Info)
	if err != nil {
		return nil, err
	}
	set, err := data.Search(ctx, p)
	if err != nil {
		return nil, err
	}
	a.Say("found %s", console.Counted(set.Stored, "plex"))
	start.Set("delta", string(s.Info.Clock.AppendDuration(nil, p.Delta)))
	start.Set("k", strconv.Itoa(p.K))
	return start, nil
}

func announce(a *app.App, listener net.Listener, name string) {
	bound := *listener.Addr().(*net.TCPAddr)
	if !bound.IP.IsLoopback() {
		a.Say("anyone who can reach %s can read and search %s", &bound, name)
	}
	if bound.IP.IsUnspecified() {
		bound.IP = net.IPv4(127, 0, 0, 1)
	}
	if !console.SendsEvents { // a notebook has no Ctrl-C
		a.Say("exploring %s until Ctrl-C, at", name)
	}
	_, _ = fmt.Fprintf(a.Stdout, "http://%s/\n", &bound) // the page is there whether or not anyone reads this
}
