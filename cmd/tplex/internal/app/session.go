package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
	"github.com/tplexdb/tplex/db"
)

// The ways to open a database.
var (
	ToRead   = db.Options{ReadOnly: true}
	ToWrite  = db.Options{}
	ToCreate = db.Options{Create: true}
)

// A Session is an open database.
type Session struct {
	*db.DB
	Path  string // empty if the database is a temporary one
	Info  db.Info
	Clock output.Clock
}

// Options adds to o what the flags for resources say.
func (a *App) Options(o db.Options) db.Options {
	o.Workers = a.Workers
	o.Memory = int64(a.Memory)
	o.TempDir = a.TempDir
	o.MaxPlexes = a.MaxPlexes
	o.Wait = cmp.Or(a.Wait, -1) // to the library, 0 means its default
	return o
}

// With opens a database and closes it when work returns.
func (a *App) With(ctx context.Context, path string, o db.Options, work func(Session) error) error {
	return a.with(ctx, path, o, work, func(o db.Options) (*db.DB, error) {
		d, err := db.Open(path, o)
		if err != nil {
			return nil, openError{err}
		}
		return d, nil
	})
}

// WithTemporary is With for an empty database of which nothing is left afterwards.
func (a *App) WithTemporary(ctx context.Context, work func(Session) error) error {
	return a.with(ctx, "", ToCreate, work, db.OpenTemporary)
}

func (a *App) with(ctx context.Context, path string, o db.Options, work func(Session) error, open func(db.Options) (*db.DB, error)) (err error) {
	a.path = path
	if err := a.checkTempDir(); err != nil {
		return err
	}
	o.Progress = a.Report
	o.Warn = a.Warn
	d, err := open(a.Options(o))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, d.Close()) }()
	s, err := a.NewSession(ctx, d, path)
	if err != nil {
		return err
	}
	return work(s)
}

// checkTempDir finds a wrong --temp-dir now, not when the first spill is due.
func (a *App) checkTempDir() error {
	if a.TempDir == "" {
		return nil
	}
	if info, err := os.Stat(a.TempDir); err != nil || !info.IsDir() {
		return fmt.Errorf("--temp-dir %s is not a directory", a.TempDir)
	}
	return nil
}

// NewSession describes a database as it is now.
func (a *App) NewSession(ctx context.Context, d *db.DB, path string) (Session, error) {
	info, err := d.Info(context.WithoutCancel(ctx)) // it is quick, and an interrupted command needs it to clean up
	if err != nil {
		return Session{}, err
	}
	clock, err := a.Question.Clock(info)
	return Session{DB: d, Path: path, Info: info, Clock: clock}, err
}

// Suggest returns a command on the database, ready to be pasted.
func (s Session) Suggest(command string, words ...string) string {
	return failure.CommandLine(command, s.Path, words...)
}
