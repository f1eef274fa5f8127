package db

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/tplexdb/tplex/internal/machine"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/migrations"
)

const (
	defaultWait      = 2 * time.Second
	defaultMaxPlexes = 250_000_000
	maxWorkers       = 1024
)

// Options say how to open a database. The zero value opens an existing one for reading and writing.
type Options struct {
	Create   bool // make an empty database if the file is missing
	ReadOnly bool // see one state for as long as it is open, whatever other processes write

	// Wait is how long to wait for another writer to close the file. 0 means 2 seconds, and less than 0 not at all.
	Wait time.Duration

	// Workers is the number of goroutines that search or ingest. 0 means one for each CPU that the process may use.
	Workers int

	// Memory bounds the buffers, caches and results of a call, in bytes; some for each vertex come on top.
	// 0 means 4 GiB, of which most work takes a small part, and the least is 8 MiB.
	// It is lowered to what ulimit, a container or a Slurm job allows.
	// What does not fit goes to files in TempDir.
	Memory  int64
	TempDir string

	// MaxPlexes stops a search with [ErrTooManyPlexes] when it has found more. 0 means 250 million,
	// or no limit for a search that only counts. Less than 0 means no limit.
	MaxPlexes int64

	// Progress, if not nil, is called during long work, from any goroutine. It must return quickly.
	Progress func(Progress)

	// Warn, if not nil, gets what a user should know about a call that succeeded,
	// such as that [DB.Compact] could not keep the owner of the file.
	Warn func(warning string)
}

// Progress says how far some work has come.
type Progress struct {
	Stage  string  // in words for people, such as "searching"
	Share  float64 // of the stage, from 0 to 1; negative if unknown
	Plexes int64   // found so far, in a search
}

// A DB is an open database. The zero DB is a closed one.
type DB struct {
	file            *store.File
	pinned          *store.Snapshot // the state that it reads, if it came from Snapshot
	temporaryDir    string          // to remove when it is closed
	limits          resources.Limits
	maxPlexes       int64
	progress        func(Progress)
	warn            func(string)
	checkpointEvery time.Duration
}

// Open opens the database at path. A file of format 1 is read as it is, and upgraded by the next change to its contacts.
func Open(path string, o Options) (*DB, error) {
	switch {
	case o.Create && o.ReadOnly:
		return nil, invalid("a database cannot be created read-only")
	case o.Workers < 0 || o.Workers > maxWorkers:
		return nil, invalid("the number of workers must be from 1 to %d", maxWorkers)
	case o.Memory != 0 && o.Memory < machine.MinMemory:
		return nil, invalid("the memory must be at least %dMiB", machine.MinMemory>>20)
	}
	file, err := migrations.Open(context.Background(), path, store.Options{ReadOnly: o.ReadOnly, Create: o.Create, Wait: cmp.Or(o.Wait, defaultWait)})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	d := &DB{file: file, maxPlexes: o.MaxPlexes, progress: o.Progress, warn: o.Warn, checkpointEvery: time.Second}
	d.limits = resources.Limits{
		Workers: cmp.Or(o.Workers, machine.CPUs()),
		Memory:  machine.Memory(o.Memory),
		TempDir: o.TempDir,
		Sizes:   resources.DefaultSizes,
	}
	if d.progress == nil {
		d.progress = func(Progress) {}
	}
	if d.warn == nil {
		d.warn = func(string) {}
	}
	return d, nil
}

// OpenTemporary creates an empty database in o.TempDir, for contact files that are only to be asked about.
// Nothing of it is left after [DB.Close]. It cannot be compacted or backed up.
func OpenTemporary(o Options) (*DB, error) {
	dir, err := os.MkdirTemp(o.TempDir, "tplex-*")
	if err != nil {
		return nil, err
	}
	o.Create = true
	d, err := Open(filepath.Join(dir, "contacts.tplex"), o)
	removal := os.RemoveAll(dir) // where an open file can be removed, not even a kill leaves it behind
	if err != nil {
		return nil, err
	}
	if removal != nil {
		d.temporaryDir = dir
	}
	d.file.SkipSync()
	return d, nil
}

// Snapshot returns a read-only DB that keeps the present state, whatever is changed through d afterwards,
// so that several reads agree with each other. It blocks nothing, but the file keeps that state too
// until the snapshot is closed. Closing d ends its snapshots.
func (d *DB) Snapshot() (*DB, error) {
	pinned, err := d.pin()
	if err != nil {
		return nil, err
	}
	snapshot := *d
	snapshot.pinned = pinned
	return &snapshot, nil
}

// Close waits for a change that is under way, and releases the file. Iterations then fail with [ErrClosed].
// Closing a [DB.Snapshot] releases only its state.
func (d *DB) Close() error {
	switch {
	case !d.opened():
		return nil
	case d.pinned != nil:
		d.pinned.Release()
		return nil
	}
	err := d.file.Close()
	return errors.Join(err, os.RemoveAll(d.temporaryDir))
}

func (d *DB) opened() bool { return d != nil && d.file != nil }

// requireOpen fails if d, which may be a snapshot, has been closed.
func (d *DB) requireOpen() error {
	snapshot, err := d.pin()
	if err != nil {
		return err
	}
	snapshot.Release()
	return nil
}

// pin returns the state that a read sees, for the caller to release.
func (d *DB) pin() (*store.Snapshot, error) {
	switch {
	case !d.opened():
		return nil, ErrClosed
	case d.pinned != nil:
		return d.pinned.Snapshot()
	}
	return d.file.Snapshot()
}

// writable tells whether changes may go through d. The file has the last word.
func (d *DB) writable() error {
	switch {
	case !d.opened():
		return ErrClosed
	case d.pinned != nil:
		return ErrReadOnly
	}
	return nil
}
