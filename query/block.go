package query

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/wire"
)

// A block is a msgpack array of three binary columns of varints: for each plex the step from the
// start before and its span; its size; and its members, each as the step from the one before.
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
	lastMember            vertex

	// Neighbours in a block mostly begin with the same members, whose steps need not be worked out again.
	steps wire.Buffer // to each member of the plex before, except its first
	ends  []int       // for each of its members, where the step to it ends
}

// add takes a plex that begins with at least so many of the same members as the one before.
func (b *blockBuilder) add(frames interval, members []vertex, shared int) {
	b.times.Int(frames.From - b.starts.To)
	b.times.Uint(uint64(frames.To - frames.From))
	b.includePlex(frames, len(members))
	b.sizes.Count(len(members))
	b.sizeSet.add(uint32(len(members)))
	if len(members) == 0 {
		return
	}
	if shared == 0 {
		b.vertexSet.add(uint32(members[0]))
		b.ends = append(b.ends[:0], 0)
		shared = 1
	}
	steps, ends := b.steps[:b.ends[shared-1]], b.ends[:shared]
	for i := shared; i < len(members); i++ {
		steps.Int(int64(members[i]) - int64(members[i-1]))
		ends = append(ends, len(steps))
		b.vertexSet.add(uint32(members[i]))
	}
	b.members.Int(int64(members[0]) - int64(b.lastMember))
	b.members = append(b.members, steps...)
	b.steps, b.ends, b.lastMember = steps, ends, members[len(members)-1]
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
		b.add(p.Interval, p.Members, 0)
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
