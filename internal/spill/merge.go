package spill

import (
	"context"
	"iter"
	"sort"

	"github.com/tplexdb/tplex/internal/losertree"
)

// A cursor walks one sorted sequence.
type cursor[T any] struct {
	items  []T
	refill func() ([]T, error) // nil if items is all; returns none at the end
}

// gallopAfter is how often in a row a cursor must win before a binary search tells how many more of its items will.
const gallopAfter = 8

// merge yields the items of all cursors in order, one or more at a time.
func merge[T any](ctx context.Context, cursors []*cursor[T], codec *Codec[T]) iter.Seq2[[]T, error] {
	return func(yield func([]T, error) bool) {
		if len(cursors) == 0 {
			return
		}
		m := merger[T]{codec, cursors}
		if err := m.each(ctx, yield); err != nil {
			yield(nil, err)
		}
	}
}

type merger[T any] struct {
	codec   *Codec[T]
	cursors []*cursor[T]
}

// each yields the items until there are no more, or yield wants no more.
func (m *merger[T]) each(ctx context.Context, yield func([]T, error) bool) (err error) {
	keys := make([]uint64, len(m.cursors))
	for i, c := range m.cursors {
		if keys[i], err = m.nextKey(c); err != nil {
			return err
		}
	}
	tree, winner := losertree.New(keys, func(a, b losertree.Entry) (winner, loser losertree.Entry) {
		if m.codec.Compare(m.cursors[b.List].items[0], m.cursors[a.List].items[0]) < 0 {
			return b, a
		}
		return a, b
	})
	streak := 0
	sinceCheck := checkContextEvery
	for winner.Key != losertree.Exhausted {
		if sinceCheck >= checkContextEvery {
			if err := context.Cause(ctx); err != nil {
				return err
			}
			sinceCheck = 0
		}
		c := m.cursors[winner.List]
		n := 1
		if streak == gallopAfter { // as with input that came in order
			n = m.countAhead(c.items, tree.Rivals(winner))
		}
		if !yield(c.items[:n], nil) {
			return nil
		}
		c.items = c.items[n:]
		sinceCheck += n
		if winner.Key, err = m.nextKey(c); err != nil {
			return err
		}
		next := tree.Replay(winner)
		if next.List == winner.List && streak < gallopAfter {
			streak++
		} else {
			streak = 0
		}
		winner = next
	}
	return nil
}

// nextKey refills a cursor if it must, and returns the key of its next item in the tree.
func (m *merger[T]) nextKey(c *cursor[T]) (_ uint64, err error) {
	if len(c.items) == 0 && c.refill != nil {
		if c.items, err = c.refill(); err != nil {
			return 0, err
		}
	}
	switch {
	case len(c.items) == 0:
		return losertree.Exhausted, nil
	case m.codec.Key == nil:
		return 0, nil
	}
	return min(unsigned(m.codec.Key(c.items[0])), losertree.Exhausted-1), nil
}

// unsigned keeps the order of keys: the negative ones come first.
func unsigned(key int64) uint64 { return uint64(key) ^ 1<<63 }

// countAhead returns how many of the winner's items come before those of all its rivals, which is one at least.
func (m *merger[T]) countAhead(items []T, rivals iter.Seq[losertree.Entry]) int {
	for e := range rivals {
		rival := m.cursors[e.List].items
		if len(rival) > 0 && m.codec.Compare(rival[0], items[len(items)-1]) < 0 {
			items = items[:sort.Search(len(items), func(i int) bool { return m.codec.Compare(rival[0], items[i]) < 0 })]
		}
	}
	return len(items)
}
