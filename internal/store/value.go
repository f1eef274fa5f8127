package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"sync"

	"go.etcd.io/bbolt"
)

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

var errMissing = errors.New("is missing")

func checksum(parts ...[]byte) (sum uint32) {
	for _, part := range parts {
		sum = crc32.Update(sum, castagnoli(), part)
	}
	return sum
}

// put stores data, which it takes over, followed by its checksum.
func put(tx *bbolt.Tx, bucket, key, data []byte) error {
	b := tx.Bucket(bucket)
	b.FillPercent = 1 // keys only ever grow
	return b.Put(key, binary.LittleEndian.AppendUint32(data, checksum(bucket, key, data)))
}

// locate returns where put stored a value.
func (t *tree) locate(bucket, key []byte) (extent, error) {
	root, err := t.requireBucket(bucket)
	if err != nil {
		return extent{}, err
	}
	_, at, err := t.find(root, key)
	if err == nil && at.size() < crc32.Size {
		err = fmt.Errorf("%w: %s %w", ErrDamaged, nameOf(bucket, key), errMissing)
	}
	return at, err
}

// readValue returns what put stored at a place.
func (t *tree) readValue(bucket, key []byte, at extent) ([]byte, error) {
	value, err := t.read(at)
	if err != nil {
		return nil, err
	}
	size := len(value) - crc32.Size
	if binary.LittleEndian.Uint32(value[size:]) != checksum(bucket, key, value[:size]) {
		return nil, Damaged("%s fails its checksum", nameOf(bucket, key))
	}
	return value[:size], nil
}

func (t *tree) get(bucket, key []byte) ([]byte, error) {
	at, err := t.locate(bucket, key)
	if err != nil {
		return nil, err
	}
	return t.readValue(bucket, key, at)
}

// getBlob reads the blob itself outside the view, since commits may come faster than a large one can be read.
// They seldom move it, and its checksum tells if one did.
func (h *handle) getBlob(id ID) ([]byte, error) {
	key := id.key()
	var failedIn *tree
	for {
		var found *tree
		var at extent
		err := h.view(func(t *tree) (err error) {
			found = t
			at, err = t.locate(blobBucket, key)
			return err
		})
		if err != nil {
			return nil, err
		}
		data, err := found.readValue(blobBucket, key, at)
		if err == nil || failedIn != nil && failedIn.metas == found.metas {
			return data, err
		}
		failedIn = found
	}
}

// nameOf says in an error what a value is.
func nameOf(bucket, key []byte) string {
	if bytes.Equal(bucket, blobBucket) {
		return fmt.Sprint("blob ", idOf(key))
	}
	return "its " + string(key)
}
