package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"time"

	"go.etcd.io/bbolt"

	"github.com/tplexdb/tplex/internal/replace"
)

// renamesOpenFiles says whether the system can rename a file, and replace one, while it is open.
const renamesOpenFiles = runtime.GOOS != "windows"

// reopenWait is how long a compaction that had to let go of the file waits to get it back.
const reopenWait = time.Minute

// Compact replaces the file by a copy that has no free pages, and so no trace of what was deleted.
// Blobs keep their IDs, so Snapshots go on reading. It returns what the copy could not keep.
func (f *File) Compact(ctx context.Context) (replace.Losses, error) {
	return f.compact(ctx, true)
}

// Tidy compacts the file if it is small and two fifths free, and if the copy can keep its owner, permissions and links.
// A write needs room for the old and the new copy of what it changes, which is nothing to a large
// file but can be most of a small one. Tidy fails only if that leaves the File closed.
func (f *File) Tidy(ctx context.Context) error {
	if !f.isSparse() {
		return nil
	}
	_, err := f.compact(ctx, false)
	if errors.Is(err, ErrClosed) {
		return err
	}
	return nil // the file is as good without it
}

func (f *File) isSparse() (sparse bool) {
	const small, negligible = 8 << 20, 32 << 10
	_ = f.view(func(tx *bbolt.Tx) error {
		free := int64(tx.DB().Stats().FreeAlloc)
		sparse = tx.Size() <= small && free > negligible && 5*free > 2*tx.Size()
		return nil
	})
	return sparse
}

// compactionPath is where a compaction makes its copy. There is one at a time, so the name can be fixed.
func (f *File) compactionPath() string { return f.path + ".compact.tmp" }

func (f *File) compact(ctx context.Context, evenWithLosses bool) (replace.Losses, error) {
	if err := f.lockToWrite(ctx); err != nil {
		return nil, err
	}
	defer f.unlock()
	if err := f.requireInPlace(); err != nil {
		return nil, err
	}
	next, err := replace.CreateAt(f.path, f.compactionPath())
	if err != nil {
		return nil, err
	}
	defer next.Discard()
	if len(next.Lost) > 0 && !evenWithLosses {
		return nil, nil
	}
	if slices.Contains(next.Lost, replace.HardLinks) { // the old file lives on under its other names
		if err := f.eraseFreePages(); err != nil {
			return nil, err
		}
	}
	draft, err := openDraft(next.Name())
	if err != nil {
		return nil, err
	}
	if err := f.moveTo(ctx, draft, next); err != nil {
		_ = draft.Close()
		return nil, err
	}
	return next.Lost, nil
}

// requireInPlace fails if the file has been moved or removed, since its path may then name somebody else's.
func (f *File) requireInPlace() error {
	return f.use(func(bolt *handle) error {
		if !bolt.isAt(f.path) {
			return fmt.Errorf("the database is no longer at %s: %w", f.path, fs.ErrNotExist)
		}
		return nil
	})
}

// moveTo copies the database to draft, which has the file of next open, and makes that the file of f.
func (f *File) moveTo(ctx context.Context, draft *handle, next *replace.Draft) error {
	dead, h := f.splitGarbage()
	if err := f.copyTo(ctx, draft, h, dead); err != nil {
		return err
	}
	if err := draft.complete(); err != nil {
		return err
	}
	f.boltMu.Lock()
	defer f.boltMu.Unlock()
	if f.closeToRename {
		return f.replaceClosed(draft, next)
	}
	// The draft is locked already, so no other process gets in between.
	if err := next.Commit(); err != nil {
		return err
	}
	_ = f.bolt.Close()
	f.bolt = draft
	f.dropGarbage(dead, h)
	return nil
}

// replaceClosed replaces the file on a system that must close it first, and so gives up its lock for a moment.
//
// Another writer can get in before the rename. It then removes the copy, as every writer does when
// it opens the file, so the rename fails and its work is safe. Or it gets in after the rename.
// Either way the head is read afresh.
func (f *File) replaceClosed(draft *handle, next *replace.Draft) error {
	if err := errors.Join(draft.Close(), next.Finish()); err != nil {
		return err
	}
	_ = f.bolt.Close()
	f.bolt = nil
	f.whileClosed()
	renameErr := next.Commit()
	if errors.Is(renameErr, fs.ErrNotExist) {
		renameErr = fmt.Errorf("%w, which opened it during the compaction", ErrLocked)
	}
	f.whileClosed()
	bolt, h, err := f.load(time.Now().Add(reopenWait))
	if err != nil {
		return fmt.Errorf("%w: it could not be opened again after its compaction: %w", ErrClosed, err)
	}
	f.bolt = bolt

	f.mu.Lock()
	defer f.mu.Unlock()
	f.generation++
	f.lockedSince = f.generation
	f.head = h
	return renameErr
}

// eraseFreePages overwrites all that has been deleted, in place. That is safe at every
// moment, since it writes only pages that nothing leads to.
func (f *File) eraseFreePages() error {
	if err := f.collectGarbage(); err != nil {
		return err
	}
	f.boltMu.Lock() // an older read transaction may still be on a free page
	defer f.boltMu.Unlock()
	return catchFaults(func() error {
		unused, err := f.bolt.checkPages(true)
		if err != nil {
			return err
		}
		if err := writeZeros(f.bolt.file, unused); err != nil {
			return err
		}
		return f.bolt.syncMetaPages() // its free list was among the pages
	})
}

func writeZeros(file *os.File, extents []extent) error {
	zeros := make([]byte, maxPageSize)
	for _, e := range extents {
		for at := e.from; at < e.end; at += maxPageSize {
			if _, err := file.WriteAt(zeros[:min(maxPageSize, e.end-at)], at); err != nil {
				return err
			}
		}
	}
	return nil
}
