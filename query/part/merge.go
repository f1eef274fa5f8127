package part

import (
	"context"
	"fmt"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

const (
	minBufferBytes = packetBytes
	maxBufferBytes = 1 << 20
	readerBytes    = 3 * packetBytes // beside the buffer: a packet with room to spare, a plex, and the File
)

// A Sink takes a plex that is valid during the call, and begins with at least so many of the same members as the one before.
type Sink func(p *temporal.Plex[temporal.Rank], shared int) error

// Merge gives add the plexes of one or more files in order.
func Merge(ctx context.Context, files []*File, b Bounds, limits resources.Limits, add Sink) error {
	bufferBytes, err := bufferFor(len(files), limits)
	if err != nil {
		return err
	}
	entrants := make([]entrant, len(files))
	readers := make([]*reader, len(files))
	for i, f := range files {
		r := f.reader(ctx, int(min(f.bytes, bufferBytes)))
		if _, err := r.header(); err != nil {
			return r.explain(ctx, err)
		}
		first, err := r.next(&b)
		if err != nil {
			return r.explain(ctx, err)
		}
		readers[i], entrants[i] = r, entrant{first, i}
	}

	t, winner := newTournament(readers, entrants)
	for ; winner.step != pastTheEnd; winner = t.replay(winner) {
		r := readers[winner.reader]
		if err := add(&r.plex, winner.step.shared()); err != nil {
			return err
		}
		if winner.step, err = r.next(&b); err != nil {
			return r.explain(ctx, err)
		}
	}
	return nil
}

// bufferFor shares the memory among so many files. A merge loads no graph, so it has the share of that.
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
