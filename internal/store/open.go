package store

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// Options say how to open a file.
type Options struct {
	ReadOnly bool
	Create   bool                   // make an empty database if the file is missing
	Format   int                    // of a new database
	Wait     time.Duration          // for another process to release the file
	Accept   func(format int) error // refuses a format before anything else is read or written
}

// Open opens a database. It writes nothing to a file that is not one.
func Open(path string, o Options) (*File, error) {
	deadline := time.Now().Add(o.Wait)
	for {
		if o.Create {
			if err := create(path, o.Format); err != nil {
				return nil, err
			}
		}
		f, err := openExisting(path, o, deadline)
		// The process that we waited for may have removed the file, as a first ingest does when it fails.
		if !o.Create || !errors.Is(err, fs.ErrNotExist) || isLink(path) {
			return f, err
		}
	}
}

// isLink reports whether path is a symbolic link. One that leads nowhere is not replaced by a new database.
func isLink(path string) bool {
	_, err := os.Readlink(path)
	return err == nil
}

func openExisting(path string, o Options, deadline time.Time) (*File, error) {
	if err := Identify(path); err != nil {
		return nil, err
	}
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return nil, err
	}
	if path, err = filepath.Abs(path); err != nil {
		return nil, err
	}
	f := &File{
		path: path, readOnly: o.ReadOnly, accept: o.Accept, writing: make(chan struct{}, 1),
		closeToRename: !renamesOpenFiles, whileClosed: func() {},
		pins: map[uint64]int{}, freedIn: map[ID]uint64{},
	}
	if f.bolt, f.head, err = f.load(deadline); err != nil {
		return nil, err
	}
	return f, nil
}

// load locks the file and reads its head.
func (f *File) load(deadline time.Time) (*handle, head, error) {
	// bbolt trusts the file as soon as it opens it for writing, so look at it read-only first.
	bolt, h, err := f.loadToRead(deadline)
	if err != nil {
		return nil, head{}, err
	}
	if f.readOnly {
		return bolt, h, nil
	}
	_ = bolt.Close()
	if bolt, err = openHandle(f.path, false, deadline); err != nil {
		return nil, head{}, err
	}
	if h, err = bolt.readHead(f.accept); err != nil {
		_ = bolt.Close()
		return nil, head{}, err
	}
	// This is left by a compaction that was killed, or that has let go of the file and must not replace it now.
	_ = os.Remove(f.compactionPath())
	return bolt, h, nil
}

func (f *File) loadToRead(deadline time.Time) (*handle, head, error) {
	bolt, err := openHandle(f.path, true, deadline)
	if err != nil {
		return nil, head{}, err
	}
	var h head
	err = catchFaults(func() error {
		if _, err := bolt.checkPages(!f.readOnly); err != nil {
			return err
		}
		h, err = bolt.readHead(f.accept)
		return err
	})
	if err != nil {
		_ = bolt.Close()
		return nil, head{}, err
	}
	return bolt, h, nil
}

// IsDatabase reports whether Identify finds a database.
func IsDatabase(path string) bool { return Identify(path) == nil }

// Identify returns nil if path names a file that begins as a database does. An [ErrNotDatabase] says
// what else it is. Any other error means that it could not be read.
func Identify(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fs.ErrNotExist
	case err != nil:
		return err
	case info.IsDir():
		return fmt.Errorf("%w: it is a directory", ErrNotDatabase)
	case !info.Mode().IsRegular():
		return fmt.Errorf("%w: it is not a regular file", ErrNotDatabase)
	case info.Size() == 0:
		return fmt.Errorf("%w: it is an empty file", ErrNotDatabase)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	start := make([]byte, min(info.Size(), maxPageSize+pageHeaderSize+4))
	if _, err := io.ReadFull(file, start); err != nil {
		return err
	}
	switch {
	case hasMetaPage(start):
		return nil
	case !bytes.Contains(start, []byte{0}):
		return fmt.Errorf("%w: it is a text file", ErrNotDatabase)
	}
	return fmt.Errorf("%w: it is another kind of file, or its start is damaged", ErrNotDatabase)
}
