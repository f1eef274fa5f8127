package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/store"
)

// withContacts runs work on the contacts at some paths: one database, which is opened read-only,
// or contact files, which are read into a temporary one.
func (a *app) withContacts(ctx context.Context, paths []string, in *inputFlags, work func(session) error) error {
	if err := in.check(a, paths...); err != nil {
		return err
	}
	at := slices.IndexFunc(paths, isDatabase)
	if at < 0 {
		return a.withFiles(ctx, paths, in, work)
	}
	path := paths[at]
	if len(paths) > 1 {
		return usage("%s is a database, and cannot be read together with other files.\nTo add contact files to it: %s", path, commandLine("ingest", path, "FILE..."))
	}
	if flag := a.givenInputFlag(); flag != "" {
		return usage("--%s says how to read contact files, and %s is a database", flag, path)
	}
	return a.with(ctx, path, toRead, work)
}

// isDatabase goes by the content of a file, not by its name.
func isDatabase(path string) bool { return path != "-" && store.IsDatabase(path) }

// givenInputFlag returns the name of a flag on the command line that has a meaning only for contact files, or "".
func (a *app) givenInputFlag() (name string) {
	var onlyInput cobra.Command
	new(inputFlags).add(&onlyInput)
	onlyInput.Flags().VisitAll(func(f *pflag.Flag) {
		if a.question.Has(f.Name) && f.Name != "timezone" { // that is also the zone of --from and --to
			name = f.Name
		}
	})
	return name
}

func (a *app) withFiles(ctx context.Context, files []string, in *inputFlags, work func(session) error) error {
	if err := a.checkTempDir(); err != nil {
		return err
	}
	dir, err := os.MkdirTemp(a.tempDir, "tplex-*")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	return a.with(ctx, filepath.Join(dir, "contacts.tplex"), toCreate, func(s session) error {
		_ = os.RemoveAll(dir) // where an open file can be removed, not even a kill leaves it behind
		if _, err := in.ingest(ctx, a, s, files, db.IngestOptions{}); err != nil {
			return err
		}
		s, err := a.newSession(ctx, s.DB, "")
		if err != nil {
			return err
		}
		return work(s)
	})
}
