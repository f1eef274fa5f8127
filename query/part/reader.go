package part

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"math"

	"github.com/cespare/xxhash/v2"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

const rankBytes = 4

// Bounds are what the plexes of a graph lie within.
type Bounds struct {
	Frames   temporal.Interval
	Vertices int
}

// A reader walks the plexes of a file.
type reader struct {
	plex // the current one, whose members the next overwrites

	// The key is the frames and the members, big-endian. Its bytes sort as the plex does, and several times as fast.
	key, keyBefore []byte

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

// next moves to the next plex, and reports whether there is one.
func (r *reader) next(b Bounds) (bool, error) {
	if r.packet.Left() == 0 {
		if err := r.nextPacket(); err != nil {
			return false, err
		}
	}
	isEnd := r.packet.Left() == 0
	if isEnd && r.read == r.file.Plexes {
		return false, r.finish()
	}
	if isEnd || !r.decode(b) {
		return false, ErrDamaged
	}
	r.read++
	return true, nil
}

// decode reads a plex, and reports whether it lies within the bounds and comes after the one before.
func (r *reader) decode(b Bounds) bool {
	in := &r.packet
	r.From += in.Int()
	r.To = r.From + int64(in.Uint())
	shared, others := in.Uint(), in.Count()
	if shared > uint64(len(r.Members)) || r.Empty() || r.Within(b.Frames) != r.Interval {
		return false
	}
	members := r.Members[:shared]
	key := temporal.AppendSortable(temporal.AppendSortable(r.keyBefore[:0], r.From), r.To)
	if shared > 0 {
		key = append(key, r.key[len(key):len(key)+rankBytes*len(members)]...)
	}
	least := leastAfter(members)
	for range others {
		gap := in.Uint()
		if gap >= uint64(b.Vertices)-least {
			return false
		}
		members = append(members, temporal.Rank(least+gap))
		key = binary.BigEndian.AppendUint32(key, uint32(least+gap))
		least += gap + 1
	}
	r.Members, r.key, r.keyBefore = members, key, r.key
	return !in.Failed() && len(members) > 0 && bytes.Compare(r.keyBefore, r.key) < 0
}

// leastAfter returns the lowest rank that can follow some members.
func leastAfter(members []temporal.Rank) uint64 {
	if len(members) == 0 {
		return 0
	}
	return uint64(members[len(members)-1]) + 1
}
