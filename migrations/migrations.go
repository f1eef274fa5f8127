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

// steps[i] leads from format i+1 to format i+2. Steps are only ever appended. A nil step stands for a format that
// only adds to the one before: files stay in that one, and are read as they are, unless they need the addition.
var steps = []step{
	Slabs - 2:     nil,
	Sightings - 2: nil,
}

// Slabs is the first format with slabs of several segments, the presence of vertices, and replacements of result sets.
const Slabs = 2

// Sightings is the first format that keeps sightings and positions.
const Sightings = 3

const batchBytes = 4 << 20

// ErrNewer reports a file in a format that this release does not know.
var ErrNewer = errors.New("the database was written by a newer tplex")

func newest() int { return len(steps) + 1 }

// Oldest returns the oldest format that is read as it is, which is that of a new database.
func Oldest() int {
	format := newest()
	for format > 1 && steps[format-2] == nil {
		format--
	}
	return format
}

// Open opens a database and upgrades it if its format cannot be read as it is. That needs write
// access once, even if the caller only wants to read.
func Open(ctx context.Context, path string, o store.Options) (*store.File, error) {
	o.Format = Oldest()
	o.Accept = accept
	file, err := store.Open(path, o)
	if err != nil {
		return nil, err
	}
	from := file.Format()
	if from >= Oldest() {
		return file, nil
	}
	_ = file.Close()
	if err := upgrade(ctx, path, o); err != nil {
		return nil, fmt.Errorf("upgrading from format %d to %d: %w", from, Oldest(), err)
	}
	return store.Open(path, o)
}

func accept(format int) error {
	switch {
	case format > newest():
		return fmt.Errorf("%w: it has format %d, and this release reads up to format %d; upgrade tplex", ErrNewer, format, newest())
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
	for file.Format() < Oldest() {
		if err := runStep(ctx, file); err != nil {
			return errors.Join(err, file.Close())
		}
	}
	return file.Close()
}

func runStep(ctx context.Context, file *store.File) error {
	w, err := file.Begin(ctx, batchBytes)
	if err != nil {
		return err
	}
	defer w.Close()
	root := w.Root()
	if step := steps[file.Format()-1]; step != nil {
		if root, err = step(ctx, w); err != nil {
			return err
		}
	}
	w.SetFormat(file.Format() + 1)
	return w.Commit(root)
}
