package spill

import (
	"context"
	"iter"
	"math"
)

// A cursor walks one sorted sequence.
type cursor[T any] struct {
	items  []T
	refill func() ([]T, error) // nil if items is all; returns none at the end
}

// merge yields the items of all cursors in order. It keeps them in a tournament tree, whose
// inner nodes hold the losers, so that each item costs one comparison a level.
func merge[T any](ctx context.Context, cursors []*cursor[T], codec *Codec[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		t := tournament[T]{codec, cursors, make([]int64, len(cursors)), make([]int, len(cursors))}
		for i := range cursors {
			if err := t.ready(i); err != nil {
				yield(none, err)
				return
			}
		}
		winner := t.play(1)
		for turn, streak := 0, 0; len(cursors[winner].items) > 0; turn++ {
			c, n := cursors[winner], 1
			if streak >= 4 && t.leadsThroughout(winner) { // input that came in order
				n = len(c.items)
			}
			for _, item := range c.items[:n] {
				if !yield(item, nil) {
					return
				}
			}
			c.items = c.items[n:]
			err := t.ready(winner)
			if err == nil && (n > 1 || turn%4096 == 0) {
				err = context.Cause(ctx)
			}
			if err != nil {
				yield(none, err)
				return
			}
			if next := t.replay(winner); next == winner && streak < 4 {
				streak++
			} else {
				winner, streak = next, 0
			}
		}
	}
}

type tournament[T any] struct {
	codec   *Codec[T]
	cursors []*cursor[T] // the leaves, numbered from len(cursors)
	ranks   []int64      // of their next items
	losers  []int
}

// ready refills a cursor if it must, and notes the rank of its next item.
func (t *tournament[T]) ready(i int) (err error) {
	c := t.cursors[i]
	if len(c.items) == 0 && c.refill != nil {
		c.items, err = c.refill()
	}
	if len(c.items) == 0 {
		t.ranks[i] = math.MaxInt64
	} else if t.codec.Rank != nil {
		t.ranks[i] = t.codec.Rank(c.items[0])
	}
	return err
}

func (t *tournament[T]) beats(i, j int) bool {
	if t.ranks[i] != t.ranks[j] {
		return t.ranks[i] < t.ranks[j]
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
		rival, swap := t.losers[node], 0
		if t.ranks[rival] < t.ranks[winner] { // unpredictable, so kept simple enough to need no branch
			swap = rival ^ winner
		}
		if t.ranks[rival] == t.ranks[winner] && t.beats(rival, winner) {
			swap = rival ^ winner
		}
		winner, t.losers[node] = winner^swap, rival^swap
	}
	return winner
}

// leadsThroughout reports whether even the winner's last item at hand comes before all others.
func (t *tournament[T]) leadsThroughout(winner int) bool {
	items := t.cursors[winner].items
	for node := (winner + len(t.cursors)) / 2; node > 0; node /= 2 {
		if rival := t.cursors[t.losers[node]].items; len(rival) > 0 && t.codec.Compare(rival[0], items[len(items)-1]) < 0 {
			return false
		}
	}
	return true
}
