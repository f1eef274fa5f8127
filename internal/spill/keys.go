package spill

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/wire"
)

const maxKeyPageBytes = 1 << 20

// A KeySorter sorts strings of bytes. It must be closed, and is then empty and can be used again.
//
// Sorted keys are held, in memory as on disk, as the length of the prefix that each shares with the
// one before, and the bytes after it. That takes a fraction of the room, and is what [mergeKeys] needs.
type KeySorter struct {
	ctx       context.Context
	pageBytes int
	page      *keyPage // still open
	pages     [][]byte // sorted
	memory    account
	disk      runFile
}

// NewKeys returns an empty KeySorter, whose merges stop when ctx is done.
func NewKeys(ctx context.Context, budget *Budget) *KeySorter {
	return &KeySorter{
		ctx: ctx, pageBytes: budget.pageBytes(maxKeyPageBytes),
		memory: account{budget: budget}, disk: runFile{dir: budget.dir},
	}
}

func writeKey(b *wire.Buffer, key []byte, shared int) {
	b.Count(shared)
	b.Bytes(key[shared:])
}

// Add takes a copy of key.
func (s *KeySorter) Add(key []byte) error {
	if s.page == nil {
		s.page = newKeyPage()
	}
	s.page.add(key)
	if s.page.bytes() < s.pageBytes {
		return nil
	}
	return s.Flush()
}

// Flush sorts the latest keys now, so that another goroutine need not when it reads them.
func (s *KeySorter) Flush() error {
	if s.page == nil {
		return nil
	}
	sorted := s.page.sorted()
	s.releaseOpenPage()
	s.pages = append(s.pages, sorted)
	if s.memory.take(len(sorted) + keyCursorBytes) {
		return nil
	}
	return s.spill()
}

func (s *KeySorter) spill() error {
	if len(s.pages) == 0 {
		return nil
	}
	defer s.releasePages()
	return s.writeRun(s.cursors(s.pages, nil))
}

func (s *KeySorter) releaseOpenPage() {
	if s.page != nil {
		s.page.release()
		s.page = nil
	}
}

func (s *KeySorter) releasePages() {
	s.pages = nil
	s.memory.giveBack()
}

// Close gives back the KeySorter's memory and removes its file.
func (s *KeySorter) Close() {
	s.releaseOpenPage()
	s.releasePages()
	s.disk.clear()
}

// SortedKeys yields the keys of the given sorters in order. Each is valid until the next, and must not be changed.
func SortedKeys(sorters ...*KeySorter) iter.Seq2[[]byte, error] {
	return seq.Produce(func(emit func([]byte) error) error {
		var cursors []keyCursor
		for _, s := range sorters {
			if err := s.finish(); err != nil {
				return err
			}
			cursors = append(cursors, s.cursors(s.pages, s.disk.runs)...)
		}
		if len(cursors) == 0 {
			return nil
		}
		return mergeKeys(sorters[0].ctx, cursors, func(key []byte, _ int) error { return emit(key) })
	})
}

// finish makes all that was added ready for one merge.
func (s *KeySorter) finish() error {
	if err := s.Flush(); err != nil {
		return err
	}
	return s.disk.prepareMerge(s.spill, func(runs []sortedRun) error { return s.writeRun(s.cursors(nil, runs)) })
}

func (s *KeySorter) cursors(pages [][]byte, runs []sortedRun) []keyCursor {
	all := make([]keyCursor, 0, len(pages)+len(runs))
	for _, page := range pages {
		all = append(all, keyCursor{in: *wire.NewReader(page)})
	}
	for _, r := range runs {
		all = append(all, keyCursor{refill: s.disk.packets(r)})
	}
	return all
}

func (s *KeySorter) writeRun(cursors []keyCursor) error {
	out := s.disk.newRun()
	err := mergeKeys(s.ctx, cursors, func(key []byte, shared int) error {
		writeKey(&out.packet, key, shared)
		if out.full() {
			return out.endPacket()
		}
		return nil
	})
	if err != nil {
		return err
	}
	return out.endRun()
}
