package query

import (
	"cmp"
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

// A posting is a bitmap of positions in a chunk, left encoded until it is needed.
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
	if err == nil {
		c.id = id
	}
	return c, err
}

func (c *chunk) positions(p posting) (*roaring.Bitmap, error) {
	bitmap, ok := wire.DecodeBitmap(p.blocks, uint64(len(c.blocks)))
	if !ok {
		return nil, store.Damaged("blob %d is malformed (postings)", c.id)
	}
	return bitmap, nil
}

// union returns the blocks of the postings whose keys are wanted.
func (c *chunk) union(postings []posting, wanted func(key uint32) bool) (*roaring.Bitmap, error) {
	all := roaring.New()
	for _, p := range postings {
		if wanted(p.key) {
			blocks, err := c.positions(p)
			if err != nil {
				return nil, err
			}
			all.Or(blocks)
		}
	}
	return all, nil
}

// entries turns the postings back into each block's vertices and sizes.
func (c *chunk) entries() ([]blockEntry, error) {
	entries := make([]blockEntry, len(c.blocks))
	for i := range entries {
		entries[i].summary = c.blocks[i]
	}
	invert := func(postings []posting, keysOf func(*blockEntry) *[]uint32) error {
		for _, p := range postings {
			blocks, err := c.positions(p)
			if err != nil {
				return err
			}
			for i := range roaring.Values(blocks) {
				keys := keysOf(&entries[i])
				*keys = append(*keys, p.key)
			}
		}
		return nil
	}
	return entries, cmp.Or(
		invert(c.byVertex, func(e *blockEntry) *[]uint32 { return &e.vertices }),
		invert(c.bySize, func(e *blockEntry) *[]uint32 { return &e.sizes }))
}

func (e chunkEntry) members() (*roaring.Bitmap, error) {
	bitmap, ok := wire.DecodeBitmap(e.vertices, math.MaxUint32)
	if !ok {
		return nil, store.Damaged("the directory of a result set is malformed")
	}
	return bitmap, nil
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
