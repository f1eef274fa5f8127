package spill

import (
	"cmp"
	"context"
	"sync"
)

const (
	maxTeam          = 8 // beyond that, the one goroutine that adds items cannot keep all busy
	maxTeamPageBytes = 512 << 10
)

// A Team is a sorter for items of one size, whose pages are sorted and spilled by other goroutines.
// Items that compare as equal come in no fixed order. It must be closed.
type Team[T any] struct {
	ctx                  context.Context
	codec                *Codec[T]
	members              []*member[T]
	idle                 chan *member[T]
	working              sync.WaitGroup
	page                 []T
	pageItems, itemBytes int
}

// A member is one of a Team's sorters, and its first failure.
type member[T any] struct {
	*Sorter[T]
	radix radixSorter[T]
	err   error
}

// NewTeam returns an empty Team that keeps up to so many workers busy. It takes over the budget.
func NewTeam[T any](ctx context.Context, budget *Budget, codec *Codec[T], workers int) *Team[T] {
	size := min(workers, maxTeam)
	t := &Team[T]{ctx: ctx, codec: codec, idle: make(chan *member[T], size)}
	var item T
	t.itemBytes = codec.Size(item)
	t.pageItems = max(budget.pageBytes(maxTeamPageBytes)/t.itemBytes, 64)
	for range size {
		m := &member[T]{Sorter: New(ctx, NewBudget(budget.bytes/int64(size), budget.dir), codec)}
		m.disk.mostRuns = max(2*maxRuns/size, 2) // all are merged at once in the end
		t.members = append(t.members, m)
		t.idle <- m
	}
	return t
}

// Add takes a copy of some items.
func (t *Team[T]) Add(items ...T) error {
	for len(items) > 0 {
		if t.page == nil {
			t.page = t.members[0].newPage(t.pageItems)
		}
		fitting := min(len(items), cap(t.page)-len(t.page))
		t.page, items = append(t.page, items[:fitting]...), items[fitting:]
		if len(t.page) < cap(t.page) {
			return nil
		}
		if err := t.handOver(); err != nil {
			return err
		}
	}
	return nil
}

// handOver gives the open page to the next idle member. A failure shows in a later call.
func (t *Team[T]) handOver() error {
	page := t.page
	t.page = nil
	m := <-t.idle
	if m.err != nil || len(page) == 0 {
		t.idle <- m
		return m.err
	}
	t.working.Go(func() {
		m.err = m.addSorted(m.radix.sort(page, t.codec), cap(page)*t.itemBytes)
		t.idle <- m
	})
	return nil
}

// Each gives use all items in order, many at a time, while another goroutine merges the next ones.
func (t *Team[T]) Each(use func([]T) error) error {
	cursors, err := t.finish()
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(t.ctx)
	defer t.working.Wait()
	defer cancel()

	const batches = 4
	filled, emptied := make(chan []T, batches), make(chan []T, batches)
	for range batches {
		emptied <- nil
	}
	var mergeErr error
	t.working.Go(func() {
		defer close(filled)
		mergeErr = t.mergeInBatches(ctx, cursors, emptied, filled)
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
func (t *Team[T]) finish() (cursors []*cursor[T], err error) {
	err = t.handOver()
	t.working.Wait()
	for _, m := range t.members {
		t.working.Go(func() { m.err = cmp.Or(m.err, m.finish()) })
	}
	t.working.Wait()
	for _, m := range t.members {
		err = cmp.Or(err, m.err)
		cursors = append(cursors, m.cursors(m.pages, m.disk.runs)...)
	}
	return cursors, err
}

func (t *Team[T]) mergeInBatches(ctx context.Context, cursors []*cursor[T], emptied <-chan []T, filled chan<- []T) error {
	const batchItems = 8 << 10
	batch := <-emptied
	for items, err := range merge(ctx, cursors, t.codec) {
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

// Close gives back the Team's memory and removes its files.
func (t *Team[T]) Close() {
	t.working.Wait()
	t.page = nil
	for _, m := range t.members {
		m.Close()
	}
}
