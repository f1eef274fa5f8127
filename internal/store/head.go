package store

import (
	"fmt"
	"strconv"

	"go.etcd.io/bbolt"

	"github.com/tplexdb/tplex/internal/wire"
)

// A head is the one mutable value in the file.
type head struct {
	next    ID   // blobs from here on are left over from an interrupted write
	garbage []ID // freed, but perhaps not yet deleted
	root    []byte
	format  int // stored under a key of its own, which every release can read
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
	h.root = r.Bytes()
	if !r.Done() {
		return head{}, Damaged("its head is malformed")
	}
	return h, nil
}

func putHead(tx *bbolt.Tx, h head) error {
	if err := put(tx, metaBucket, formatKey, []byte(strconv.Itoa(h.format))); err != nil {
		return err
	}
	return put(tx, metaBucket, headKey, h.encode())
}

// readHead returns the head of a file whose format is accepted.
func (h *handle) readHead(accept func(format int) error) (found head, err error) {
	err = catchFaults(func() error {
		return h.View(func(tx *bbolt.Tx) error {
			found, err = getHead(tx, accept)
			return err
		})
	})
	return found, err
}

func getHead(tx *bbolt.Tx, accept func(format int) error) (head, error) {
	if tx.Bucket(metaBucket) == nil && tx.Bucket(blobBucket) == nil {
		return head{}, fmt.Errorf("%w: it is another program's bbolt file", ErrNotDatabase)
	}
	data, err := get(tx, metaBucket, formatKey)
	if err != nil {
		return head{}, err
	}
	format, err := strconv.Atoi(string(data))
	if err != nil {
		return head{}, Damaged("its format version is malformed")
	}
	if err := accept(format); err != nil {
		return head{}, err
	}
	if tx.Bucket(blobBucket) == nil {
		return head{}, Damaged("its blobs are missing")
	}
	if data, err = get(tx, metaBucket, headKey); err != nil {
		return head{}, err
	}
	h, err := decodeHead(data)
	h.format = format
	return h, err
}
