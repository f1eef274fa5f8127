package part

import (
	"bufio"
	"context"
	"encoding/binary"
	"io"
	"math"

	"github.com/cespare/xxhash/v2"

	"github.com/tplexdb/tplex/internal/losertree"
	"github.com/tplexdb/tplex/internal/scratch"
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
	_, _ = r.in.Discard(width)                                            // they have been peeked at
	r.buffer = scratch.Resize(r.buffer, int(length)+maxGapBytes)[:length] // see appendMembers
	_, err = io.ReadFull(r.in, r.buffer)
	r.packet = *wire.NewReader(r.buffer)
	return err
}

// finish reads the rest of the file, for the sake of its checksum.
func (r *reader) finish() error {
	_, err := r.in.Discard(math.MaxInt)
	if err == io.EOF {
		return nil
	}
	return err
}

// next moves to the next plex, and returns its code with the one before as the base.
func (r *reader) next(b *Bounds) (uint64, error) {
	if r.packet.Left() == 0 {
		if err := r.nextPacket(); err != nil {
			return losertree.Exhausted, err
		}
	}
	isEnd := r.packet.Left() == 0
	if isEnd && r.read == r.file.Plexes {
		return losertree.Exhausted, r.finish()
	}
	if isEnd {
		return losertree.Exhausted, ErrDamaged
	}
	code, ok := r.decode(b)
	if !ok {
		return losertree.Exhausted, ErrDamaged
	}
	r.read++
	return code, nil
}

// decode reads a plex, and reports whether it lies within the bounds and comes after the one before.
func (r *reader) decode(b *Bounds) (code uint64, ok bool) {
	in, before := &r.packet, r.Interval
	from := before.From + in.Int()
	frames := temporal.Interval{From: from, To: from + int64(in.Uint())}
	r.Interval = frames
	shared, width, gaps := in.Uint(), in.Uint(), in.Bytes()
	if in.Failed() || width < 1 || width > maxGapBytes || shared > uint64(len(r.Members)) || frames.Empty() || frames.Within(b.Frames) != frames {
		return 0, false
	}
	leastNext := leastAfter(r.Members[:min(int(shared)+1, len(r.Members))]) // the first new member must pass the one that it replaces
	if r.Members, ok = appendMembers(r.Members[:shared], gaps, int(width), b.Vertices); !ok {
		return 0, false
	}
	if r.read == 0 || frames != before {
		return otherFrames, r.read == 0 || isEarlier(before, frames)
	}
	return codeOf(r.Members, int(shared)), len(gaps) > 0 && uint64(r.Members[shared]) >= leastNext
}

// appendMembers adds the members that the gaps between ranks lead to, and reports whether they are vertices.
// It reads a whole word for each gap, so there must be room beyond the last.
func appendMembers(members []temporal.Rank, gaps []byte, width, vertices int) (_ []temporal.Rank, ok bool) {
	least, mask := leastAfter(members), uint32(1<<(8*width)-1)
	at := 0
	for ; at < len(gaps); at += width {
		least += uint64(binary.LittleEndian.Uint32(gaps[at:at+maxGapBytes])&mask) + 1
		members = append(members, temporal.Rank(least-1))
	}
	return members, at == len(gaps) && len(members) > 0 && least <= uint64(vertices)
}

// leastAfter returns the lowest rank that can follow the members.
func leastAfter(members []temporal.Rank) uint64 {
	if len(members) == 0 {
		return 0
	}
	return uint64(members[len(members)-1]) + 1
}
