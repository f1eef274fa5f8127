package store

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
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

	// published, if not nil, is the encoded earlier head that other processes read for as long as the
	// writer lives. It has a key of its own too, which older releases ignore.
	published []byte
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
	if err := put(tx, metaBucket, headKey, h.encode()); err != nil {
		return err
	}
	if h.published == nil {
		return tx.Bucket(metaBucket).Delete(publishedKey)
	}
	return put(tx, metaBucket, publishedKey, slices.Clip(h.published))
}

// readHead returns the last head that was committed, if the format of the file is accepted.
func (h *handle) readHead(accept func(format int) error) (found head, err error) {
	err = h.view(func(t *tree) (err error) {
		found, err = t.head(accept)
		return err
	})
	return found, err
}

func (t *tree) head(accept func(format int) error) (head, error) {
	format, err := t.format()
	if err != nil {
		return head{}, err
	}
	if err := accept(format); err != nil {
		return head{}, err
	}
	data, err := t.get(metaBucket, headKey)
	if err != nil {
		return head{}, err
	}
	h, err := decodeHead(data)
	if err != nil {
		return head{}, err
	}
	h.format = format
	if h.published, err = t.get(metaBucket, publishedKey); err != nil && !errors.Is(err, errMissing) {
		return head{}, err
	}
	return h, nil
}

func (t *tree) format() (int, error) {
	metas, metasErr := t.bucket(metaBucket)
	blobs, blobsErr := t.bucket(blobBucket)
	if err := cmp.Or(metasErr, blobsErr); err != nil {
		return 0, err
	}
	if metas == nil && blobs == nil {
		return 0, fmt.Errorf("%w: it is another program's bbolt file", ErrNotDatabase)
	}
	data, err := t.get(metaBucket, formatKey)
	if err != nil {
		return 0, err
	}
	format, err := strconv.Atoi(string(data))
	if err != nil {
		return 0, Damaged("its format version is malformed")
	}
	if metas.buckets > 0 {
		return 0, badPage(metas.id, "has a bucket among its values")
	}
	return format, nil
}
