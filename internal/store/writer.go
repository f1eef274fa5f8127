package store

import (
	"context"
	"fmt"
	"slices"

	"go.etcd.io/bbolt"
)

type blob struct {
	id   ID
	data []byte
}

// A Writer changes the database. There is one at a time, and it must be closed.
// Only Get may be called from several goroutines.
type Writer struct {
	file       *File
	format     int
	committed  head
	published  head // the last commit that other processes may see
	next       ID
	freed      []ID
	batch      []blob
	batchBytes int64
	batchLimit int64
	flushing   chan error // the outcome of the batch that is being written, if any
	touched    bool       // whether anything has gone to the file
	err        error
}

// Begin waits for any other Writer, and returns a Writer that holds about twice batchBytes in memory.
func (f *File) Begin(ctx context.Context, batchBytes int64) (*Writer, error) {
	if err := f.lockToWrite(ctx); err != nil {
		return nil, err
	}
	w := &Writer{file: f, format: f.head.format, committed: f.head, published: f.head, next: f.head.next, batchLimit: batchBytes}
	if err := w.deleteLeftovers(); err != nil {
		f.unlock()
		return nil, err
	}
	return w, nil
}

// deleteLeftovers deletes what an interrupted Writer left under the IDs that this one will give out.
func (w *Writer) deleteLeftovers() error {
	leftovers, err := w.file.blobsIn(w.next, endOfIDs)
	if err != nil || len(leftovers) == 0 {
		return err
	}
	w.touched = true
	return w.file.delete(leftovers, w.committed)
}

func (f *File) lockToWrite(ctx context.Context) error {
	if f.readOnly {
		return ErrReadOnly
	}
	return f.lock(ctx)
}

func (f *File) lock(ctx context.Context) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	select {
	case f.writing <- struct{}{}:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (f *File) unlock() { <-f.writing }

// Root returns the root that was committed last.
func (w *Writer) Root() []byte { return w.committed.root }

// Get returns a copy of a committed blob.
func (w *Writer) Get(id ID) ([]byte, error) { return w.file.Get(id) }

// Put takes over data as a new blob. A failure to write it shows in Err and Commit.
func (w *Writer) Put(data []byte) ID {
	id := w.next
	w.next++
	w.batch = append(w.batch, blob{id, data})
	w.batchBytes += int64(cap(data))
	if w.batchBytes >= w.batchLimit {
		w.flush(nil)
	}
	return id
}

// Free says that the next root no longer needs a blob.
func (w *Writer) Free(id ID) {
	if id != 0 {
		w.freed = append(w.freed, id)
	}
}

// Rollback takes back every Put and Free since the last commit.
func (w *Writer) Rollback() {
	w.takeBatch()
	w.freed = nil
	for id := w.committed.next; id < w.next; id++ {
		w.Free(id)
	}
}

// Err returns the first failure to write, so that long work can stop early.
func (w *Writer) Err() error { return w.err }

// SetFormat changes the format version, as part of the next commit.
func (w *Writer) SetFormat(format int) { w.format = format }

func (w *Writer) takeBatch() []blob {
	batch := w.batch
	w.batch = nil
	w.batchBytes = 0
	return batch
}

// flush starts to write the batch, and h unless it is nil, while the caller goes on.
func (w *Writer) flush(h *head) {
	batch := w.takeBatch()
	w.wait()
	if w.err != nil {
		return
	}
	ids := make([]ID, len(batch))
	for i, b := range batch {
		ids[i] = b.id
	}
	done := make(chan error, 1)
	w.flushing = done
	w.touched = true
	go func() {
		done <- w.file.update(ids, func(tx *bbolt.Tx) error {
			for _, b := range batch {
				if err := put(tx, blobBucket, b.id.key(), b.data); err != nil {
					return err
				}
			}
			if h == nil {
				return nil
			}
			return putHead(tx, *h)
		})
	}()
}

func (w *Writer) wait() {
	if w.flushing == nil {
		return
	}
	if err := <-w.flushing; err != nil {
		w.err = fmt.Errorf("cannot write to the database: %w", err)
	}
	w.flushing = nil
}

// Commit makes root, and the blobs so far, durable. The Writer can go on afterwards.
// Readers in other processes see it at once, and Snapshots of this File when the Writer is closed.
func (w *Writer) Commit(root []byte) error {
	if err := w.commit(root, nil); err != nil {
		return err
	}
	w.published = w.committed
	return nil
}

// Checkpoint is Commit for a state that no reader should see, unless the Writer is closed or killed in it.
func (w *Writer) Checkpoint(root []byte) error {
	_ = w.file.use(func(h *handle) error { // the commit tells if it is closed
		h.locks.markWriter()
		return nil
	})
	return w.commit(root, w.published.encode())
}

func (w *Writer) commit(root, published []byte) error {
	garbage := w.committed.garbage
	if len(w.freed) > 0 {
		garbage = slices.Concat(garbage, []ID{w.next}, w.freed) // see garbage.go
		w.next++
	}
	h := head{next: w.next, garbage: garbage, root: root, format: w.format, published: published}
	w.flush(&h)
	w.wait()
	if w.err != nil {
		return w.err
	}
	w.committed = h
	w.freed = nil
	return nil
}

// Close publishes what was committed and discards the rest.
func (w *Writer) Close() {
	f := w.file
	defer f.unlock()
	w.wait()
	if !w.touched {
		return
	}
	f.setHead(w.committed)
	_ = f.collectGarbage() // what it cannot delete now is still on record for the next Writer
}
