package spill

import (
	"context"
	"iter"
	"math"
	"sort"
)

// A cursor walks one sorted sequence.
type cursor[T any] struct {
	items  []T
	refill func() ([]T, error) // nil if items is all; returns none at the end
}

// streakForBulk is how often in a row a cursor must win before it is worth asking how many more of its items will.
const streakForBulk = 8

// merge yields the items of all cursors in order, one or more at a time. It keeps the cursors in a tournament tree, whose
// inner nodes hold the losers, so that each item costs one comparison a level.
func merge[T any](ctx context.Context, cursors []*cursor[T], codec *Codec[T]) iter.Seq2[[]T, error] {
	return func(yield func([]T, error) bool) {
		if len(cursors) == 0 {
			return
		}
		t := tournament[T]{codec, cursors, make([]int64, len(cursors)), make([]int, len(cursors))}
		if err := t.run(ctx, yield); err != nil {
			yield(nil, err)
		}
	}
}

type tournament[T any] struct {
	codec   *Codec[T]
	cursors []*cursor[T] // the leaves, numbered from len(cursors)
	keys    []int64      // of their next items
	losers  []int
}

// run yields the items until there are no more, or yield wants no more.
func (t *tournament[T]) run(ctx context.Context, yield func([]T, error) bool) error {
	for i := range t.cursors {
		if err := t.ready(i); err != nil {
			return err
		}
	}
	winner := t.play(1)
	streak := 0
	unasked := askContextEvery // items since the context was asked
	for len(t.cursors[winner].items) > 0 {
		if unasked >= askContextEvery {
			if err := context.Cause(ctx); err != nil {
				return err
			}
			unasked = 0
		}
		c := t.cursors[winner]
		n := 1
		if streak == streakForBulk { // as with input that came in order
			n = t.lead(winner)
		}
		if !yield(c.items[:n], nil) {
			return nil
		}
		c.items = c.items[n:]
		unasked += n
		if err := t.ready(winner); err != nil {
			return err
		}
		next := t.replay(winner)
		if next == winner && streak < streakForBulk {
			streak++
		} else {
			streak = 0
		}
		winner = next
	}
	return nil
}

// ready refills a cursor if it must, and notes the key of its next item.
func (t *tournament[T]) ready(i int) (err error) {
	c := t.cursors[i]
	if len(c.items) == 0 && c.refill != nil {
		if c.items, err = c.refill(); err != nil {
			return err
		}
	}
	if len(c.items) == 0 {
		t.keys[i] = math.MaxInt64
	} else if t.codec.Key != nil {
		t.keys[i] = t.codec.Key(c.items[0])
	}
	return nil
}

func (t *tournament[T]) beats(i, j int) bool {
	if t.keys[i] != t.keys[j] {
		return t.keys[i] < t.keys[j]
	}
	a, b := t.cursors[i].items, t.cursors[j].items
	return len(a) > 0 && (len(b) == 0 || t.codec.Compare(a[0], b[0]) < 0)
}

// play fills the tree under node and returns its winner.
func (t *tournament[T]) play(node int) int {
	if node >= len(t.cursors) {
		return node - len(t.cursors)
	}
	winner, loser := t.play(2*node), t.play(2*node+1)
	if t.beats(loser, winner) {
		winner, loser = loser, winner
	}
	t.losers[node] = loser
	return winner
}

// replay returns the new winner after the old one has moved on.
func (t *tournament[T]) replay(winner int) int {
	for node := (winner + len(t.cursors)) / 2; node > 0; node /= 2 {
		// Who wins is unpredictable, so the two change places by arithmetic, which compiles to no branch.
		rival := t.losers[node]
		swap := 0
		if t.keys[rival] < t.keys[winner] {
			swap = rival ^ winner
		}
		if t.keys[rival] == t.keys[winner] && t.beats(rival, winner) {
			swap = rival ^ winner
		}
		winner ^= swap
		t.losers[node] = rival ^ swap
	}
	return winner
}

// lead returns how many of the winner's items at hand come before all others, which is one at least.
func (t *tournament[T]) lead(winner int) int {
	items := t.cursors[winner].items
	for node := (winner + len(t.cursors)) / 2; node > 0; node /= 2 {
		rival := t.cursors[t.losers[node]].items
		if len(rival) > 0 && t.codec.Compare(rival[0], items[len(items)-1]) < 0 {
			items = items[:sort.Search(len(items), func(i int) bool { return t.codec.Compare(rival[0], items[i]) < 0 })]
		}
	}
	return len(items)
}
