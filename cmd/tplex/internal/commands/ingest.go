package commands

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/cmd/tplex/internal/reading"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input"
)

func ingestCommand(a *app.App) *cobra.Command {
	var (
		in     reading.Flags
		o      db.IngestOptions
		dryRun bool
	)
	c := a.Command(app.Spec{
		Use: "ingest", Args: []string{"DB", "FILE..."}, Short: "Add contacts to a database, creating it if need be",
		Long: `A FILE is separated text, JSON Lines, Parquet or xlsx, packed or not; a folder; or - for standard input.
The contacts are stored all or not at all, and repeats change nothing. Sightings and positions are kept,
and are paired with those of every other ingest. Stored result sets are then refreshed.`,
		Example: "tplex ingest study.tplex monday.csv tuesday.csv\ntplex ingest mail.tplex edges.txt.gz --columns u,v,time",
	}, func(ctx context.Context, args []string) error {
		if err := in.Check(a, args...); err != nil {
			return err
		}
		if a.Question.Has("local") && !dryRun {
			return failure.Usage("--local needs --dry-run, without which ingest prints no times")
		}
		_, err := os.Lstat(args[0])
		isNew := errors.Is(err, fs.ErrNotExist)
		if isNew || reading.IsDatabase(args[0]) { // or else the arguments are swapped, which opening the first will tell
			if err := refuseDatabases(args[0], args[1:]); err != nil {
				return err
			}
		}
		switch {
		case dryRun && isNew:
			return in.Preview(ctx, a, args[1:], app.Session{})
		case dryRun:
			return a.With(ctx, args[0], app.ToRead, func(s app.Session) error { return in.Preview(ctx, a, args[1:], s) })
		}
		return a.With(ctx, args[0], app.ToCreate, func(s app.Session) error {
			report, err := in.Ingest(ctx, a, s, args[1:], o)
			if report.Committed {
				return describeIngest(ctx, a, s, report, err)
			}
			if isNew && !s.Info.ClockFixed { // or another process has filled it since
				removeDatabase(s)
			}
			return err
		})
	})
	in.Add(c)
	c.Flags().BoolVar(&dryRun, "dry-run", false, "show how the files would be read, and store nothing")
	flags.AddLocal(c)
	flags.AddNoRefresh(c, &o.NoRefresh)
	a.AddMaxPlexes(c)
	return c
}

func describeIngest(ctx context.Context, a *app.App, s app.Session, r db.Report, ingestErr error) error {
	if r.Sightings > 0 && r.Added == 0 && s.Info.Contacts == 0 {
		a.Warn("so far " + input.ErrNobodyMet.Error() + "; later files may still meet them")
	}
	added := andSightings(r.Sightings, "new sighting", console.Counted(r.Added, "new contact"))
	return a.DescribeChange(ctx, s, r, "added "+added+", "+humanize.Comma(r.Repeated)+" repeated", ingestErr)
}

// andSightings puts a number of sightings, if there are any, before that of some contacts.
func andSightings(sightings int64, noun, contacts string) string {
	if sightings == 0 {
		return contacts
	}
	return console.Counted(sightings, noun) + " and " + contacts
}

// refuseDatabases returns an error if a file that is to be ingested into the database at path is itself one.
func refuseDatabases(path string, files []string) error {
	at := slices.IndexFunc(files, reading.IsDatabase)
	if at < 0 {
		return nil
	}
	return failure.Advise(fmt.Errorf("%s is a database, not a contact file", files[at]),
		"To copy its contacts: %s | %s", failure.CommandLine("export", files[at]), failure.CommandLine("ingest", path, "-"))
}

// removeDatabase removes a file while its lock is still held, where the system allows that.
func removeDatabase(s app.Session) {
	if err := os.Remove(s.Path); err != nil {
		_ = s.Close()
		_ = os.Remove(s.Path)
	}
}
