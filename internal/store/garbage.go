package store

import (
	"encoding/binary"
	"slices"

	"go.etcd.io/bbolt"
)

// A blob that a commit frees becomes garbage: the head lists it, and it stays in the file while a
// Snapshot of an earlier generation is pinned. So a kill at any moment leaves every blob either
// named by the root, or listed as garbage, or beyond the head's next ID.

// deletesPerTransaction bounds the pages that are rewritten at once.
const deletesPerTransaction = 512

// collectGarbage deletes the blobs that nobody can reach. It always commits, and so does the work of syncMetaPages too.
func (f *File) collectGarbage() error {
	dead, h := f.splitGarbage()
	leftovers, err := f.blobsFrom(h.next)
	if err != nil {
		return err
	}
	if err := f.delete(append(dead, leftovers...), h); err != nil {
		return err
	}
	f.dropGarbage(dead, h)
	return nil
}

// dropGarbage notes that the dead blobs are gone from the file, whose head is now h.
func (f *File) dropGarbage(dead []ID, h head) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.head = h
	for _, id := range dead {
		delete(f.freedIn, id)
	}
}

// splitGarbage returns the garbage that no Snapshot can reach, in order, and the head without it.
func (f *File) splitGarbage() (dead []ID, rest head) {
	f.mu.Lock()
	defer f.mu.Unlock()
	oldest := f.generation
	for generation := range f.pins {
		oldest = min(oldest, generation)
	}
	rest = head{next: f.head.next, root: f.head.root, format: f.head.format}
	for _, id := range f.head.garbage {
		if f.freedIn[id] <= oldest {
			dead = append(dead, id)
		} else {
			rest.garbage = append(rest.garbage, id)
		}
	}
	slices.Sort(dead)
	return dead, rest
}

// delete removes blobs in bounded transactions, and writes h in the last one.
func (f *File) delete(ids []ID, h head) error {
	deleteSome := func(tx *bbolt.Tx) error {
		some := ids[:min(len(ids), deletesPerTransaction)]
		ids = ids[len(some):]
		for _, id := range some {
			if err := tx.Bucket(blobBucket).Delete(id.key()); err != nil {
				return err
			}
		}
		if len(ids) > 0 {
			return nil
		}
		return putHead(tx, h)
	}
	for {
		if err := f.update(deleteSome); err != nil {
			return err
		}
		if len(ids) == 0 {
			return nil
		}
	}
}

// blobsFrom lists the blobs in the file from first on.
func (f *File) blobsFrom(first ID) (ids []ID, err error) {
	err = f.view(func(tx *bbolt.Tx) error {
		cursor := tx.Bucket(blobBucket).Cursor()
		for key, _ := cursor.Seek(first.key()); key != nil; key, _ = cursor.Next() {
			if len(key) != 8 {
				return Damaged("a blob has a malformed key")
			}
			ids = append(ids, ID(binary.BigEndian.Uint64(key)))
		}
		return nil
	})
	return ids, err
}
