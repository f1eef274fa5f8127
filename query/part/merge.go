package part

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

const (
	minBufferBytes = packetBytes
	maxBufferBytes = 1 << 20
	readerBytes    = 3 * packetBytes // beside the buffer: a packet with room to spare, a plex, and the File
)

// Merge gives add the plexes of all files in order. It may keep their members.
func Merge(ctx context.Context, files []*File, b Bounds, limits resources.Limits, add func(temporal.Plex[temporal.Rank]) error) error {
	bufferBytes, err := bufferFor(len(files), limits)
	if err != nil {
		return err
	}
	var readers queue
	for _, f := range files {
		r := f.reader(ctx, int(min(f.bytes, bufferBytes)))
		if _, err := r.header(); err != nil {
			return r.explain(ctx, err)
		}
		more, err := r.next(b)
		if err != nil {
			return r.explain(ctx, err)
		}
		if more {
			readers = append(readers, r)
		}
	}
	slices.SortFunc(readers, compareReaders) // which makes a heap

	var arena temporal.Arena[temporal.Rank]
	for len(readers) > 0 {
		r := readers[0]
		members := arena.Take(len(r.Members))
		copy(members, r.Members)
		if err := add(plex{Interval: r.Interval, Members: members}); err != nil {
			return err
		}
		more, err := r.next(b)
		if err != nil {
			return r.explain(ctx, err)
		}
		if !more {
			readers[0] = readers[len(readers)-1]
			readers = readers[:len(readers)-1]
		}
		readers.sinkFirst()
	}
	return nil
}

// bufferFor shares the memory among so many files. A merge loads no graph, so it has the share of that.
func bufferFor(files int, limits resources.Limits) (int64, error) {
	const enough = 32 << 20 // for all together
	each := limits.GraphBytes() / int64(max(files, 1))
	if each < readerBytes+minBufferBytes {
		need := float64(files) * (readerBytes + minBufferBytes) / float64(limits.GraphBytes()) * float64(limits.Memory)
		return 0, &resources.ShortError{What: fmt.Sprintf("the buffers of %d parts", files), Have: limits.Memory, Need: int64(need)}
	}
	return min(each-readerBytes, max(enough/int64(max(files, 1)), 32*minBufferBytes), maxBufferBytes), nil
}

func (r *reader) explain(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return errorIn(r.file.Path, err)
}

// A queue is a binary heap of readers by their current plexes. It is not container/heap, whose
// calls through an interface would be much of the cost of a merge.
type queue []*reader

func compareReaders(a, b *reader) int { return bytes.Compare(a.key, b.key) }

// sinkFirst restores the order after the first reader has changed. Mostly it stays: a part has long stretches to itself.
func (q queue) sinkFirst() {
	for at, child := 0, 1; child < len(q); at, child = child, 2*child+1 {
		if child+1 < len(q) && compareReaders(q[child+1], q[child]) < 0 {
			child++
		}
		if compareReaders(q[at], q[child]) <= 0 {
			return
		}
		q[at], q[child] = q[child], q[at]
	}
}
