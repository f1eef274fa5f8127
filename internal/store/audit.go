package store

import (
	"context"
	"slices"
)

// An Audit is a Reader that notes which blobs are read. Writers of the same File wait until it is closed.
type Audit struct {
	file *File
	read map[ID]bool
}

// Audit waits for any Writer and returns the current root and an Audit of it.
func (f *File) Audit(ctx context.Context) (root []byte, a *Audit, err error) {
	if err := f.lock(ctx); err != nil {
		return nil, nil, err
	}
	return f.head.root, &Audit{file: f, read: map[ID]bool{}}, nil
}

// Get returns a copy of a blob.
func (a *Audit) Get(id ID) ([]byte, error) {
	a.read[id] = true
	return a.file.getIn(a.file.currentHead(), id)
}

// misaccounted returns the blobs that are live in h but were not read, or are garbage or left over but were read.
func (a *Audit) misaccounted(h head) ([]ID, error) {
	garbage := slices.Sorted(slices.Values(h.garbage))
	ids, err := a.file.blobsIn(0, endOfIDs)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(ids, func(id ID) bool {
		_, freed := slices.BinarySearch(garbage, id)
		return a.read[id] == (!freed && id < h.next)
	}), nil
}

// Balance verifies that each blob in the file was read, is garbage or is left over, and only one of these.
func (a *Audit) Balance() error {
	ids, err := a.misaccounted(a.file.head)
	if err != nil {
		return err
	}
	if len(ids) > 0 {
		return Damaged("blob %d is accounted for wrongly", ids[0])
	}
	return nil
}

// Close lets writers go on.
func (a *Audit) Close() { a.file.unlock() }

// FreeUnread frees every committed blob that readAll does not read.
func (w *Writer) FreeUnread(readAll func(Reader) error) error {
	a := &Audit{file: w.file, read: map[ID]bool{}}
	if err := readAll(a); err != nil {
		return err
	}
	ids, err := a.misaccounted(w.committed)
	if err != nil {
		return err
	}
	for _, id := range ids {
		if !a.read[id] {
			w.Free(id)
		}
	}
	return nil
}
