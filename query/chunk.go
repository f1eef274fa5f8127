package query

import (
	"maps"
	"math"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/wire"
)

// A chunk lists consecutive blocks, and tells which of them have a given vertex or size.
type chunk struct {
	id               store.ID
	blocks           []summary
	byVertex, bySize []posting // sorted by key
}

// A posting lists the blocks of a chunk that have a key, as in an inverted index. Its bitmap stays encoded until it is needed.
type posting struct {
	key    uint32
	blocks []byte
}

// A chunkEntry is what the directory of a set knows of a chunk.
type chunkEntry struct {
	summary
	vertices []byte // a bitmap, left encoded
}

func encodeChunk(blocks []blockEntry) (data []byte, entry chunkEntry) {
	var b wire.Buffer
	b.Count(len(blocks))
	for _, block := range blocks {
		block.write(&b)
		entry.include(block.summary)
	}
	vertices := writePostings(&b, blocks, func(e blockEntry) []uint32 { return e.vertices })
	writePostings(&b, blocks, func(e blockEntry) []uint32 { return e.sizes })
	entry.vertices = wire.EncodeBitmap(roaring.BitmapOf(vertices...))
	return b, entry
}

func writePostings(b *wire.Buffer, blocks []blockEntry, keysOf func(blockEntry) []uint32) (keys []uint32) {
	positions := map[uint32][]uint32{}
	for i, block := range blocks {
		for _, key := range keysOf(block) {
			positions[key] = append(positions[key], uint32(i))
		}
	}
	keys = slices.Sorted(maps.Keys(positions))
	b.Count(len(keys))
	before := uint32(0)
	for _, key := range keys {
		b.Uint(uint64(key - before))
		b.Bytes(wire.EncodeBitmap(roaring.BitmapOf(positions[key]...)))
		before = key
	}
	return keys
}

func decodeChunk(r *wire.Reader) *chunk {
	c := &chunk{blocks: make([]summary, r.Count())}
	for i := range c.blocks {
		c.blocks[i] = readSummary(r)
	}
	c.byVertex = readPostings(r)
	c.bySize = readPostings(r)
	return c
}

func readPostings(r *wire.Reader) []posting {
	postings := make([]posting, r.Count())
	key := uint32(0)
	for i := range postings {
		key += uint32(r.Uint())
		postings[i] = posting{key, r.Bytes()}
	}
	return postings
}

func loadChunk(r store.Reader, id store.ID) (*chunk, error) {
	c, err := store.Load(r, id, "postings", decodeChunk)
	if err != nil {
		return nil, err
	}
	c.id = id
	return c, nil
}

// eachBlock gives visit the position of each block in a posting.
func (c *chunk) eachBlock(p posting, visit func(position uint32)) error {
	ok := wire.DecodeBitmap(p.blocks, uint64(len(c.blocks)), func(first, last uint32) {
		for position := first; position <= last; position++ {
			visit(position)
		}
	})
	if !ok {
		return store.Damaged("blob %d is malformed (postings)", c.id)
	}
	return nil
}

// union returns the blocks of the postings whose keys are wanted.
func (c *chunk) union(postings []posting, wanted func(key uint32) bool) (*roaring.Bitmap, error) {
	blocks := roaring.New()
	for _, p := range postings {
		if !wanted(p.key) {
			continue
		}
		if err := c.eachBlock(p, blocks.Add); err != nil {
			return nil, err
		}
	}
	return blocks, nil
}

// keysByBlock turns postings back into the sorted keys of each block.
func (c *chunk) keysByBlock(postings []posting) ([][]uint32, error) {
	keys := make([][]uint32, len(c.blocks))
	for _, p := range postings {
		if err := c.eachBlock(p, func(i uint32) { keys[i] = append(keys[i], p.key) }); err != nil {
			return nil, err
		}
	}
	return keys, nil
}

// loadEntries returns the blocks of a chunk, as they were given to encodeChunk.
func loadEntries(r store.Reader, id store.ID) ([]blockEntry, error) {
	c, err := loadChunk(r, id)
	if err != nil {
		return nil, err
	}
	vertices, err := c.keysByBlock(c.byVertex)
	if err != nil {
		return nil, err
	}
	sizes, err := c.keysByBlock(c.bySize)
	if err != nil {
		return nil, err
	}
	entries := make([]blockEntry, len(c.blocks))
	for i, block := range c.blocks {
		entries[i] = blockEntry{block, vertices[i], sizes[i]}
	}
	return entries, nil
}

// hasAny reports whether a vertex of the group is in some plex of the chunk.
func (e chunkEntry) hasAny(g Group[vertex]) (found bool, err error) {
	ok := wire.DecodeBitmap(e.vertices, math.MaxUint32, func(first, last uint32) {
		found = found || g.hasBetween(vertex(first), vertex(last))
	})
	if !ok {
		return false, store.Damaged("the directory of a result set is malformed")
	}
	return found, nil
}

func encodeDirectory(chunks []chunkEntry) []byte {
	var b wire.Buffer
	b.Count(len(chunks))
	for _, c := range chunks {
		c.write(&b)
		b.Bytes(c.vertices)
	}
	return b
}

func decodeDirectory(r *wire.Reader) []chunkEntry {
	chunks := make([]chunkEntry, r.Count())
	for i := range chunks {
		chunks[i] = chunkEntry{readSummary(r), r.Bytes()}
	}
	return chunks
}

func loadDirectory(r store.Reader, s *Set) ([]chunkEntry, error) {
	if s.Directory == 0 {
		return nil, nil
	}
	return store.Load(r, s.Directory, "the directory of a result set", decodeDirectory)
}
