package spill

import (
	"cmp"
	"context"
	"sync"
)

const (
	maxWorkers           = 8 // beyond that, the one goroutine that adds items cannot keep all busy
	maxParallelPageBytes = 512 << 10
)

// A ParallelSorter is a sorter for items of one size, whose pages are sorted and spilled by other goroutines.
// Items that compare as equal come in no fixed order. It must be closed.
type ParallelSorter[T any] struct {
	ctx                  context.Context
	codec                *Codec[T]
	workers              []*worker[T]
	idle                 chan *worker[T]
	working              sync.WaitGroup
	page                 []T
	pageItems, itemBytes int
}

// A worker is the sorter of one goroutine, and its first failure.
type worker[T any] struct {
	*Sorter[T]
	radix radixSorter[T]
	err   error
}

// NewParallel returns an empty ParallelSorter with up to the given number of workers. It takes over the budget.
func NewParallel[T any](ctx context.Context, budget *Budget, codec *Codec[T], workers int) *ParallelSorter[T] {
	size := min(workers, maxWorkers)
	s := &ParallelSorter[T]{ctx: ctx, codec: codec, idle: make(chan *worker[T], size)}
	var item T
	s.itemBytes = codec.Size(item)
	s.pageItems = max(budget.pageBytes(maxParallelPageBytes)/s.itemBytes, 64)
	for range size {
		w := &worker[T]{Sorter: New(ctx, NewBudget(budget.bytes/int64(size), budget.dir), codec)}
		w.disk.fanIn = max(2*defaultFanIn/size, 2) // all are merged at once in the end
		s.workers = append(s.workers, w)
		s.idle <- w
	}
	return s
}

// Add takes a copy of some items.
func (s *ParallelSorter[T]) Add(items ...T) error {
	for len(items) > 0 {
		if s.page == nil {
			s.page = s.workers[0].newPage(s.pageItems)
		}
		fitting := min(len(items), cap(s.page)-len(s.page))
		s.page, items = append(s.page, items[:fitting]...), items[fitting:]
		if len(s.page) < cap(s.page) {
			return nil
		}
		if err := s.dispatch(); err != nil {
			return err
		}
	}
	return nil
}

// dispatch gives the open page to the next idle worker. A failure shows in a later call.
func (s *ParallelSorter[T]) dispatch() error {
	page := s.page
	s.page = nil
	w := <-s.idle
	if w.err != nil || len(page) == 0 {
		s.idle <- w
		return w.err
	}
	s.working.Go(func() {
		w.err = w.addSorted(w.radix.sort(page, s.codec), cap(page)*s.itemBytes)
		s.idle <- w
	})
	return nil
}

// Each gives use all items in order, many at a time, while another goroutine merges the next ones.
func (s *ParallelSorter[T]) Each(use func([]T) error) error {
	cursors, err := s.finish()
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(s.ctx)
	defer s.working.Wait()
	defer cancel()

	const batches = 4
	filled, emptied := make(chan []T, batches), make(chan []T, batches)
	for range batches {
		emptied <- nil
	}
	var mergeErr error
	s.working.Go(func() {
		defer close(filled)
		mergeErr = s.mergeInBatches(ctx, cursors, emptied, filled)
	})
	for batch := range filled {
		if err := use(batch); err != nil {
			return err
		}
		emptied <- batch[:0]
	}
	return mergeErr
}

// finish makes all that was added ready for one merge.
func (s *ParallelSorter[T]) finish() (cursors []*cursor[T], err error) {
	err = s.dispatch()
	s.working.Wait()
	for _, w := range s.workers {
		s.working.Go(func() { w.err = cmp.Or(w.err, w.finish()) })
	}
	s.working.Wait()
	for _, w := range s.workers {
		err = cmp.Or(err, w.err)
		cursors = append(cursors, w.cursors(w.pages, w.disk.runs)...)
	}
	return cursors, err
}

func (s *ParallelSorter[T]) mergeInBatches(ctx context.Context, cursors []*cursor[T], emptied <-chan []T, filled chan<- []T) error {
	const batchItems = 8 << 10
	batch := <-emptied
	for items, err := range merge(ctx, cursors, s.codec) {
		if err != nil {
			return err
		}
		batch = append(batch, items...)
		if len(batch) < batchItems {
			continue
		}
		filled <- batch
		select {
		case batch = <-emptied:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	filled <- batch
	return nil
}

// Close gives back the ParallelSorter's memory and removes its files.
func (s *ParallelSorter[T]) Close() {
	s.working.Wait()
	s.page = nil
	for _, w := range s.workers {
		w.Close()
	}
}
