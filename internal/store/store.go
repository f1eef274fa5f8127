// Package store keeps immutable, checksummed blobs in one bbolt file.
//
// A small root names the blobs that make up the database. A Writer adds blobs in transactions of
// bounded size and then swaps the root, so a change of any size is atomic. A Snapshot pins one
// root and reads its blobs in short transactions; a freed blob goes when no Snapshot can reach it.
package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"sync"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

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
	metaBucket = []byte("tplex.meta")
	blobBucket = []byte("tplex.blobs")
	formatKey  = []byte("format")
	headKey    = []byte("head")
)

// An ID names a blob. IDs count up from 1, and 0 stands for none.
type ID uint64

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

	boltMu sync.RWMutex // held to use bolt, and exclusively to replace or close it
	bolt   *handle

	mu          sync.Mutex
	head        head
	generation  uint64         // counts the heads published since the file was opened
	lockedSince uint64         // the generation from which no other process can have written
	pins        map[uint64]int // snapshots by generation
	freedIn     map[ID]uint64  // for garbage, the first generation that does not need it
}

// Get returns a copy of a blob.
func (f *File) Get(id ID) (data []byte, err error) {
	err = f.view(func(tx *bbolt.Tx) error {
		data, err = get(tx, blobBucket, id.key())
		return err
	})
	return data, err
}

func (f *File) view(read func(*bbolt.Tx) error) error {
	return f.use(func(bolt *handle) error { return bolt.View(read) })
}

func (f *File) update(write func(*bbolt.Tx) error) error {
	return f.use(func(bolt *handle) error { return bolt.Update(write) })
}

func (f *File) use(do func(*handle) error) error {
	f.boltMu.RLock()
	defer f.boltMu.RUnlock()
	if f.bolt == nil {
		return ErrClosed
	}
	err := catchFaults(func() error { return do(f.bolt) })
	if errors.Is(err, bolterrors.ErrInvalidMapping) { // an earlier write lost the map
		return cannotMap(err)
	}
	return err
}

// Path returns where the file is, with every symbolic link resolved.
func (f *File) Path() string { return f.path }

// Format returns the version of the file's format.
func (f *File) Format() int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.head.format
}

// Size returns the bytes that the file takes.
func (f *File) Size() (size int64, err error) {
	err = f.use(func(bolt *handle) error {
		info, err := bolt.file.Stat()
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
	f.boltMu.Lock()
	defer f.boltMu.Unlock()
	if f.bolt == nil {
		return nil
	}
	bolt := f.bolt
	f.bolt = nil
	return bolt.Close()
}

// LimitSize makes writes fail that need a file of more bytes, for tests of a full disk. 0 lifts the limit.
func (f *File) LimitSize(bytes int) {
	_ = f.use(func(bolt *handle) error {
		bolt.MaxSize = bytes
		return nil
	})
}

// SkipSync gives up durability, for tests that commit thousands of times.
func (f *File) SkipSync() {
	_ = f.use(func(bolt *handle) error {
		bolt.setSync(false)
		return nil
	})
}
