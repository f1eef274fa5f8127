// Package store keeps immutable, checksummed blobs in one bbolt file.
//
// A small root names the blobs that make up the database. A Writer adds blobs in transactions of
// bounded size and then swaps the root, so a change of any size is atomic. A Snapshot pins one
// root and reads its blobs in short transactions; a freed blob goes when no Snapshot can reach it.
package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"runtime/debug"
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
	if value := decode(in); in.Done() {
		return value, nil
	}
	return none, Damaged("blob %d is malformed (%s)", id, what)
}

// A head is the one mutable value in the file.
type head struct {
	next    ID   // blobs from here on are left over from an interrupted write
	garbage []ID // freed, but perhaps not yet deleted
	root    []byte
}

func (h head) encode() []byte {
	var b wire.Buffer
	b.Uint(uint64(h.next))
	b.Count(len(h.garbage))
	for _, id := range h.garbage {
		b.Uint(uint64(id))
	}
	b.Bytes(h.root)
	return b
}

func decodeHead(data []byte) (head, error) {
	r := wire.NewReader(data)
	h := head{next: ID(r.Uint())}
	for range r.Count() {
		h.garbage = append(h.garbage, ID(r.Uint()))
	}
	if h.root = r.Bytes(); !r.Done() {
		return head{}, Damaged("its head is malformed")
	}
	return h, nil
}

// A File is an open database file. It is safe for concurrent use.
type File struct {
	path     string
	readOnly bool
	writing  chan struct{} // holds a token while there is a Writer

	swap sync.RWMutex // held to use bolt, and exclusively to replace or close it
	bolt *handle

	mu         sync.Mutex
	format     int
	head       head
	generation uint64         // counts the heads published since the file was opened
	pins       map[uint64]int // snapshots by generation
	freedIn    map[ID]uint64  // for garbage, the first generation that does not need it
}

// Get returns a copy of a blob.
func (f *File) Get(id ID) (data []byte, err error) {
	err = f.view(func(tx *bbolt.Tx) error {
		data, err = get(tx, blobBucket, id.key(), fmt.Sprint("blob ", id))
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
	f.swap.RLock()
	defer f.swap.RUnlock()
	if f.bolt == nil {
		return ErrClosed
	}
	return guarded(func() error { return do(f.bolt) })
}

// guarded turns the panics and memory faults with which bbolt meets a damaged page into errors.
func guarded(do func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = Damaged("a page cannot be read: %v", cause)
		}
	}()
	return do()
}

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

func checksum(bucket, key, data []byte) uint32 {
	sum := crc32.Update(0, castagnoli(), bucket)
	return crc32.Update(crc32.Update(sum, castagnoli(), key), castagnoli(), data)
}

// put stores data, which it takes over, followed by its checksum.
func put(tx *bbolt.Tx, bucket, key, data []byte) error {
	b := tx.Bucket(bucket)
	b.FillPercent = 1 // keys only ever grow
	return b.Put(key, binary.LittleEndian.AppendUint32(data, checksum(bucket, key, data)))
}

func get(tx *bbolt.Tx, bucket, key []byte, name string) ([]byte, error) {
	var value []byte
	if b := tx.Bucket(bucket); b != nil {
		value = b.Get(key)
	}
	size := len(value) - crc32.Size
	if size < 0 || int64(size) > tx.Size() {
		return nil, Damaged("%s is missing", name)
	}
	prefetch(value)
	if binary.LittleEndian.Uint32(value[size:]) != checksum(bucket, key, value[:size]) {
		return nil, Damaged("%s fails its checksum", name)
	}
	return bytes.Clone(value[:size]), nil
}

// A Snapshot is one state of the database. It stays readable, whatever is written, until it is released.
type Snapshot struct {
	Root       []byte // empty in a new database
	file       *File
	head       head
	generation uint64
}

// Snapshot pins the current state.
func (f *File) Snapshot() (s *Snapshot, err error) {
	err = f.use(func(*handle) error {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.pins[f.generation]++
		s = &Snapshot{Root: f.head.root, file: f, head: f.head, generation: f.generation}
		return nil
	})
	return s, err
}

// Get returns a copy of a blob.
func (s *Snapshot) Get(id ID) ([]byte, error) { return s.file.Get(id) }

// Release unpins the state.
func (s *Snapshot) Release() {
	f := s.file
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.pins[s.generation]--; f.pins[s.generation] == 0 {
		delete(f.pins, s.generation)
	}
}

// Format returns the version of the file's format.
func (f *File) Format() int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.format
}

// Size returns the bytes that the file takes.
func (f *File) Size() (size int64, err error) {
	err = f.use(func(bolt *handle) error {
		info, err := bolt.file.Stat()
		if err == nil {
			size = info.Size()
		}
		return err
	})
	return size, err
}

// Close waits for the Writer, if there is one, and releases the file. Snapshots then fail with ErrClosed.
func (f *File) Close() error {
	f.writing <- struct{}{}
	defer func() { <-f.writing }()
	f.swap.Lock()
	defer f.swap.Unlock()
	if f.bolt == nil {
		return nil
	}
	bolt := f.bolt
	f.bolt = nil
	return bolt.Close()
}

// SkipSync gives up durability, for tests that commit thousands of times.
func (f *File) SkipSync() {
	_ = f.use(func(bolt *handle) error {
		bolt.NoSync, bolt.NoGrowSync = true, true
		return nil
	})
}
