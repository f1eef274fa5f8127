// Package losertree picks the next item in a merge of sorted lists, with one comparison for each level of a tree.
//
// It is the tree of losers in Knuth, The Art of Computer Programming, section 5.4.1. The lists are its leaves, and
// each inner node keeps the loser of the match between its subtrees. The tree sees only an integer key for the
// first item of each list, and asks the caller where two keys tie.
package losertree

import (
	"iter"
	"math"
)

// Exhausted is the key of a list that has no more items.
const Exhausted = math.MaxUint64

// An Entry stands for the first item of a list. The lower key wins.
type Entry struct {
	Key  uint64
	List int
}

// A TieBreaker compares the items of two entries that have the same key, which is not Exhausted.
// It may give the loser a new key, as offset-value coding needs.
type TieBreaker func(a, b Entry) (winner, loser Entry)

// A Tree holds an entry for each list but the winner's.
type Tree struct {
	losers   []Entry // the children of node n are 2n and 2n+1, and list i is the leaf len(losers)+i
	breakTie TieBreaker
}

// New returns the tree for the first keys of one or more lists, and its winner.
func New(keys []uint64, breakTie TieBreaker) (*Tree, Entry) {
	t := &Tree{losers: make([]Entry, len(keys)), breakTie: breakTie}
	return t, t.fill(1, keys)
}

// fill plays the matches under a node, and returns their winner.
func (t *Tree) fill(node int, keys []uint64) Entry {
	if list := node - len(keys); list >= 0 {
		return Entry{keys[list], list}
	}
	winner, loser := t.fill(2*node, keys), t.fill(2*node+1, keys)
	if loser.Key < winner.Key {
		winner, loser = loser, winner
	} else if loser.Key == winner.Key && winner.Key != Exhausted {
		winner, loser = t.breakTie(winner, loser)
	}
	t.losers[node] = loser
	return winner
}

// Replay takes the entry of the next item in the winner's list, and returns the new winner.
func (t *Tree) Replay(e Entry) Entry {
	losers := t.losers
	for node := uint(e.List+len(losers)) / 2; node > 0; node /= 2 {
		rival := losers[node]
		if rival.Key == e.Key && e.Key != Exhausted {
			e, losers[node] = t.breakTie(e, rival)
			continue
		}
		// Who wins is unpredictable, so the two change places by arithmetic, which compiles to no branch.
		swap := 0
		if rival.Key < e.Key {
			swap = rival.List ^ e.List
		}
		losers[node] = Entry{max(e.Key, rival.Key), rival.List ^ swap}
		e = Entry{min(e.Key, rival.Key), e.List ^ swap}
	}
	return e
}

// Rivals yields the entries that have lost to the winner itself. The runner-up is among them.
func (t *Tree) Rivals(winner Entry) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		for node := (winner.List + len(t.losers)) / 2; node > 0; node /= 2 {
			if !yield(t.losers[node]) {
				return
			}
		}
	}
}
