// Package store keeps immutable, checksummed blobs in one bbolt file.
//
// A small root names the blobs that make up the database. A Writer adds blobs in transactions of
// bounded size and then swaps the root, so a change of any size is atomic. A Snapshot pins one
// root and reads its blobs; a freed blob goes when no Snapshot can reach it.
//
// One process at a time can write, and any number can read beside it. Only the writer uses bbolt:
// readers follow its pages themselves. See docs/format.md.
package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"sync"

	"go.etcd.io/bbolt"

	"github.com/tplexdb/tplex/internal/wire"
)

// The errors that callers tell apart.
var (
	ErrDamaged     = errors.New("the database file is damaged")
	ErrNotDatabase = errors.New("not a tplex database")
	ErrLocked      = errors.New("the database is in use by another process")
	ErrReadOnly    = errors.New("the database is open read-only")
	ErrClosed      = errors.New("the database is closed")
)

// Damaged returns an ErrDamaged that says what is wrong.
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...))
}

var (
	metaBucket   = []byte("tplex.meta")
	blobBucket   = []byte("tplex.blobs")
	formatKey    = []byte("format")
	headKey      = []byte("head")
	publishedKey = []byte("published")
)

// An ID names a blob. IDs count up from 1, and 0 stands for none.
type ID uint64

const (
	idSize   = 8
	endOfIDs = ID(1<<64 - 1)
)

func idOf(key []byte) ID { return ID(binary.BigEndian.Uint64(key)) }

func (id ID) key() []byte { return binary.BigEndian.AppendUint64(nil, uint64(id)) }

// A Reader returns the bytes of a blob, which the caller may keep.
type Reader interface {
	Get(ID) ([]byte, error)
}

// Load reads a blob and decodes it. What names the blob's kind if it turns out to be malformed.
func Load[T any](r Reader, id ID, what string, decode func(*wire.Reader) T) (T, error) {
	var none T
	data, err := r.Get(id)
	if err != nil {
		return none, fmt.Errorf("%w (%s)", err, what)
	}
	in := wire.NewReader(data)
	value := decode(in)
	if !in.Done() {
		return none, Damaged("blob %d is malformed (%s)", id, what)
	}
	return value, nil
}

// A File is an open database file. It is safe for concurrent use.
type File struct {
	path     string
	readOnly bool
	writing  chan struct{} // holds a token while there is a Writer
	accept   func(format int) error

	closeToRename bool   // as Windows must; tests set it elsewhere too
	whileClosed   func() // for those tests: called at each moment at which the file is not locked

	handleMu sync.RWMutex // held to use the handle, and exclusively to replace or close it
	handle   *handle

	mu   sync.Mutex
	head head       // what a new Snapshot sees
	pins map[ID]int // snapshots, by the next ID of their head
}

// Get returns a copy of a blob.
func (f *File) Get(id ID) (data []byte, err error) {
	err = f.use(func(h *handle) error {
		data, err = h.getBlob(id)
		return err
	})
	return data, err
}

func (f *File) view(read func(*tree) error) error {
	return f.use(func(h *handle) error { return h.view(read) })
}

// update runs a transaction that puts or deletes the given blobs, and may write the head.
func (f *File) update(ids []ID, write func(*bbolt.Tx) error) error {
	return f.use(func(h *handle) error {
		if err := h.view(func(t *tree) error { return t.checkAround(ids) }); err != nil {
			return err
		}
		return h.update(write)
	})
}

func (f *File) use(do func(*handle) error) error {
	f.handleMu.RLock()
	defer f.handleMu.RUnlock()
	if f.handle == nil {
		return ErrClosed
	}
	return do(f.handle)
}

func (f *File) currentHead() head {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.head
}

func (f *File) setHead(h head) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.head = h
}

// Path returns where the file is, with every symbolic link resolved.
func (f *File) Path() string { return f.path }

// Format returns the version of the file's format.
func (f *File) Format() int { return f.currentHead().format }

// Size returns the bytes that the file takes.
func (f *File) Size() (size int64, err error) {
	err = f.use(func(h *handle) error {
		info, err := h.file.Stat()
		if err != nil {
			return err
		}
		size = info.Size()
		return nil
	})
	return size, err
}

// Close waits for the Writer, if there is one, and releases the file. Snapshots then fail with ErrClosed.
func (f *File) Close() error {
	f.writing <- struct{}{}
	defer f.unlock()
	f.handleMu.Lock()
	defer f.handleMu.Unlock()
	if f.handle == nil {
		return nil
	}
	h := f.handle
	f.handle = nil
	return h.Close()
}

// LimitSize makes writes fail that need a file of more bytes, for tests of a full disk. 0 lifts the limit.
func (f *File) LimitSize(bytes int) {
	_ = f.use(func(h *handle) error {
		h.bolt.MaxSize = bytes
		return nil
	})
}

// SkipSync gives up durability, for tests that commit thousands of times.
func (f *File) SkipSync() {
	_ = f.use(func(h *handle) error {
		if h.bolt != nil {
			h.setSync(false)
		}
		return nil
	})
}
