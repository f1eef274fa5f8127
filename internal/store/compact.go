package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"slices"
	"time"

	"github.com/tplexdb/tplex/internal/replace"
)

// renamesOpenFiles says whether the system can rename a file, and replace one, while it is open.
const renamesOpenFiles = runtime.GOOS != "windows"

// reopenWait is how long a compaction that had to let go of the file waits to get it back.
const reopenWait = time.Minute

// Compact replaces the file by a copy that has no free pages, and so no trace of what was deleted.
// Blobs keep their IDs, so Snapshots go on reading, and other processes go on reading the old file.
// It returns warnings: what the copy could not keep, and what still keeps deleted data.
func (f *File) Compact(ctx context.Context) (warnings []string, err error) {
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
	_ = f.view(func(t *tree) error {
		free := int64(len(t.free)) * t.pageSize
		sparse = t.size() <= small && free > negligible && 5*free > 2*t.size()
		return nil
	})
	return sparse
}

// compactionPath is where a compaction makes its copy. There is one at a time, so the name can be fixed.
func (f *File) compactionPath() string { return f.path + ".compact.tmp" }

func (f *File) compact(ctx context.Context, evenWithLosses bool) (warnings []string, err error) {
	if err := f.lockToWrite(ctx); err != nil {
		return nil, err
	}
	defer f.unlock()
	if err := f.requireInPlace(); err != nil {
		return nil, err
	}
	if f.closeToRename && f.hasReader(f.head.next) {
		return nil, fmt.Errorf("%w, and this system cannot replace a file that is being read", ErrLocked)
	}
	next, err := replace.CreateAt(f.path, f.compactionPath())
	if err != nil {
		return nil, err
	}
	defer next.Discard()
	if len(next.Lost) > 0 && !evenWithLosses {
		return nil, nil
	}
	if len(next.Lost) > 0 {
		warnings = append(warnings, next.Lost.Warning(f.path))
	}
	if slices.Contains(next.Lost, replace.HardLinks) { // the old file lives on under its other names
		if err := f.eraseFreePages(); err != nil {
			return nil, err
		}
		if len(f.head.garbage) > 0 {
			warnings = append(warnings, "the other hard links keep deleted data that a reader still needs; compact them too when it has ended")
		}
	}
	draft, err := openDraft(next.Name())
	if err != nil {
		return nil, err
	}
	isRead, err := f.moveTo(ctx, draft, next)
	if err != nil {
		_ = draft.Close()
		return nil, err
	}
	if isRead {
		warnings = append(warnings, "another command still reads the old file, so deleted data stays on the disk until that ends")
	}
	if len(f.head.garbage) > 0 {
		warnings = append(warnings, "the file keeps deleted data for a snapshot or an iteration; compact it again when that has ended")
	}
	return warnings, nil
}

// requireInPlace fails if the file has been moved or removed, since its path may then name somebody else's.
func (f *File) requireInPlace() error {
	return f.use(func(h *handle) error {
		if !h.isAt(f.path) {
			return fmt.Errorf("the database is no longer at %s: %w", f.path, fs.ErrNotExist)
		}
		return nil
	})
}

// moveTo copies the database to draft, which has the file of next open, and makes that the file of f.
// It reports whether another process still reads the old file.
func (f *File) moveTo(ctx context.Context, draft *handle, next *replace.Draft) (isRead bool, err error) {
	dead, h := f.splitGarbage(f.hasSnapshot)
	h.published = nil
	if err := f.copyTo(ctx, draft, h, dead); err != nil {
		return false, err
	}
	if err := draft.complete(); err != nil {
		return false, err
	}
	f.handleMu.Lock()
	defer f.handleMu.Unlock()
	if f.closeToRename {
		return false, f.replaceClosed(draft, next)
	}
	// The draft is locked already, so no other writer gets in between.
	if err := next.Commit(); err != nil {
		return false, err
	}
	isRead = f.handle.locks.isPinned(h.next)
	_ = f.handle.Close()
	f.handle = draft
	f.setHead(h)
	return isRead, nil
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
	_ = f.handle.Close()
	f.handle = nil
	f.whileClosed()
	renameErr := next.Commit()
	if errors.Is(renameErr, fs.ErrNotExist) {
		renameErr = fmt.Errorf("%w, which opened it during the compaction", ErrLocked)
	}
	f.whileClosed()
	reopened, h, err := f.load(time.Now().Add(reopenWait))
	if err != nil {
		return fmt.Errorf("%w: it could not be opened again after its compaction: %w", ErrClosed, err)
	}
	f.handle = reopened
	f.setHead(h)
	return renameErr
}

// eraseFreePages overwrites all that has been deleted, in place. That is safe at every
// moment, since it writes only pages that nothing leads to.
func (f *File) eraseFreePages() error {
	if err := f.collectGarbage(); err != nil {
		return err
	}
	return f.use(func(h *handle) error {
		err := h.view(func(t *tree) error {
			if err := t.checkAll(); err != nil {
				return err
			}
			return t.zeroUnusedPages()
		})
		if err != nil {
			return err
		}
		return h.syncMetaPages() // its free list was among the pages
	})
}

func (t *tree) zeroUnusedPages() error {
	info, err := t.file.Stat()
	if err != nil {
		return err
	}
	unused := slices.Clone(t.free)
	for id := t.pages; int64(id)*t.pageSize < info.Size(); id++ {
		unused = append(unused, id)
	}
	zeros := make([]byte, t.pageSize)
	for _, id := range unused {
		if _, err := t.file.WriteAt(zeros, int64(id)*t.pageSize); err != nil {
			return err
		}
	}
	return nil
}
