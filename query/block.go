package query

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/wire"
)

// A block is a msgpack array of three binary columns of varints: for each plex its start and its span;
// its size; and its members. Starts and members are delta-encoded: each is the step from the one before.
// Plain msgpack records take half as much room again, and several times as long to read.
const blockColumns = 3

// A blockEntry is what a chunk knows of a block.
type blockEntry struct {
	summary
	vertices, sizes []uint32 // sorted
}

// A numberSet collects numbers. A small table of recent ones keeps most repeats out of its list.
type numberSet struct {
	recent [2048]uint32 // a number plus 1
	list   []uint32
}

func (s *numberSet) add(x uint32) {
	if slot := &s.recent[x%uint32(len(s.recent))]; *slot != x+1 {
		*slot = x + 1
		s.list = append(s.list, x)
	}
}

func (s *numberSet) sorted() []uint32 {
	slices.Sort(s.list)
	return slices.Compact(s.list)
}

// A blockBuilder encodes plexes as they come.
type blockBuilder struct {
	summary
	times, sizes, members wire.Buffer
	vertexSet, sizeSet    numberSet

	// Neighbours in a block mostly begin with the same members, whose steps need not be worked out again.
	last  []encodedMember // the members of the plex before
	steps []byte          // the varints of all of them but the first, and then spare bytes
}

// An encodedMember is a member, and the offset in steps at which its varint ends.
type encodedMember struct {
	vertex
	end int32
}

// add takes a plex that has the first shared members of the one before, and then others.
func (b *blockBuilder) add(frames interval, shared int, others []vertex) {
	size := shared + len(others)
	b.times.Int(frames.From - b.starts.To)
	b.times.Uint(uint64(frames.To - frames.From))
	b.includePlex(frames, size)
	b.sizes.Count(size)
	b.sizeSet.add(uint32(size))
	if size == 0 {
		return
	}
	var before vertex
	if len(b.last) > 0 {
		before = b.last[len(b.last)-1].vertex
	}
	b.replaceMembers(shared, others)
	b.members.Int(int64(b.last[0].vertex) - int64(before))
	b.members = append(b.members, b.steps[:b.last[size-1].end]...)
}

// replaceMembers keeps the first kept members of the plex before, and puts others after them.
func (b *blockBuilder) replaceMembers(kept int, others []vertex) {
	size := kept + len(others)
	b.last = slices.Grow(b.last[:kept], len(others))[:size]
	if lacking := size*maxStepBytes - len(b.steps); lacking > 0 {
		b.steps = append(b.steps, make([]byte, lacking)...)
	}
	if kept == 0 { // the first member's step depends on the plex before, so add writes it
		b.last[0] = encodedMember{vertex: others[0]}
		b.vertexSet.add(uint32(others[0]))
		kept, others = 1, others[1:]
	}
	steps, member, added := b.steps, b.last[kept-1], b.last[kept:]
	for i, v := range others {
		step := int64(v) - int64(member.vertex)
		member = encodedMember{v, member.end + int32(putVarint(steps[member.end:], uint64(step<<1^step>>63)))}
		added[i] = member
		b.vertexSet.add(uint32(v))
	}
}

const maxStepBytes = binary.MaxVarintLen32

// putVarint is binary.PutUvarint. A processor cannot predict whether a step takes one byte or two, so those take no branch.
func putVarint(to []byte, x uint64) int {
	if x >= 1<<14 {
		return binary.PutUvarint(to, x)
	}
	isLong := (x + 1<<14 - 1<<7) >> 14
	binary.LittleEndian.PutUint16(to, uint16(x&0x7f|isLong<<7|x>>7<<8))
	return 1 + int(isLong)
}

// finish returns the block, and empties the builder.
func (b *blockBuilder) finish() (data []byte, entry blockEntry) {
	const overhead = 32 // msgpack's lengths, and the checksum that the store appends
	out := bytes.NewBuffer(make([]byte, 0, len(b.times)+len(b.sizes)+len(b.members)+overhead))
	encoder := msgpack.NewEncoder(out)
	_ = encoder.EncodeArrayLen(blockColumns) // writing to memory cannot fail
	for _, column := range [blockColumns][]byte{b.times, b.sizes, b.members} {
		_ = encoder.EncodeBytesLen(len(column))
		out.Write(column)
	}
	entry = blockEntry{b.summary, b.vertexSet.sorted(), b.sizeSet.sorted()}
	*b = blockBuilder{times: b.times[:0], sizes: b.sizes[:0], members: b.members[:0]}
	return out.Bytes(), entry
}

func encodeBlock(plexes []plex) (data []byte, entry blockEntry) {
	var b blockBuilder
	for _, p := range plexes {
		b.add(p.Interval, 0, p.Members)
	}
	return b.finish()
}

// splitColumns returns readers of a block's columns, without copying them.
func splitColumns(data []byte) (columns [blockColumns]*wire.Reader, ok bool) {
	in := bytes.NewBuffer(data)
	decoder := msgpack.NewDecoder(in)
	if n, err := decoder.DecodeArrayLen(); err != nil || n != blockColumns {
		return columns, false
	}
	for i := range columns {
		n, err := decoder.DecodeBytesLen()
		if err != nil || n < 0 || n > in.Len() {
			return columns, false
		}
		columns[i] = wire.NewReader(in.Next(n))
	}
	return columns, in.Len() == 0
}

// decodeBlock reads plexes whose vertices are below the given number.
func decodeBlock(data []byte, vertices int) (plexes []plex, ok bool) {
	columns, ok := splitColumns(data)
	if !ok {
		return nil, false
	}
	times, sizes, members := columns[0], columns[1], columns[2]
	plexes = make([]plex, 0, sizes.Left())
	free := make([]vertex, members.Left()) // a member takes a byte at least
	var start, v int64
	for sizes.Left() > 0 {
		start += times.Int()
		frames := interval{From: start, To: start + int64(times.Uint())}
		size := sizes.Uint()
		if size > uint64(len(free)) || frames.Empty() {
			return nil, false
		}
		for i := range size {
			v += members.Int()
			members.Require(uint64(v) < uint64(vertices))
			free[i] = vertex(v)
		}
		plexes = append(plexes, plex{Interval: frames, Members: free[:size:size]})
		free = free[size:]
	}
	return plexes, times.Done() && sizes.Done() && members.Done()
}

func loadBlock(r store.Reader, id store.ID, vertices int) ([]plex, error) {
	data, err := r.Get(id)
	if err != nil {
		return nil, fmt.Errorf("%w (plexes)", err)
	}
	plexes, ok := decodeBlock(data, vertices)
	if !ok {
		return nil, store.Damaged("blob %d is malformed (plexes)", id)
	}
	return plexes, nil
}
