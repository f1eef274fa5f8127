package main

import (
	"context"
	"io"
	"iter"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
)

// allStored is the default of --min-size in a command that reads a result set.
const allStored = "all that are stored"

// filter returns the filter that the flags describe.
func (a *app) filter(s session) (db.Filter, error) {
	f, err := a.question.Filter(s.info)
	if err != nil {
		return f, err
	}
	if doubt := a.question.Doubt(); doubt != "" {
		a.warn(doubt)
	}
	return f, nil
}

// askSet opens a database and runs answer on the result set and the filter that the flags mean.
func (a *app) askSet(ctx context.Context, path string, out *destination, answer func(session, db.Params, db.Filter) error) error {
	if err := out.check(a, path); err != nil {
		return err
	}
	return a.with(ctx, path, toRead, func(s session) error {
		f, err := a.filter(s)
		if err != nil {
			return err
		}
		set, err := s.chooseSet(a.question, f)
		if err != nil {
			return err
		}
		return s.adviseOnSet(answer(s, set.Params, f), set, f)
	})
}

func (a *app) queryCommand() *cobra.Command {
	var out plexDestination
	c := a.command(spec{
		use: "query", args: []string{"DB"}, short: "List stored groups",
		long:    "It reads the result set that fits --delta, --k and --pad. With only one stored, they can be left out.",
		example: "tplex query study.tplex --vertex Amara --sort duration --limit 5\ntplex query study.tplex --on 2025-03-13 --long --output groups.parquet",
	}, func(ctx context.Context, args []string) error {
		return a.askSet(ctx, args[0], &out.destination, func(s session, p db.Params, f db.Filter) error {
			return out.writePlexes(ctx, a, s, p, s.Query(ctx, p.Selector(), f), func() (int64, error) { return s.Count(ctx, p.Selector(), f) })
		})
	})
	addSetFlags(c)
	addFilterFlags(c, allStored)
	addSort(c)
	addLimit(c, "plexes")
	out.add(c)
	return c
}

// A plexDestination is where a list of plexes goes.
type plexDestination struct {
	destination
	long bool
}

func (d *plexDestination) add(c *cobra.Command) {
	d.addCount(c, "plexes")
	d.addForRows(c, output.GEXF, output.HIF)
	c.Flags().BoolVar(&d.long, "long", false, "write one row for each member")
	d.addShow(c)
	addLocal(c)
}

func (d *plexDestination) writePlexes(ctx context.Context, a *app, s session, p db.Params, plexes iter.Seq2[db.Plex, error], count func() (int64, error)) error {
	if d.count {
		n, err := count()
		if err != nil {
			return err
		}
		return d.writeCount(a, n)
	}
	attributes, err := d.attributes(ctx, s)
	if err != nil {
		return err
	}
	d.warnOfLongTimes(a, s)
	if a.width > 0 && d.path == "" && !a.question.Has("distinct") && !a.question.Has("max-overlap") {
		listed := 0
		plexes = counting(plexes, &listed)
		defer func() { // also after a Ctrl-C, which is how a very long list ends
			if listed > longList {
				a.say("many of these groups may be variants of one gathering; --distinct shows each gathering once")
			}
		}()
	}
	return d.write(a, func(w io.Writer, format output.Format) error {
		switch format {
		case output.GEXF:
			return output.WriteGraph(ctx, w, s.DB, s.clock, p.Delta, plexes)
		case output.HIF:
			all, err := s.Attributes(ctx)
			if err != nil {
				return err
			}
			return output.Hypergraph{Clock: s.clock, Params: p, Attributes: all, Plexes: plexes}.WriteHIF(w, a.tempDir)
		}
		return output.WritePlexes(w, format, s.clock, output.PlexLayout{Long: d.long, Show: d.show, Attributes: attributes}, plexes)
	})
}

// longList is more plexes than a screen shows.
const longList = 50

// counting passes plexes on, and adds each to n.
func counting(plexes iter.Seq2[db.Plex, error], n *int) iter.Seq2[db.Plex, error] {
	return func(yield func(db.Plex, error) bool) {
		for p, err := range plexes {
			*n++
			if !yield(p, err) {
				return
			}
		}
	}
}
