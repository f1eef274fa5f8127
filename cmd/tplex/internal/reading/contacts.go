package reading

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input"
	"github.com/tplexdb/tplex/internal/store"
)

// WithContacts runs work on the contacts at some paths: one database, which is opened read-only,
// or contact files, which are read into a temporary one.
func WithContacts(ctx context.Context, a *app.App, paths []string, in *Flags, work func(app.Session) error) error {
	if err := in.Check(a, paths...); err != nil {
		return err
	}
	at := slices.IndexFunc(paths, IsDatabase)
	if at < 0 {
		return withFiles(ctx, a, paths, in, work)
	}
	path := paths[at]
	if len(paths) > 1 {
		return failure.Usage("%s is a database, and cannot be read together with other files.\nTo add contact files to it: %s", path, failure.CommandLine("ingest", path, "FILE..."))
	}
	if flag := givenInputFlag(a); flag != "" {
		return failure.Usage("--%s says how to read contact files, and %s is a database", flag, path)
	}
	return a.With(ctx, path, app.ToRead, work)
}

// IsDatabase goes by the content of a file, not by its name.
func IsDatabase(path string) bool { return path != "-" && store.IsDatabase(path) }

// givenInputFlag returns the name of a flag on the command line that has a meaning only for contact files, or "".
func givenInputFlag(a *app.App) (name string) {
	var onlyInput cobra.Command
	new(Flags).Add(&onlyInput)
	onlyInput.Flags().VisitAll(func(f *pflag.Flag) {
		if a.Question.Has(f.Name) && f.Name != "timezone" { // that is also the zone of --from and --to
			name = f.Name
		}
	})
	return name
}

func withFiles(ctx context.Context, a *app.App, files []string, in *Flags, work func(app.Session) error) error {
	return a.WithTemporary(ctx, func(s app.Session) error {
		if _, err := in.Ingest(ctx, a, s, files, db.IngestOptions{}); err != nil {
			return err
		}
		s, err := a.NewSession(ctx, s.DB, "")
		if err != nil {
			return err
		}
		if s.Info.Contacts == 0 && s.Info.Sightings > 0 {
			return fmt.Errorf("found no contacts\n%w", input.ErrNobodyMet)
		}
		return work(s)
	})
}
