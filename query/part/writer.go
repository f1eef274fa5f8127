package part

import (
	"bufio"
	"encoding/binary"
	"io"
	"math/bits"

	"github.com/cespare/xxhash/v2"

	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
	"github.com/tplexdb/tplex/query/internal/prefix"
)

// A Writer writes a part file.
type Writer struct {
	Plexes int64 // so far

	to       io.Writer
	out      *bufio.Writer // to both of to and checksum; it keeps its first error
	checksum *xxhash.Digest
	packet   wire.Buffer
	last     plex
	gaps     []uint32
}

// NewWriter begins a file.
func NewWriter(to io.Writer, h Header) *Writer {
	w := &Writer{to: to, checksum: xxhash.New(), packet: h.encode()}
	w.out = bufio.NewWriterSize(io.MultiWriter(to, w.checksum), maxBufferBytes)
	_, _ = w.out.WriteString(magic)
	_ = w.endPacket()
	return w
}

// Add takes the next plex in order, and keeps its members until the one after.
// Neighbours in that order mostly begin with the same members, which are written once.
func (w *Writer) Add(p plex) error {
	shared := prefix.Shared(w.last.Members, p.Members)
	w.packet.Int(p.From - w.last.From)
	w.packet.Uint(uint64(p.To - p.From))
	w.packet.Count(shared)
	w.putGaps(leastAfter(p.Members[:shared]), p.Members[shared:])
	w.last = p
	w.Plexes++
	if len(w.packet) < packetBytes {
		return nil
	}
	return w.endPacket()
}

// putGaps writes how many ranks each member skips. All gaps take the bytes of the largest: varints would be
// smaller, but a processor cannot predict their lengths, and to read them would be much of the cost of a merge.
func (w *Writer) putGaps(least uint64, members []temporal.Rank) {
	w.gaps = w.gaps[:0]
	all := uint32(1)
	for _, member := range members {
		gap := uint32(uint64(member) - least)
		w.gaps = append(w.gaps, gap)
		all |= gap
		least = uint64(member) + 1
	}
	width := (bits.Len32(all) + 7) / 8
	w.packet.Count(width)
	w.packet.Count(width * len(members))
	for _, gap := range w.gaps {
		w.packet = binary.LittleEndian.AppendUint32(w.packet, gap)[:len(w.packet)+width]
	}
}

func (w *Writer) endPacket() error {
	_, _ = w.out.Write(binary.AppendUvarint(w.out.AvailableBuffer(), uint64(len(w.packet))))
	_, err := w.out.Write(w.packet)
	w.packet = w.packet[:0]
	return err
}

// Finish ends the file, and reports any failure to write it.
func (w *Writer) Finish() error {
	if len(w.packet) > 0 {
		_ = w.endPacket()
	}
	_ = w.endPacket() // an empty one is the last
	_, _ = w.out.Write(binary.LittleEndian.AppendUint64(nil, uint64(w.Plexes)))
	if err := w.out.Flush(); err != nil {
		return err
	}
	_, err := w.to.Write(binary.LittleEndian.AppendUint64(nil, w.checksum.Sum64()))
	return err
}
