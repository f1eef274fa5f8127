package part

import (
	"context"
	"fmt"

	"github.com/tplexdb/tplex/internal/losertree"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

const (
	minBufferBytes = packetBytes
	maxBufferBytes = 1 << 20
	readerBytes    = 3 * packetBytes // beside the buffer: a packet with room to spare, a plex, and the File
)

// A Sink takes a plex that is valid during the call. At least its first shared members are those of the one before.
type Sink func(p *temporal.Plex[temporal.Rank], shared int) error

// Merge gives add the plexes of one or more files in order.
func Merge(ctx context.Context, files []*File, b Bounds, limits resources.Limits, add Sink) error {
	bufferBytes, err := bufferFor(len(files), limits)
	if err != nil {
		return err
	}
	codes := make([]uint64, len(files))
	all := make(readers, len(files))
	for i, f := range files {
		r := f.reader(ctx, int(min(f.bytes, bufferBytes)))
		if _, err := r.header(); err != nil {
			return r.explain(ctx, err)
		}
		if codes[i], err = r.next(&b); err != nil {
			return r.explain(ctx, err)
		}
		all[i] = r
	}

	tree, winner := losertree.New(codes, all.breakTie)
	for ; winner.Key != losertree.Exhausted; winner = tree.Replay(winner) {
		r := all[winner.List]
		if err := add(&r.plex, sharedIn(winner.Key)); err != nil {
			return err
		}
		if winner.Key, err = r.next(&b); err != nil {
			return r.explain(ctx, err)
		}
	}
	return nil
}

// bufferFor returns the size of each file's buffer. A merge loads no graph, so it uses the graph's budget.
func bufferFor(files int, limits resources.Limits) (int64, error) {
	const enough = 32 << 20 // for all together
	each := limits.GraphBytes() / int64(files)
	if each < readerBytes+minBufferBytes {
		need := float64(files) * (readerBytes + minBufferBytes) / float64(limits.GraphBytes()) * float64(limits.Memory)
		return 0, &resources.ShortError{What: fmt.Sprintf("the buffers of %d parts", files), Have: limits.Memory, Need: int64(need)}
	}
	return min(each-readerBytes, max(enough/int64(files), 32*minBufferBytes), maxBufferBytes), nil
}

func (r *reader) explain(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return errorIn(r.file.Path, err)
}
