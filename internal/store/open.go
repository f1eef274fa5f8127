package store

import (
	"bytes"
	"cmp"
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
	Wait     time.Duration          // for another writer to release the file
	Accept   func(format int) error // refuses a format before anything else is read or written
}

// Open opens a database. It writes nothing to a file that is not one.
// A read-only File keeps the state that it finds, whatever other processes write.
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
		pins: map[ID]int{},
	}
	if f.handle, f.head, err = f.load(deadline); err != nil {
		return nil, err
	}
	if !f.readOnly {
		_ = f.publish() // for a writer that was killed; if it fails, it is tried again before any blob is deleted
	}
	return f, nil
}

// load opens the file and reads its head.
func (f *File) load(deadline time.Time) (*handle, head, error) {
	reader, err := openToRead(f.path)
	if err != nil {
		return nil, head{}, err
	}
	if f.readOnly {
		h, err := reader.pinHead(f.accept, deadline)
		return closeIfFailed(reader, h, err)
	}
	// bbolt trusts the file as soon as it opens it, so look at it first.
	err = reader.view(func(t *tree) error {
		if _, err := t.head(f.accept); err != nil || t.meta().freelist() != noFreelist {
			return err
		}
		return t.checkAll() // bbolt will follow every page to rebuild the list
	})
	if err := cmp.Or(err, reader.Close()); err != nil {
		return nil, head{}, err
	}
	writer, err := openToWrite(f.path, deadline)
	if err != nil {
		return nil, head{}, err
	}
	h, err := writer.readHead(f.accept)
	if err == nil {
		// This is left by a compaction that was killed, or that has let go of the file and must not replace it now.
		_ = os.Remove(f.compactionPath())
		err = writer.view((*tree).checkFreelist)
	}
	return closeIfFailed(writer, h, err)
}

func closeIfFailed(opened *handle, h head, err error) (*handle, head, error) {
	if err != nil {
		_ = opened.Close()
		return nil, head{}, err
	}
	return opened, h, nil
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
