package store

import (
	"slices"

	"go.etcd.io/bbolt"
)

// A blob that a commit frees becomes garbage: the head lists it, and it stays in the file while a reader
// has pinned an earlier state. So a kill at any moment leaves every blob either named by the root, or
// listed as garbage, or beyond the head's next ID.
//
// A reader pins its state by that state's next ID. Garbage is listed in the order in which it was freed, and each
// commit begins its own with a new ID that has no blob. So what a reader may still need is the rest of
// the list from the first ID that is not below its pin.

// deletesPerTransaction bounds the pages that are rewritten at once.
const deletesPerTransaction = 512

// collectGarbage deletes the blobs that nobody can reach. It always commits, and so does the work of syncMetaPages too.
func (f *File) collectGarbage() error {
	if err := f.publish(); err != nil { // first, so that no reader pins an earlier state after it was looked for
		return err
	}
	dead, h := f.splitGarbage(func(next ID) bool { return f.hasSnapshot(next) || f.hasReader(next) })
	leftovers, err := f.blobsIn(h.next, endOfIDs)
	if err != nil {
		return err
	}
	if err := f.delete(append(dead, leftovers...), h); err != nil {
		return err
	}
	f.setHead(h)
	return nil
}

// publish lets the readers of other processes see the last commit.
func (f *File) publish() error {
	h := f.currentHead()
	if h.published == nil {
		return nil
	}
	h.published = nil
	if err := f.delete(nil, h); err != nil {
		return err
	}
	f.setHead(h)
	return nil
}

// hasReader reports whether another process has pinned the state with that next ID, or an earlier one.
func (f *File) hasReader(next ID) (found bool) {
	_ = f.use(func(h *handle) error {
		found = h.locks.isPinned(next)
		return nil
	})
	return found
}

// splitGarbage returns the garbage that no pinned state needs, in order, and the head without it.
func (f *File) splitGarbage(isPinned func(next ID) bool) (dead []ID, rest head) {
	rest = f.currentHead()
	unpinned := ID(0)
	for len(rest.garbage) > 0 {
		id := rest.garbage[0]
		if id > unpinned && isPinned(id) {
			break
		}
		unpinned = max(unpinned, id)
		dead = append(dead, id)
		rest.garbage = rest.garbage[1:]
	}
	slices.Sort(dead)
	return dead, rest
}

// delete removes blobs in bounded transactions, and writes h in the last one.
func (f *File) delete(ids []ID, h head) error {
	for {
		some := ids[:min(len(ids), deletesPerTransaction)]
		ids = ids[len(some):]
		err := f.update(some, func(tx *bbolt.Tx) error {
			for _, id := range some {
				if err := tx.Bucket(blobBucket).Delete(id.key()); err != nil {
					return err
				}
			}
			if len(ids) > 0 {
				return nil
			}
			return putHead(tx, h)
		})
		if err != nil || len(ids) == 0 {
			return err
		}
	}
}

// blobsIn lists the blobs in the file from first on and before end. It takes a leaf at a time, so commits may come in between.
func (f *File) blobsIn(first, end ID) (ids []ID, err error) {
	for first < end {
		var leaf subtree
		err := f.view(func(t *tree) error {
			root, err := t.requireBucket(blobBucket)
			if err == nil {
				leaf, _, err = t.find(root, first.key())
			}
			return err
		})
		if err != nil {
			return nil, err
		}
		high := leaf.high
		if high == nil {
			high = endOfIDs.key()
		}
		if len(high) != idSize || slices.ContainsFunc(leaf.keys, func(key []byte) bool { return len(key) != idSize }) {
			return nil, Damaged("a blob has a malformed key")
		}
		for _, key := range leaf.keys {
			if id := idOf(key); first <= id && id < end {
				ids = append(ids, id)
			}
		}
		first = idOf(high)
	}
	return ids, nil
}
