package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"time"

	"go.etcd.io/bbolt"
)

const copyBatchBytes = 4 << 20

// Backup writes the current state to a new file at path.
func (f *File) Backup(ctx context.Context, path string) error {
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s: %w", path, fs.ErrExist)
	}
	snapshot, err := f.Snapshot()
	if err != nil {
		return err
	}
	defer snapshot.Release()
	h := snapshot.head
	draft, err := f.copyTo(ctx, path+"."+rand.Text()[:8]+".tmp", head{next: h.next, root: h.root}, slices.Sorted(slices.Values(h.garbage)))
	if err != nil {
		return err
	}
	return draft.publish(path)
}

// Compact replaces the file by a copy that has no free pages, and so no trace of what was deleted.
// Blobs keep their IDs, so Snapshots go on reading.
func (f *File) Compact(ctx context.Context) error {
	if f.readOnly {
		return ErrReadOnly
	}
	if err := f.lock(ctx); err != nil {
		return err
	}
	defer f.unlock()
	dead, h := f.splitGarbage()
	draftPath := f.path + ".compact.tmp"
	_ = os.Remove(draftPath) // what a killed compaction left
	draft, err := f.copyTo(ctx, draftPath, h, dead)
	if err != nil {
		return err
	}
	if err = draft.complete(); err == nil {
		err = f.replaceWith(draft)
	}
	if err != nil {
		draft.discard()
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.head = h
	return nil
}

// Loose reports whether a file is small and two fifths free. A write needs room for the old and the new
// copy of what it changes, which is nothing to a large file but can be most of a small one.
func (f *File) Loose() (loose bool) {
	const small, negligible = 8 << 20, 32 << 10
	_ = f.view(func(tx *bbolt.Tx) error {
		free := int64(tx.DB().Stats().FreeAlloc)
		loose = tx.Size() <= small && free > negligible && 5*free > 2*tx.Size()
		return nil
	})
	return loose
}

func (f *File) replaceWith(draft *handle) error {
	f.swap.Lock()
	defer f.swap.Unlock()
	defer syncDirectoryOf(f.path)
	if runtime.GOOS == "windows" { // where an open file can be neither renamed nor replaced
		err := errors.Join(draft.Close(), f.bolt.Close(), os.Rename(draft.file.Name(), f.path))
		bolt, reopenErr := openHandle(f.path, false, time.Now().Add(time.Minute))
		f.bolt = bolt
		return errors.Join(err, reopenErr)
	}
	if err := os.Rename(draft.file.Name(), f.path); err != nil {
		return err
	}
	_ = f.bolt.Close()
	f.bolt = draft
	return nil
}

// copyTo writes h and the blobs before h.next, except the sorted skip, to a draft that is as private as f.
func (f *File) copyTo(ctx context.Context, path string, h head, skip []ID) (*handle, error) {
	info, err := os.Stat(f.path)
	if err == nil {
		err = f.CheckPages()
	}
	if err != nil {
		return nil, err
	}
	ids, err := f.blobsFrom(0)
	if err != nil {
		return nil, err
	}
	ids = slices.DeleteFunc(ids, func(id ID) bool {
		_, skipped := slices.BinarySearch(skip, id)
		return skipped || id >= h.next
	})
	draft, err := createDraft(path, f.Format(), h)
	if err != nil {
		return nil, err
	}
	_ = os.Chmod(path, info.Mode().Perm()|0o200) // not every file system has modes
	for len(ids) > 0 && err == nil {
		err = draft.Update(func(tx *bbolt.Tx) error {
			for size := 0; len(ids) > 0 && size < copyBatchBytes; ids = ids[1:] {
				data, err := f.Get(ids[0])
				if err == nil {
					err = put(tx, blobBucket, ids[0].key(), data)
				}
				if err != nil {
					return err
				}
				size += len(data)
			}
			return context.Cause(ctx)
		})
	}
	if err != nil {
		draft.discard()
		return nil, err
	}
	return draft, nil
}

// CheckPages verifies bbolt's structure.
func (f *File) CheckPages() error {
	return f.use(func(bolt *handle) error {
		return bolt.View(func(tx *bbolt.Tx) error { return checkPages(tx, bolt.file, true) })
	})
}

// An Audit is a Reader that notes which blobs are read. Writers wait until it is closed.
type Audit struct {
	file *File
	read map[ID]bool
}

// Audit waits for its turn and returns the current root and an Audit of it.
func (f *File) Audit(ctx context.Context) (root []byte, a *Audit, err error) {
	if err := f.lock(ctx); err != nil {
		return nil, nil, err
	}
	return f.head.root, &Audit{file: f, read: map[ID]bool{}}, nil
}

// Get returns a copy of a blob.
func (a *Audit) Get(id ID) ([]byte, error) {
	a.read[id] = true
	return a.file.Get(id)
}

// unbalanced returns the blobs that h keeps though they were not read, or lets go though they were.
func (a *Audit) unbalanced(h head) ([]ID, error) {
	garbage := slices.Sorted(slices.Values(h.garbage))
	ids, err := a.file.blobsFrom(0)
	return slices.DeleteFunc(ids, func(id ID) bool {
		_, freed := slices.BinarySearch(garbage, id)
		return a.read[id] == (!freed && id < h.next)
	}), err
}

// Balance verifies that each blob in the file was read, is garbage or is left over, and only one of these.
func (a *Audit) Balance() error {
	ids, err := a.unbalanced(a.file.head)
	if len(ids) > 0 {
		return Damaged("blob %d is accounted for wrongly", ids[0])
	}
	return err
}

// Close lets writers go on.
func (a *Audit) Close() { a.file.unlock() }

// FreeUnread frees every committed blob that readAll does not read.
func (w *Writer) FreeUnread(readAll func(Reader) error) error {
	a := &Audit{file: w.file, read: map[ID]bool{}}
	if err := readAll(a); err != nil {
		return err
	}
	ids, err := a.unbalanced(w.committed)
	for _, id := range ids {
		if !a.read[id] {
			w.Free(id)
		}
	}
	return err
}
