package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"strings"
	"sync"
	"syscall"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/tplexdb/tplex/internal/resources"
)

// ErrCannotLock reports a file system that lacks what bbolt needs.
var ErrCannotLock = errors.New("its file system cannot lock or map it, so copy it to a local disk")

// A handle is bbolt and the file under it.
type handle struct {
	*bbolt.DB
	file       *os.File
	committing sync.Mutex // held while the meta pages may change
}

// openHandle opens and locks the bbolt file at path. It maps no more than the file
// needs, since clusters limit the address space of a process.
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
		err := catchFaults(func() (err error) {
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

func openError(err error) error {
	_, fromSystem := errors.AsType[syscall.Errno](err)
	switch {
	case errors.Is(err, bolterrors.ErrTimeout):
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

// Update runs a write transaction.
func (h *handle) Update(write func(*bbolt.Tx) error) error {
	h.committing.Lock()
	defer h.committing.Unlock()
	err := h.DB.Update(write)
	// A file that has grown is mapped anew. If that fails, bbolt passes on only the text of the cause.
	if err != nil && strings.HasSuffix(err.Error(), syscall.ENOMEM.Error()) {
		return cannotMap(err)
	}
	return err
}

// syncMetaPages commits nothing, so that bbolt's older meta page, its fallback
// for a damaged newer one, leads to the same data.
func (h *handle) syncMetaPages() error {
	return h.Update(func(*bbolt.Tx) error { return nil })
}

func (h *handle) setSync(on bool) {
	h.NoSync = !on
	h.NoGrowSync = !on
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
