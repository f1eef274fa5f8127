package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/tplexdb/tplex/internal/resources"
)

// ErrCannotLock reports a file system that lacks what bbolt needs.
var ErrCannotLock = errors.New("its file system cannot lock or map it, so copy it to a local disk")

// A handle is an open file. It is read through a [tree], and written by bbolt.
type handle struct {
	file     *os.File
	bolt     *bbolt.DB // nil if the file is only read
	locks    locks
	pageSize int64
	latest   atomic.Pointer[tree] // nil if none has been loaded since the last known commit
}

func newHandle(file *os.File, bolt *bbolt.DB) *handle {
	return &handle{file: file, bolt: bolt, locks: locks{file: file}, pageSize: pageSizeOf(file)}
}

// openToRead takes no lock.
func openToRead(path string) (*handle, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	return newHandle(file, nil), nil
}

// openToWrite takes bbolt's lock, which keeps out other writers. It maps no more than the file
// needs, since clusters limit the address space of a process.
func openToWrite(path string, deadline time.Time) (*handle, error) {
	for {
		var file *os.File
		var bolt *bbolt.DB
		options := &bbolt.Options{
			Timeout: max(time.Until(deadline), 1), // 0 would wait for ever
			OpenFile: func(name string, flag int, mode fs.FileMode) (_ *os.File, err error) {
				file, err = os.OpenFile(name, flag&^os.O_CREATE, mode)
				return file, err
			},
		}
		err := catchFaults(func() (err error) {
			bolt, err = bbolt.Open(path, 0, options)
			return err
		})
		if err != nil {
			_ = file.Close() // bbolt leaves it open, and locked, if it panics
			return nil, openError(path, err)
		}
		bolt.AllocSize = 0 // grow by what is needed, not by 16 MiB
		h := newHandle(file, bolt)
		if h.isAt(path) {
			return h, nil
		}
		_ = h.Close() // a compaction replaced the file while we waited for its lock
	}
}

// Close releases the file and its locks.
func (h *handle) Close() error {
	h.locks.close()
	if h.bolt == nil {
		return h.file.Close()
	}
	return h.bolt.Close()
}

func openError(path string, err error) error {
	_, fromSystem := errors.AsType[syscall.Errno](err)
	switch {
	case errors.Is(err, bolterrors.ErrTimeout):
		if holder := lockHolder(path); holder != "" {
			return fmt.Errorf("%w (%s)", ErrLocked, holder)
		}
		return ErrLocked
	case errors.Is(err, syscall.ENOMEM):
		return cannotMap(err)
	case errors.Is(err, syscall.ENOLCK) || errors.Is(err, errors.ErrUnsupported):
		return fmt.Errorf("%w: %w", ErrCannotLock, err)
	case fromSystem || errors.Is(err, ErrDamaged):
		return err
	}
	return Damaged("it is cut short, or its first pages are unreadable (%v)", err)
}

func cannotMap(cause error) error {
	return fmt.Errorf("%w to map the file, perhaps because of ulimit -v: %w", resources.ErrMemory, cause)
}

// isAt reports whether path names the file that h has open.
func (h *handle) isAt(path string) bool {
	opened, err := h.file.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(path)
	return err == nil && os.SameFile(opened, named)
}

// view runs read on the last commit, and again for as long as there is a later one by the time it returns.
// That is a sequence lock: a commit overwrites only pages that are free in the commit before it.
func (h *handle) view(read func(*tree) error) error {
	t := h.latest.Load()
	for {
		var err error
		if t == nil {
			t = &tree{file: h.file, pageSize: h.pageSize}
			if t.metas, err = readMetas(h.file, h.pageSize); err != nil {
				return err
			}
			if err = t.load(); err == nil {
				h.latest.Store(t)
			}
		}
		if err == nil {
			err = read(t)
		}
		metas, metaErr := readMetas(h.file, h.pageSize)
		if metaErr != nil || metas == t.metas {
			return cmp.Or(metaErr, err)
		}
		t = nil
	}
}

// update runs a write transaction. The pages that it touches must have been checked.
func (h *handle) update(write func(*bbolt.Tx) error) error {
	err := catchFaults(func() error { return h.bolt.Update(write) })
	if err == nil {
		h.latest.Store(nil)
		_ = h.view((*tree).storeChecksum) // without it, the next writer checks every page
		return nil
	}
	// A file that has grown is mapped anew. If that fails, bbolt passes on only the text of the cause, and has no map from then on.
	if strings.HasSuffix(err.Error(), syscall.ENOMEM.Error()) || errors.Is(err, bolterrors.ErrInvalidMapping) {
		return cannotMap(err)
	}
	return err
}

// syncMetaPages commits nothing, so that bbolt's older meta page, its fallback
// for a damaged newer one, leads to the same data.
func (h *handle) syncMetaPages() error {
	return h.update(func(*bbolt.Tx) error { return nil })
}

func (h *handle) setSync(on bool) {
	h.bolt.NoSync = !on
	h.bolt.NoGrowSync = !on
}

// catchFaults turns the panics and memory faults with which bbolt meets a damaged page into errors.
func catchFaults(do func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = Damaged("a page cannot be read: %v", cause)
		}
	}()
	return do()
}
