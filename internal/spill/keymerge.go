package spill

import (
	"context"
	"math"

	"github.com/tplexdb/tplex/internal/losertree"
	"github.com/tplexdb/tplex/internal/wire"
)

// Keys are merged with offset-value coding (Conner, 1977), which seldom has to look at them.
//
// The code of a key says where it first differs from an earlier key, its base, and by which byte. Of two keys with one
// base, the one with the longer shared prefix is the lower, and after that the one with the lower next byte.
//
// In the tree of losers, the base of each loser is the key that beat it. All losers on the path of the overall winner
// were beaten by it, and it is the base of the next key in its list too. So when that key replays the path:
//
//   - If two codes differ, the lower code is the lower key, and the loser's code is also right for the key that beat it.
//   - If they are the same, the keys are compared from that offset on, which gives the loser's new code.

const codeByteBits = 9 // a byte plus 1, or 0 where the key ends

func codeOf(key []byte, shared int) uint64 {
	code := uint64(math.MaxUint32-uint32(shared)) << codeByteBits
	if shared < len(key) {
		code += uint64(key[shared]) + 1
	}
	return code
}

func sharedIn(code uint64) int { return int(math.MaxUint32 - uint32(code>>codeByteBits)) }

// mergeKeys gives use the keys of one or more cursors in order, each with the length that it shares with the one before.
func mergeKeys(ctx context.Context, cursors keyCursors, use func(key []byte, shared int) error) (err error) {
	codes := make([]uint64, len(cursors)) // the first keys all have the empty key as their base
	for i := range cursors {
		if codes[i], err = cursors[i].next(); err != nil {
			return err
		}
	}
	tree, winner := losertree.New(codes, cursors.breakTie)
	for merged := 0; winner.Key != losertree.Exhausted; merged++ {
		if merged%checkContextEvery == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		c := &cursors[winner.List]
		if err := use(c.key, sharedIn(winner.Key)); err != nil {
			return err
		}
		if winner.Key, err = c.next(); err != nil {
			return err
		}
		winner = tree.Replay(winner)
	}
	return nil
}

type keyCursors []keyCursor

// breakTie compares two keys with the same code, and makes the winner the base of the loser.
func (cursors keyCursors) breakTie(a, b losertree.Entry) (winner, loser losertree.Entry) {
	keyA, keyB := cursors[a.List].key, cursors[b.List].key
	shared := sharedIn(a.Key)
	shared += sharedPrefix(keyA[shared:], keyB[shared:])
	codeA, codeB := codeOf(keyA, shared), codeOf(keyB, shared)
	if codeA > codeB {
		return b, losertree.Entry{Key: codeA, List: a.List}
	}
	return a, losertree.Entry{Key: codeB, List: b.List}
}

// A keyCursor walks one sorted list of keys.
type keyCursor struct {
	key    []byte
	in     wire.Reader
	refill func() ([]byte, error) // nil if in has all; returns none at the end
}

const keyCursorBytes = 128 // with its key and its place in the tree

// next moves to the next key, and returns its code with the one before as the base.
func (c *keyCursor) next() (uint64, error) {
	if c.in.Left() == 0 && c.refill != nil {
		packet, err := c.refill()
		if err != nil {
			return losertree.Exhausted, err
		}
		c.in = *wire.NewReader(packet)
	}
	if c.in.Left() == 0 {
		return losertree.Exhausted, nil
	}
	shared := c.in.Uint()
	rest := c.in.Bytes()
	if c.in.Failed() || shared > uint64(len(c.key)) {
		return losertree.Exhausted, spillError(errChanged)
	}
	c.key = append(c.key[:shared], rest...)
	return codeOf(c.key, int(shared)), nil
}
