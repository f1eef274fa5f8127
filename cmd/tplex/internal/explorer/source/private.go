package source

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/tplexdb/tplex/db"
)

// A private database is one that searches may write to.
type private struct {
	*db.DB
	dir      string         // that holds a copy
	version  version        // of the user's database when it was copied
	searched []db.ResultSet // the keys of all its searches, finished or not, oldest first
}

// copyOf copies the user's database into a directory that others cannot read.
func copyOf(ctx context.Context, handle *Handle, options db.Options) (*private, error) {
	dir, err := os.MkdirTemp(options.TempDir, "tplex-serve-*")
	if err != nil {
		return nil, fmt.Errorf("cannot make a copy of the database to search in: %w", err)
	}
	defer func() { _ = os.RemoveAll(dir) }() // where an open file can be removed, not even a kill then leaves it behind
	path := filepath.Join(dir, "copy.tplex")
	if err := handle.DB.Backup(ctx, path); err != nil {
		return nil, fmt.Errorf("cannot make a copy of the database to search in: %w", err)
	}
	const ownerMayWrite = 0o600 // a backup has the mode of its original, which may be read-only
	if err := os.Chmod(path, ownerMayWrite); err != nil {
		return nil, err
	}
	options.ReadOnly = false
	d, err := db.Open(path, options)
	if err != nil {
		return nil, err
	}
	return &private{DB: d, dir: dir, version: handle.version}, nil
}

func (p *private) remove() error {
	closeErr := p.Close()
	return errors.Join(closeErr, os.RemoveAll(p.dir))
}

// A version tells whether a database has changed. The zero version is that of a temporary database, which never does.
type version struct {
	file     os.FileInfo
	contacts int64 // in case two changes fall within one tick of a file system's coarse clock
}

func (v version) equal(other version) bool {
	if v.file == nil || other.file == nil {
		return v.file == other.file
	}
	return os.SameFile(v.file, other.file) && v.file.Size() == other.file.Size() &&
		v.file.ModTime().Equal(other.file.ModTime()) && v.contacts == other.contacts
}
