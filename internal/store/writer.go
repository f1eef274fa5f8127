package store

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"go.etcd.io/bbolt"
)

// deletesPerTransaction bounds the pages that a sweep rewrites at once.
const deletesPerTransaction = 512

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
	next       ID
	freed      []ID
	batch      []blob
	batchBytes int64
	batchLimit int64
	flushing   chan error // the outcome of the batch that is being written, if any
	touched    bool       // whether anything has gone to the file
	err        error
}

// Begin waits for its turn and returns a Writer that holds about twice batchBytes in memory.
func (f *File) Begin(ctx context.Context, batchBytes int64) (*Writer, error) {
	if f.readOnly {
		return nil, ErrReadOnly
	}
	if err := f.lock(ctx); err != nil {
		return nil, err
	}
	w := &Writer{file: f, format: f.format, committed: f.head, next: f.head.next, batchLimit: batchBytes}
	leftovers, err := f.blobsFrom(w.next)
	if err == nil && len(leftovers) > 0 {
		w.touched = true
		err = f.delete(leftovers, nil)
	}
	if err != nil {
		f.unlock()
		return nil, err
	}
	return w, nil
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
	if w.batchBytes += int64(cap(data)); w.batchBytes >= w.batchLimit {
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
	w.batch, w.batchBytes, w.freed = nil, 0, nil
	for id := w.committed.next; id < w.next; id++ {
		w.Free(id)
	}
}

// Err returns the first failure to write, so that long work can stop early.
func (w *Writer) Err() error { return w.err }

// SetFormat changes the format version, as part of the next commit.
func (w *Writer) SetFormat(format int) { w.format = format }

// flush starts to write the batch, and h unless it is nil, while the caller goes on.
func (w *Writer) flush(h *head) {
	batch, format := w.batch, w.format
	w.batch, w.batchBytes = nil, 0
	if w.wait(); w.err != nil {
		return
	}
	done := make(chan error, 1)
	w.flushing, w.touched = done, true
	go func() {
		done <- w.file.update(func(tx *bbolt.Tx) error {
			for _, b := range batch {
				if err := put(tx, blobBucket, b.id.key(), b.data); err != nil {
					return err
				}
			}
			if h == nil {
				return nil
			}
			return putHead(tx, format, *h)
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
// Snapshots do not see any of it until the Writer is closed.
func (w *Writer) Commit(root []byte) error {
	h := head{next: w.next, garbage: slices.Concat(w.committed.garbage, w.freed), root: root}
	w.flush(&h)
	if w.wait(); w.err == nil {
		w.committed, w.freed = h, nil
		w.file.mu.Lock()
		w.file.format = w.format
		w.file.mu.Unlock()
	}
	return w.err
}

// Close publishes what was committed and discards the rest.
func (w *Writer) Close() {
	f := w.file
	defer f.unlock()
	w.wait()
	if !w.touched {
		return
	}
	f.mu.Lock()
	f.generation++
	for _, id := range w.committed.garbage[len(f.head.garbage):] {
		f.freedIn[id] = f.generation
	}
	f.head = w.committed
	f.mu.Unlock()
	_ = f.sweep() // what it cannot delete now is still on record for the next Writer
}

// sweep deletes the blobs that nobody can reach. It always commits, so that
// bbolt's older meta page, its fallback for a damaged newer one, leads to the same root.
func (f *File) sweep() error {
	dead, h := f.splitGarbage()
	leftovers, err := f.blobsFrom(h.next)
	if err == nil {
		err = f.delete(append(dead, leftovers...), func(tx *bbolt.Tx) error { return putHead(tx, f.format, h) })
	}
	if err != nil {
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.head = h
	for _, id := range dead {
		delete(f.freedIn, id)
	}
	return nil
}

// splitGarbage returns the garbage that no Snapshot can reach, in order, and the head without it.
func (f *File) splitGarbage() (dead []ID, rest head) {
	f.mu.Lock()
	defer f.mu.Unlock()
	oldest := f.generation
	for generation := range f.pins {
		oldest = min(oldest, generation)
	}
	rest = head{next: f.head.next, root: f.head.root}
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

// delete removes blobs in bounded transactions, and runs finish, if given, in the last one.
func (f *File) delete(ids []ID, finish func(*bbolt.Tx) error) error {
	for {
		some := ids[:min(len(ids), deletesPerTransaction)]
		ids = ids[len(some):]
		err := f.update(func(tx *bbolt.Tx) (err error) {
			for _, id := range some {
				err = errors.Join(err, tx.Bucket(blobBucket).Delete(id.key()))
			}
			if err == nil && len(ids) == 0 && finish != nil {
				return finish(tx)
			}
			return err
		})
		if err != nil || len(ids) == 0 {
			return err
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
