package spill

import (
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/tplexdb/tplex/internal/wire"
)

const maxPageBytes = 256 << 10

// A Codec tells a Sorter how to order and store its items. Write and Read get the item before,
// or the zero value, so that they can code differences.
type Codec[T any] struct {
	Compare func(a, b T) int
	Key     func(T) int64 // if not nil, an item with a lower key comes first; merges then seldom need Compare
	Size    func(T) int   // in memory
	Write   func(b *wire.Buffer, before, item T)
	Read    func(r *wire.Reader, before T) T

	pages sync.Pool // of *[]T, since touching new memory costs as much as filling it
}

// A Sorter collects items and returns them in order. It must be closed.
type Sorter[T any] struct {
	ctx       context.Context
	codec     *Codec[T]
	pageBytes int
	page      []T   // still open
	filled    int   // bytes in it
	pages     [][]T // sorted
	memory    account
	disk      runFile
	last      T // of the latest run on disk
}

// New returns an empty Sorter, whose merges stop when ctx is done.
func New[T any](ctx context.Context, budget *Budget, codec *Codec[T]) *Sorter[T] {
	return &Sorter[T]{
		ctx: ctx, codec: codec, pageBytes: budget.pageBytes(maxPageBytes),
		memory: account{budget: budget}, disk: runFile{dir: budget.dir},
	}
}

// Add takes an item.
func (s *Sorter[T]) Add(item T) error {
	size := s.codec.Size(item)
	if s.page == nil {
		s.page = s.newPage(s.pageBytes/size + 1)
		s.filled = 0
	}
	s.page = append(s.page, item)
	s.filled += size
	if s.filled < s.pageBytes && len(s.page) < cap(s.page) {
		return nil
	}
	return s.endPage()
}

// Empty reports whether the Sorter has no items.
func (s *Sorter[T]) Empty() bool { return s.page == nil && len(s.pages) == 0 && len(s.disk.runs) == 0 }

// addSorted takes over a sorted page, whose size is bytes.
func (s *Sorter[T]) addSorted(page []T, bytes int) error {
	s.pages = append(s.pages, page)
	if s.memory.take(bytes) {
		return nil
	}
	return s.spill()
}

// newPage returns an empty page whose capacity is near items.
func (s *Sorter[T]) newPage(items int) []T {
	if used, ok := s.codec.pages.Get().(*[]T); ok && items/2 < cap(*used) && cap(*used) < 2*items {
		return *used
	}
	return make([]T, 0, items)
}

func (s *Sorter[T]) endPage() error {
	if s.page == nil {
		return nil
	}
	page := s.page
	s.page = nil
	slices.SortFunc(page, s.codec.Compare)
	return s.addSorted(page, s.filled)
}

func (s *Sorter[T]) spill() error {
	if len(s.pages) == 0 {
		return nil
	}
	defer s.releasePages()
	return s.writeRun(s.cursors(s.pages, nil))
}

func (s *Sorter[T]) releasePages() {
	for _, page := range s.pages {
		clear(page)
		s.codec.pages.Put(new(page[:0]))
	}
	s.pages = nil
	s.memory.giveBack()
}

// Close gives back the Sorter's memory and removes its file.
func (s *Sorter[T]) Close() {
	s.page = nil
	s.releasePages()
	s.disk.clear()
}

// Sorted yields the items of a Sorter in order.
func Sorted[T any](s *Sorter[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		if err := s.finish(); err != nil {
			yield(none, err)
			return
		}
		for items, err := range merge(s.ctx, s.cursors(s.pages, s.disk.runs), s.codec) {
			if err != nil {
				yield(none, err)
				return
			}
			for _, item := range items {
				if !yield(item, nil) {
					return
				}
			}
		}
	}
}

// finish makes all that was added ready for one merge.
func (s *Sorter[T]) finish() error {
	if err := s.endPage(); err != nil {
		return err
	}
	return s.disk.prepareMerge(s.spill, func(runs []sortedRun) error { return s.writeRun(s.cursors(nil, runs)) })
}

func (s *Sorter[T]) cursors(pages [][]T, runs []sortedRun) (all []*cursor[T]) {
	for _, page := range pages {
		all = append(all, &cursor[T]{items: page})
	}
	for _, r := range runs {
		all = append(all, &cursor[T]{refill: s.readRun(r)})
	}
	return all
}

// writeRun extends the latest run if it can, so that items which come in order never need a further pass.
func (s *Sorter[T]) writeRun(cursors []*cursor[T]) error {
	var out *runWriter
	var before, none T
	for items, err := range merge(s.ctx, cursors, s.codec) {
		if err != nil {
			return err
		}
		if out == nil {
			out = s.disk.newRun()
			out.extends = len(s.disk.runs) > 0 && s.codec.Compare(s.last, items[0]) <= 0
		}
		for _, item := range items {
			if out.full() {
				if err := out.endPacket(); err != nil {
					return err
				}
				before = none
			}
			s.codec.Write(&out.packet, before, item)
			before = item
		}
	}
	s.last = before
	return out.endRun()
}

// readRun returns a function that decodes the run's next packet.
func (s *Sorter[T]) readRun(r sortedRun) func() ([]T, error) {
	nextPacket := s.disk.packets(r)
	var items []T
	return func() ([]T, error) {
		packet, err := nextPacket()
		if err != nil {
			return nil, err
		}
		items = items[:0]
		var item T
		in := wire.NewReader(packet)
		for in.Left() > 0 {
			item = s.codec.Read(in, item)
			items = append(items, item)
		}
		if !in.Done() {
			return nil, spillError(errChanged)
		}
		return items, nil
	}
}
