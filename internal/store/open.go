package store

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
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
	if o.Create {
		if err := create(path, o.Format); err != nil {
			return nil, err
		}
	}
	if err := identify(path); err != nil {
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
		path: path, readOnly: o.ReadOnly, writing: make(chan struct{}, 1),
		pins: map[uint64]int{}, freedIn: map[ID]uint64{},
	}
	// bbolt trusts the file as soon as it opens it for writing, so look at it read-only first.
	deadline := time.Now().Add(o.Wait)
	if f.bolt, err = openHandle(path, true, deadline); err != nil {
		return nil, err
	}
	err = f.view(func(tx *bbolt.Tx) error { return checkPages(tx, f.bolt.file, !o.ReadOnly) })
	if err == nil {
		err = f.readHead(o.Accept)
	}
	if err == nil && !o.ReadOnly {
		_ = f.bolt.Close()
		if f.bolt, err = openHandle(path, false, deadline); err == nil {
			err = f.readHead(o.Accept)
		}
	}
	if err != nil {
		_ = f.Close()
		return nil, err
	}
	return f, nil
}

func (f *File) readHead(accept func(int) error) error {
	return f.view(func(tx *bbolt.Tx) error {
		if tx.Bucket(metaBucket) == nil && tx.Bucket(blobBucket) == nil {
			return fmt.Errorf("%w: it is another program's bbolt file", ErrNotDatabase)
		}
		data, err := get(tx, metaBucket, formatKey, "its format version")
		if err != nil {
			return err
		}
		if f.format, err = strconv.Atoi(string(data)); err != nil {
			return Damaged("its format version is malformed")
		}
		if err := accept(f.format); err != nil {
			return err
		}
		if tx.Bucket(blobBucket) == nil {
			return Damaged("its blobs are missing")
		}
		if data, err = get(tx, metaBucket, headKey, "its head"); err != nil {
			return err
		}
		f.head, err = decodeHead(data)
		return err
	})
}

// identify names what is at path if it cannot be a bbolt file.
func identify(path string) error {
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

// A handle is bbolt and the file under it.
type handle struct {
	*bbolt.DB
	file *os.File
}

func openHandle(path string, readOnly bool, deadline time.Time) (*handle, error) {
	for {
		h := &handle{}
		options := &bbolt.Options{
			ReadOnly: readOnly,
			Timeout:  max(time.Until(deadline), 1), // 0 would wait for ever
			OpenFile: func(name string, flag int, mode fs.FileMode) (_ *os.File, err error) {
				h.file, err = os.OpenFile(name, flag&^os.O_CREATE, mode)
				return h.file, err
			},
		}
		if !readOnly && runtime.GOOS != "windows" && strconv.IntSize == 64 {
			options.InitialMmapSize = 1 << 30 // a remap copies every pending value
		}
		err := guarded(func() (err error) {
			h.DB, err = bbolt.Open(path, 0, options)
			return err
		})
		if err != nil {
			_ = h.file.Close() // bbolt leaves it open, and locked, if it panics
			return nil, openError(err)
		}
		h.AllocSize = 0 // grow by what is needed, not by 16 MiB
		if h.isAt(path) {
			return h, nil
		}
		_ = h.Close() // a compaction replaced the file while we waited for its lock
	}
}

func (h *handle) isAt(path string) bool {
	opened, err1 := h.file.Stat()
	named, err2 := os.Stat(path)
	return err1 == nil && err2 == nil && os.SameFile(opened, named)
}

func openError(err error) error {
	_, fromSystem := errors.AsType[syscall.Errno](err)
	switch {
	case errors.Is(err, bolterrors.ErrTimeout):
		return ErrLocked
	case fromSystem || errors.Is(err, ErrDamaged):
		return err
	}
	return Damaged("it is cut short, or its first pages are unreadable (%v)", err)
}

// create makes an empty database of the given format, unless path exists.
// The file appears whole or not at all.
func create(path string, format int) error {
	if _, err := os.Lstat(path); err == nil {
		return nil
	}
	draft, err := createDraft(path+"."+rand.Text()[:8]+".tmp", format, head{next: 1})
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot create it: %w", pathError.Err)
	} else if err != nil {
		return err
	}
	if err := draft.publish(path); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil // another process was first
}

// createDraft makes a database file that nobody else knows yet, so it is synced only when it is complete.
func createDraft(path string, format int, h head) (*handle, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	_ = file.Close()
	draft, err := openHandle(path, false, time.Now())
	if err != nil {
		_ = os.Remove(path)
		return nil, err
	}
	draft.NoSync, draft.NoGrowSync = true, true
	err = draft.Update(func(tx *bbolt.Tx) error {
		for _, name := range [][]byte{blobBucket, metaBucket} {
			if _, err := tx.CreateBucket(name); err != nil {
				return err
			}
		}
		return putHead(tx, format, h)
	})
	if err != nil {
		draft.discard()
		return nil, err
	}
	return draft, nil
}

func putHead(tx *bbolt.Tx, format int, h head) error {
	if err := put(tx, metaBucket, formatKey, []byte(strconv.Itoa(format))); err != nil {
		return err
	}
	return put(tx, metaBucket, headKey, h.encode())
}

// complete makes a draft durable. The empty commit lets both of bbolt's meta pages lead to the same data.
func (h *handle) complete() error {
	if err := h.Update(func(*bbolt.Tx) error { return nil }); err != nil {
		return err
	}
	h.NoSync, h.NoGrowSync = false, false
	return h.Sync()
}

// publish closes a draft and gives it a name that must not exist.
func (h *handle) publish(path string) error {
	defer h.discard()
	if err := errors.Join(h.complete(), h.Close()); err != nil {
		return err
	}
	err := os.Link(h.file.Name(), path)
	if err != nil && !errors.Is(err, fs.ErrExist) { // a file system without hard links
		err = os.Rename(h.file.Name(), path)
	}
	syncDirectoryOf(path)
	return err
}

func (h *handle) discard() {
	_ = h.Close()
	_ = os.Remove(h.file.Name())
}

// syncDirectoryOf makes a new name durable, on the systems that can.
func syncDirectoryOf(path string) {
	if dir, err := os.Open(filepath.Dir(path)); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
}
