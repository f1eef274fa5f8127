package query

import (
	"sync"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/query/internal/prefix"
)

// A packer writes a set from front to back, out of plexes, finished blocks and finished chunks. It
// waits for one and a half blocks or chunks before it writes one, so that the last before a finished one is never tiny.
type packer struct {
	w        *store.Writer
	limits   resources.Limits
	vertexOf []vertex // by rank

	block, next rawBlock   // not yet encoded; next takes the plexes for which block has no room
	last        []rank     // the members of the latest plex
	encoding    []*encoder // at work on other goroutines, in order
	idle        []*encoder
	blocks      []blockEntry // that wait for a chunk
	postings    int          // the vertices of those blocks, added up
	chunks      []chunkEntry
}

// An encoder makes one block at a time, and keeps its buffers for the next.
type encoder struct {
	raw      rawBlock
	vertices []vertex
	builder  blockBuilder
	running  sync.WaitGroup

	data  []byte
	entry blockEntry
}

func (e *encoder) encode(vertexOf []vertex) {
	e.vertices = scratch.Resize(e.vertices, len(e.raw.others))
	for i, member := range e.raw.others {
		e.vertices[i] = vertexOf[member]
	}
	at := int32(0)
	for i := range e.raw.plexes {
		p := &e.raw.plexes[i]
		n := p.size - p.shared
		e.builder.add(interval{From: p.from, To: p.to}, int(p.shared), e.vertices[at:at+n])
		at += n
	}
	e.data, e.entry = e.builder.finish()
}

// Large plexes and many distinct vertices end a block or a chunk early, so that its size in bytes is bounded too.
const (
	membersPerPlex   = 32
	postingsPerBlock = 512
)

// addPlex takes the next plex, whose members must not change until the one after.
func (p *packer) addPlex(next rankedPlex) {
	p.addWithPrefix(&next, prefix.Shared(p.last, next.Members))
	p.last = next.Members
}

// addWithPrefix takes a copy of the next plex. At least its first shared members are those of the one before.
func (p *packer) addWithPrefix(next *rankedPlex, shared int) {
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

// encode starts to make a block of p.block, on another goroutine.
func (p *packer) encode() {
	if len(p.block.plexes) == 0 {
		return
	}
	e := p.idleEncoder()
	e.raw, p.block, p.next = p.block, p.next, e.raw.emptied()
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
		p.addToChunk(e.entry)
		p.idle = append(p.idle, e)
	}
}

func (p *packer) endBlock() {
	p.block.appendAndEmpty(&p.next)
	p.encode()
	p.collect(0)
}

func (p *packer) addBlock(e blockEntry) {
	p.endBlock()
	p.addToChunk(e)
}

func (p *packer) addToChunk(e blockEntry) {
	p.blocks = append(p.blocks, e)
	p.postings += len(e.vertices)
	if full := p.limits.Sizes.ChunkBlocks; 2*len(p.blocks) >= 3*full || p.postings >= postingsPerBlock*full {
		p.writeChunk((2*len(p.blocks) + 2) / 3) // two thirds, rounded up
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

// tinyBlock reports whether the given number of plexes of a size fill less than half a block.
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
