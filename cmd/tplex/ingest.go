package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/db"
)

func (a *app) ingestCommand() *cobra.Command {
	var (
		in     inputFlags
		o      db.IngestOptions
		dryRun bool
	)
	c := a.command(spec{
		use: "ingest", args: []string{"DB", "FILE..."}, short: "Add contacts to a database, creating it if need be",
		long: `A FILE is separated text, JSON Lines, Parquet or xlsx, packed or not; a folder; or - for standard input.
The contacts are stored all or not at all, and repeats change nothing. Stored result sets are then refreshed.`,
		example: "tplex ingest study.tplex monday.csv tuesday.csv\ntplex ingest mail.tplex edges.txt.gz --columns u,v,time",
	}, func(ctx context.Context, args []string) error {
		if err := in.check(a, args...); err != nil {
			return err
		}
		if a.question.Has("local") && !dryRun {
			return usage("--local needs --dry-run, without which ingest prints no times")
		}
		_, err := os.Lstat(args[0])
		isNew := errors.Is(err, fs.ErrNotExist)
		if isNew || isDatabase(args[0]) { // or else the arguments are swapped, which opening the first will tell
			if err := refuseDatabases(args[0], args[1:]); err != nil {
				return err
			}
		}
		switch {
		case dryRun && isNew:
			return in.preview(ctx, a, args[1:], session{})
		case dryRun:
			return a.with(ctx, args[0], toRead, func(s session) error { return in.preview(ctx, a, args[1:], s) })
		}
		return a.with(ctx, args[0], toCreate, func(s session) error {
			report, err := in.ingest(ctx, a, s, args[1:], o)
			if report.Committed {
				return a.describeChange(ctx, s, report, "added "+counted(report.Added, "new contact")+", "+humanize.Comma(report.Repeated)+" repeated", err)
			}
			if isNew && !s.info.ClockFixed { // or another process has filled it since
				removeDatabase(s)
			}
			return err
		})
	})
	in.add(c)
	c.Flags().BoolVar(&dryRun, "dry-run", false, "show how the files would be read, and store nothing")
	addLocal(c)
	addNoRefresh(c, &o.NoRefresh)
	a.addMaxPlexesFlag(c)
	return c
}

// refuseDatabases returns an error if a file that is to be ingested into the database at path is itself one.
func refuseDatabases(path string, files []string) error {
	at := slices.IndexFunc(files, isDatabase)
	if at < 0 {
		return nil
	}
	return advise(fmt.Errorf("%s is a database, not a contact file", files[at]),
		"To copy its contacts: %s | %s", commandLine("export", files[at]), commandLine("ingest", path, "-"))
}

// removeDatabase removes a file while its lock is still held, where the system allows that.
func removeDatabase(s session) {
	if err := os.Remove(s.path); err != nil {
		_ = s.Close()
		_ = os.Remove(s.path)
	}
}
