// Package migrations knows the version of the file format and brings older files to it.
//
// It serves package db. Its entry points take internal types, and are no API for other programs.
package migrations

import (
	"context"
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/internal/store"
)

// A step rewrites what its format changes and returns the new root. The root and the
// new version are committed together, so an interrupted step simply runs again.
type step func(context.Context, *store.Writer) (root []byte, err error)

// steps[i] leads from format i+1 to format i+2. Steps are only ever appended.
var steps []step

const batchBytes = 4 << 20

// ErrNewer reports a file in a format that this release does not know.
var ErrNewer = errors.New("the database was written by a newer tplex")

func current() int { return len(steps) + 1 }

// Open opens a database and brings it to the current format. That needs write
// access once, even if the caller only wants to read.
func Open(ctx context.Context, path string, o store.Options) (*store.File, error) {
	o.Format, o.Accept = current(), accept
	file, err := store.Open(path, o)
	if err != nil || file.Format() == current() {
		return file, err
	}
	from := file.Format()
	_ = file.Close()
	if err := upgrade(ctx, path, o); err != nil {
		return nil, fmt.Errorf("upgrading from format %d to %d: %w", from, current(), err)
	}
	return store.Open(path, o)
}

func accept(format int) error {
	switch {
	case format > current():
		return fmt.Errorf("%w: it has format %d, and this release reads up to format %d; upgrade tplex", ErrNewer, format, current())
	case format < 1:
		return store.Damaged("it claims format %d", format)
	}
	return nil
}

func upgrade(ctx context.Context, path string, o store.Options) error {
	o.ReadOnly = false
	file, err := store.Open(path, o)
	if err != nil {
		return err
	}
	for err == nil && file.Format() < current() {
		err = runStep(ctx, file)
	}
	return errors.Join(err, file.Close())
}

func runStep(ctx context.Context, file *store.File) error {
	w, err := file.Begin(ctx, batchBytes)
	if err != nil {
		return err
	}
	defer w.Close()
	root, err := steps[file.Format()-1](ctx, w)
	if err != nil {
		return err
	}
	w.SetFormat(file.Format() + 1)
	return w.Commit(root)
}
