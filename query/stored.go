package query

import (
	"context"
	"iter"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/store"
)

// A Source has the plexes of more than k vertices.
type Source interface {
	// Scan yields those that f selects, in order. The caller may keep them, and may narrow f meanwhile.
	Scan(ctx context.Context, f *Filter) iter.Seq2[plex, error]
	Count(ctx context.Context, f *Filter) (int64, error)
}

// Stored returns the Source of a set, whose vertices are below the given number.
func Stored(r store.Reader, set *Set, vertices int) Source { return stored{r, set, vertices} }

type stored struct {
	reader   store.Reader
	set      *Set
	vertices int
}

// blocksOf yields the wanted blocks of the wanted chunks, where the postings leave room for a plex that f selects.
func blocksOf(ctx context.Context, r store.Reader, chunks []chunkEntry, wanted func(summary) bool, f *Filter) iter.Seq2[summary, error] {
	return seq.Produce(func(emit func(summary) error) error {
		for _, entry := range chunks {
			if !wanted(entry.summary) {
				continue
			}
			blocks, err := allowedBlocks(r, entry, f)
			if err != nil {
				return err
			}
			for _, block := range blocks {
				if err := context.Cause(ctx); err != nil {
					return err
				}
				if !wanted(block) {
					continue
				}
				if err := emit(block); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func allowedBlocks(r store.Reader, entry chunkEntry, f *Filter) ([]summary, error) {
	possible, err := f.mayMatchChunk(entry)
	if err != nil || !possible {
		return nil, err
	}
	c, err := loadChunk(r, entry.id)
	if err != nil {
		return nil, err
	}
	positions, err := f.candidates(c)
	if err != nil {
		return nil, err
	}
	var blocks []summary
	for i := range roaring.Values(positions) {
		blocks = append(blocks, c.blocks[i])
	}
	return blocks, nil
}

// scan gives use the plexes that f selects in the wanted blocks.
func (s stored) scan(ctx context.Context, f *Filter, wanted func(summary) bool, use func(plex) error) error {
	chunks, err := loadDirectory(s.reader, s.set)
	if err != nil {
		return err
	}
	return seq.Each(blocksOf(ctx, s.reader, chunks, wanted, f), func(block summary) error {
		plexes, err := loadBlock(s.reader, block.id, s.vertices)
		if err != nil {
			return err
		}
		for _, p := range plexes {
			if !f.Matches(p) {
				continue
			}
			if err := use(p); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s stored) Scan(ctx context.Context, f *Filter) iter.Seq2[plex, error] {
	return seq.Produce(func(emit func(plex) error) error { return s.scan(ctx, f, f.mayMatch, emit) })
}

// Count reads only the blocks that f selects in part. The others are counted from their summaries.
func (s stored) Count(ctx context.Context, f *Filter) (int64, error) {
	n := int64(0)
	inPart := func(unit summary) bool {
		if f.matchesAll(unit) {
			n += unit.plexes
			return false
		}
		return f.mayMatch(unit)
	}
	err := s.scan(ctx, f, inPart, func(plex) error {
		n++
		return nil
	})
	return n, err
}
