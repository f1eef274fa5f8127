package part

import (
	"bufio"
	"context"
	"encoding/binary"
	"io"
	"math"

	"github.com/cespare/xxhash/v2"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// Bounds are what the plexes of a graph lie within.
type Bounds struct {
	Frames   temporal.Interval
	Vertices int
}

// A reader walks the plexes of a file.
type reader struct {
	plex // the current one, whose members the next overwrites

	file   *File
	in     *bufio.Reader
	buffer []byte
	packet wire.Reader // of buffer
	read   int64       // plexes
}

func (f *File) reader(ctx context.Context, bufferBytes int) *reader {
	return &reader{file: f, in: bufio.NewReaderSize(&body{ctx: ctx, file: f, checksum: xxhash.New()}, bufferBytes)}
}

func (r *reader) header() (Header, error) {
	if _, err := r.in.Discard(len(magic)); err != nil {
		return Header{}, err
	}
	if err := r.nextPacket(); err != nil {
		return Header{}, err
	}
	return decodeHeader(&r.packet)
}

func (r *reader) nextPacket() error {
	start, err := r.in.Peek(binary.MaxVarintLen32) // the number of plexes follows even the last packet
	if err != nil {
		return err
	}
	length, width := binary.Uvarint(start)
	if width <= 0 || length > maxPacketBytes {
		return ErrDamaged
	}
	_, _ = r.in.Discard(width) // they have been peeked at
	r.buffer = resources.Resize(r.buffer, int(length))
	_, err = io.ReadFull(r.in, r.buffer)
	r.packet = *wire.NewReader(r.buffer)
	return err
}

// finish reads the rest of the file, for the sake of its checksum.
func (r *reader) finish() error {
	_, err := r.in.Discard(math.MaxInt)
	if err == io.EOF { //nolint:errorlint // a Reader ends with this very value
		return nil
	}
	return err
}

// next moves to the next plex, and returns how that follows the one before.
func (r *reader) next(b *Bounds) (step, error) {
	if r.packet.Left() == 0 {
		if err := r.nextPacket(); err != nil {
			return pastTheEnd, err
		}
	}
	isEnd := r.packet.Left() == 0
	if isEnd && r.read == r.file.Plexes {
		return pastTheEnd, r.finish()
	}
	if isEnd {
		return pastTheEnd, ErrDamaged
	}
	s, ok := r.decode(b)
	if !ok {
		return pastTheEnd, ErrDamaged
	}
	r.read++
	return s, nil
}

// decode reads a plex, and reports whether it lies within the bounds and comes after the one before.
func (r *reader) decode(b *Bounds) (_ step, ok bool) {
	in, before := &r.packet, r.Interval
	r.From += in.Int()
	r.To = r.From + int64(in.Uint())
	shared, others := in.Uint(), in.Count()
	if shared > uint64(len(r.Members)) || r.Empty() || r.Within(b.Frames) != r.Interval {
		return 0, false
	}
	beyondBefore := leastAfter(r.Members[:min(int(shared)+1, len(r.Members))]) // the least that the next member may be
	if r.Members, ok = appendMembers(r.Members[:shared], in, others, b.Vertices); !ok {
		return 0, false
	}
	if r.read == 0 || r.Interval != before {
		return toOtherFrames, r.read == 0 || isEarlier(before, r.Interval)
	}
	return stepTo(r.Members, int(shared)), others > 0 && uint64(r.Members[shared]) >= beyondBefore
}

// appendMembers reads so many more members, and reports whether they are vertices.
func appendMembers(members []temporal.Rank, in *wire.Reader, n, vertices int) (_ []temporal.Rank, ok bool) {
	least := leastAfter(members)
	for range n {
		gap := in.Uint()
		if gap >= uint64(vertices)-least {
			return nil, false
		}
		members = append(members, temporal.Rank(least+gap))
		least += gap + 1
	}
	return members, !in.Failed() && len(members) > 0
}

// leastAfter returns the lowest rank that can follow some members.
func leastAfter(members []temporal.Rank) uint64 {
	if len(members) == 0 {
		return 0
	}
	return uint64(members[len(members)-1]) + 1
}
