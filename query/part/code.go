package part

import (
	"math"

	"github.com/tplexdb/tplex/internal/losertree"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query/internal/prefix"
)

// A merge uses offset-value coding, as package spill explains it, and so seldom has to compare members.
// The code of a plex says how it differs from an earlier one, its base. Of two plexes with one base,
// that with the lower code comes first. If their codes are equal, either may.

// otherFrames is the code of a plex whose frames are not those of its base.
const otherFrames = losertree.Exhausted - 1

// codeOf returns the code of a plex that has the frames of its base, and exactly its first shared members.
// The longer that prefix, the sooner it comes, and after that the lower its next member is.
func codeOf(members []temporal.Rank, shared int) uint64 {
	code := uint64(math.MaxInt32-shared) << 32
	if shared == len(members) {
		return code
	}
	return code + 1 + uint64(members[shared])
}

// sharedIn returns how many first members a plex with the code is known to have in common with its base.
func sharedIn(code uint64) int { return int(max(math.MaxInt32-int64(code>>32), 0)) }

func isEarlier(a, b temporal.Interval) bool {
	return a.From < b.From || a.From == b.From && a.To < b.To
}

type readers []*reader

// breakTie compares two plexes with the same code, and makes the winner the base of the loser.
func (rs readers) breakTie(a, b losertree.Entry) (winner, loser losertree.Entry) {
	p, q := rs[a.List], rs[b.List]
	if p.Interval != q.Interval { // so both codes are otherFrames, and stay so
		if isEarlier(q.Interval, p.Interval) {
			return b, a
		}
		return a, b
	}
	shared := prefix.Shared(p.Members, q.Members)
	codeP, codeQ := codeOf(p.Members, shared), codeOf(q.Members, shared)
	if codeQ < codeP {
		return b, losertree.Entry{Key: codeP, List: a.List}
	}
	return a, losertree.Entry{Key: codeQ, List: b.List}
}
