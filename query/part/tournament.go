package part

import (
	"math"

	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query/internal/prefix"
)

// A step says how a plex differs from one that comes before it. Of two plexes that
// follow the same one, that with the lower step comes first. If their steps are equal, either may.
type step uint64

const (
	toOtherFrames step = math.MaxUint64 - 1
	pastTheEnd    step = math.MaxUint64
)

// stepTo returns the step to a plex of the same frames, which begins with just so many of the same members.
// The more it shares, the sooner it comes, and after that the lower its next member is.
func stepTo(members []temporal.Rank, shared int) step {
	s := step(math.MaxInt32-shared) << 32
	if shared == len(members) {
		return s
	}
	return s + 1 + step(members[shared])
}

// shared returns how many members a step is known to keep.
func (s step) shared() int { return int(max(math.MaxInt32-int64(s>>32), 0)) }

func isEarlier(a, b temporal.Interval) bool {
	return a.From < b.From || a.From == b.From && a.To < b.To
}

// An entrant is the current plex of a reader, with the step to it from the plex that it last lost to or followed.
type entrant struct {
	step   step
	reader int
}

// A tournament finds the first of the readers' plexes, and seldom has to look at them.
//
// It is a tree in which each node keeps the loser of its match. All losers on the winner's path have lost to the
// winner, and the next plex of its reader follows the winner too. So on that path, comparing steps decides most matches.
type tournament struct {
	readers []*reader // the leaves, numbered from len(readers)
	losers  []entrant
}

// newTournament plays all matches between the first plexes, and returns the winner.
func newTournament(readers []*reader, entrants []entrant) (*tournament, entrant) {
	t := &tournament{readers, make([]entrant, len(readers))}
	winners := append(make([]entrant, len(readers)), entrants...) // the nodes come before the leaves
	for node := len(readers) - 1; node > 0; node-- {
		winners[node], t.losers[node] = t.match(winners[2*node], winners[2*node+1])
	}
	return t, winners[1]
}

// replay returns the new winner, after the reader of the old one has moved on.
func (t *tournament) replay(e entrant) entrant {
	for node := (e.reader + len(t.readers)) / 2; node > 0; node /= 2 {
		if rival := t.losers[node]; rival.step <= e.step {
			e, t.losers[node] = t.match(e, rival)
		}
	}
	return e
}

// match decides between entrants that follow the same plex. A higher step is also right as one from the winner.
func (t *tournament) match(a, b entrant) (winner, loser entrant) {
	if b.step < a.step {
		return b, a
	}
	if a.step < b.step || a.step == pastTheEnd {
		return a, b
	}
	p, q := t.readers[a.reader], t.readers[b.reader]
	if p.Interval != q.Interval { // so both steps are toOtherFrames, and stay so
		if isEarlier(q.Interval, p.Interval) {
			return b, a
		}
		return a, b
	}
	shared := prefix.Shared(p.Members, q.Members)
	toP, toQ := stepTo(p.Members, shared), stepTo(q.Members, shared)
	if toQ < toP {
		return b, entrant{toP, a.reader}
	}
	return a, entrant{toQ, b.reader}
}
