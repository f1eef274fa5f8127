package query

import (
	"sync"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/query/internal/prefix"
)

// A packer writes a set from front to back, out of plexes, finished blocks and finished chunks. It
// holds back half a unit more than it writes, so that what is left at a seam is never tiny.
type packer struct {
	w        *store.Writer
	limits   resources.Limits
	vertexOf []vertex // by rank

	block, next pile       // that wait: next takes the plexes for which block has no room
	last        []rank     // the members of the latest plex
	encoding    []*encoder // at work on other goroutines, in order
	idle        []*encoder
	blocks      []blockEntry // that wait for a chunk
	postings    int          // in them
	chunks      []chunkEntry
}

// An encoder makes one block at a time, and keeps its buffers for the next.
type encoder struct {
	pile     pile
	vertices []vertex
	builder  blockBuilder
	running  sync.WaitGroup

	data  []byte
	entry blockEntry
}

func (e *encoder) encode(vertexOf []vertex) {
	e.vertices = scratch.Resize(e.vertices, len(e.pile.others))
	for i, member := range e.pile.others {
		e.vertices[i] = vertexOf[member]
	}
	at := int32(0)
	for i := range e.pile.plexes {
		p := &e.pile.plexes[i]
		n := p.size - p.shared
		e.builder.add(interval{From: p.from, To: p.to}, int(p.shared), e.vertices[at:at+n])
		at += n
	}
	e.data, e.entry = e.builder.finish()
}

// Large plexes and many distinct vertices end a unit early, so that its size in bytes is bounded too.
const (
	membersPerPlex   = 32
	postingsPerBlock = 512
)

// twoThirds is the part of a unit and a half that is written.
func twoThirds(n int) int { return (2*n + 2) / 3 }

// addPlex takes the next plex, whose members must not change until the one after.
func (p *packer) addPlex(next rankedPlex) {
	p.addSharing(&next, prefix.Shared(p.last, next.Members))
	p.last = next.Members
}

// addSharing takes a copy of the next plex, which begins with at least so many of the same members as the one before.
func (p *packer) addSharing(next *rankedPlex, shared int) {
	full := p.limits.Sizes.BlockPlexes
	if !p.block.fills(full) {
		p.block.add(next, shared)
		return
	}
	p.next.add(next, shared)
	if p.next.fills((full + 1) / 2) {
		p.encode()
	}
}

// encode starts to make a block of the first pile.
func (p *packer) encode() {
	if len(p.block.plexes) == 0 {
		return
	}
	e := p.idleEncoder()
	e.pile, p.block, p.next = p.block, p.next, e.pile.emptied()
	e.running.Go(func() { e.encode(p.vertexOf) })
	p.encoding = append(p.encoding, e)
	p.collect(2 * p.limits.Workers)
}

func (p *packer) idleEncoder() *encoder {
	if len(p.idle) == 0 {
		return &encoder{}
	}
	e := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return e
}

// collect stores encoded blocks until at most the given number are under way.
func (p *packer) collect(left int) {
	for len(p.encoding) > left {
		e := p.encoding[0]
		p.encoding = p.encoding[1:]
		e.running.Wait()
		e.entry.id = p.w.Put(e.data)
		p.list(e.entry)
		p.idle = append(p.idle, e)
	}
}

func (p *packer) endBlock() {
	p.block.takeOver(&p.next)
	p.encode()
	p.collect(0)
}

func (p *packer) addBlock(e blockEntry) {
	p.endBlock()
	p.list(e)
}

func (p *packer) list(e blockEntry) {
	p.blocks = append(p.blocks, e)
	p.postings += len(e.vertices)
	if full := p.limits.Sizes.ChunkBlocks; 2*len(p.blocks) >= 3*full || p.postings >= postingsPerBlock*full {
		p.writeChunk(twoThirds(len(p.blocks)))
	}
}

// writeChunk makes a chunk of the first n blocks.
func (p *packer) writeChunk(n int) {
	if n == 0 {
		return
	}
	data, entry := encodeChunk(p.blocks[:n])
	entry.id = p.w.Put(data)
	for _, e := range p.blocks[:n] {
		p.postings -= len(e.vertices)
	}
	p.chunks = append(p.chunks, entry)
	p.blocks = append(p.blocks[:0], p.blocks[n:]...)
}

func (p *packer) endChunk() {
	p.endBlock()
	p.writeChunk(len(p.blocks))
}

func (p *packer) addChunk(e chunkEntry) {
	p.endChunk()
	p.chunks = append(p.chunks, e)
}

// takeChunks writes all that is waiting, and returns the whole set. The packer is then empty.
func (p *packer) takeChunks() []chunkEntry {
	p.endChunk()
	chunks := p.chunks
	p.chunks = nil
	return chunks
}

// leavesTinyBlock reports whether ending the block now would leave a tiny one.
func (p *packer) leavesTinyBlock() bool {
	plexes := len(p.block.plexes)
	return plexes > 0 && p.tinyBlock(int64(plexes), p.block.members/plexes)
}

// tinyBlock reports whether so many plexes of a size fill less than half a block.
func (p *packer) tinyBlock(plexes int64, size int) bool {
	return 2*plexes*int64(max(size, membersPerPlex)) < int64(p.limits.Sizes.BlockPlexes*membersPerPlex)
}

// leavesTinyChunk reports whether ending the chunk now would leave a tiny one, or a tiny block.
func (p *packer) leavesTinyChunk() bool {
	full := p.limits.Sizes.ChunkBlocks
	blocks := len(p.blocks) + len(p.encoding) + min(len(p.block.plexes), 1)
	tiny := blocks > 0 && 2*blocks < full && 4*p.postings < postingsPerBlock*full
	return tiny || p.leavesTinyBlock()
}
