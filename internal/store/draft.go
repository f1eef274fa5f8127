package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"go.etcd.io/bbolt"

	"github.com/tplexdb/tplex/internal/replace"
)

// A new database, a backup and a compacted copy all begin as a draft: a file under a name that nobody
// else knows. It is synced once, when it is complete, and only then gets its real name.

const copyBatchBytes = 4 << 20

// create makes an empty database of the given format, unless path exists.
func create(path string, format int) error {
	if _, err := os.Lstat(path); err == nil {
		return nil
	}
	draft, err := draftBeside(path, 0o666)
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot create it: %w", pathError.Err)
	}
	if err != nil {
		return err
	}
	defer draft.discard()
	if err := draft.initialize(head{next: 1, format: format}); err != nil {
		return err
	}
	if err := draft.publish(path); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil // another process was first
}

// Backup writes the state to a new file at path, which is as private as the original.
func (s *Snapshot) Backup(ctx context.Context, path string) error {
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s: %w", path, fs.ErrExist)
	}
	original, err := os.Stat(s.file.path)
	if err != nil {
		return err
	}
	draft, err := draftBeside(path, 0o600)
	if err != nil {
		return err
	}
	defer draft.discard()
	replace.CopyAccess(draft.file, s.file.path, original) // a backup may have another owner, so losses are no error
	if info, err := draft.file.Stat(); err == nil {
		_ = draft.file.Chmod(info.Mode() | 0o200) // not every file system has modes
	}
	h := head{next: s.head.next, root: s.head.root, format: s.head.format}
	if err := s.file.copyTo(ctx, draft, h, slices.Sorted(slices.Values(s.head.garbage))); err != nil {
		return err
	}
	return draft.publish(path)
}

// draftBeside returns a new draft in the directory of path.
func draftBeside(path string, mode fs.FileMode) (*handle, error) {
	name := path + "." + rand.Text()[:8] + ".tmp"
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, err
	}
	_ = file.Close()
	draft, err := openDraft(name)
	if err != nil {
		_ = os.Remove(name)
		return nil, err
	}
	return draft, nil
}

// openDraft makes a draft of an empty file.
func openDraft(name string) (*handle, error) {
	draft, err := openToWrite(name, time.Now())
	if err != nil {
		return nil, err
	}
	draft.setSync(false)
	return draft, nil
}

// initialize gives a draft its buckets and its head.
func (h *handle) initialize(first head) error {
	return h.update(func(tx *bbolt.Tx) error {
		for _, name := range [][]byte{blobBucket, metaBucket} {
			if _, err := tx.CreateBucket(name); err != nil {
				return err
			}
		}
		return putHead(tx, first)
	})
}

// copyTo writes h and the blobs before h.next, except the sorted skip, to an empty draft.
func (f *File) copyTo(ctx context.Context, draft *handle, h head, skip []ID) error {
	if err := context.Cause(ctx); err != nil {
		return err
	}
	if err := f.CheckPages(); err != nil && !errors.Is(err, ErrChanging) {
		return err
	}
	ids, err := f.blobsIn(0, h.next)
	if err != nil {
		return err
	}
	ids = slices.DeleteFunc(ids, func(id ID) bool {
		_, skipped := slices.BinarySearch(skip, id)
		return skipped
	})
	if err := draft.initialize(h); err != nil {
		return err
	}
	copyBatch := func(tx *bbolt.Tx) error {
		for size := 0; len(ids) > 0 && size < copyBatchBytes; ids = ids[1:] {
			data, err := f.getIn(h, ids[0])
			if err != nil {
				return err
			}
			if err := put(tx, blobBucket, ids[0].key(), data); err != nil {
				return err
			}
			size += len(data)
		}
		return context.Cause(ctx)
	}
	for len(ids) > 0 {
		if err := draft.update(copyBatch); err != nil {
			return err
		}
	}
	return nil
}

// complete makes a draft durable.
func (h *handle) complete() error {
	if err := h.syncMetaPages(); err != nil {
		return err
	}
	h.setSync(true)
	return h.bolt.Sync()
}

// publish closes a draft and links it to path, which must not exist.
func (h *handle) publish(path string) error {
	if err := h.complete(); err != nil {
		return err
	}
	if err := h.Close(); err != nil {
		return err
	}
	err := os.Link(h.file.Name(), path)
	if err != nil && !errors.Is(err, fs.ErrExist) { // a file system without hard links
		err = renameUnlessTaken(h.file.Name(), path)
	}
	replace.SyncDirectoryOf(path)
	return err
}

// renameUnlessTaken is not atomic, but leaves only a moment in which another file could take the name.
func renameUnlessTaken(from, to string) error {
	if _, err := os.Lstat(to); err == nil {
		return fmt.Errorf("%s: %w", to, fs.ErrExist)
	}
	return os.Rename(from, to)
}

// discard closes a draft and removes its own name.
func (h *handle) discard() {
	_ = h.Close()
	_ = os.Remove(h.file.Name())
}
