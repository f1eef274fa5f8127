package query

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/wire"
)

// A Tally counts the plexes that hold a vertex or a pair, and their time. Trivial plexes do not count.
type Tally struct {
	U, V   rank  // the same for one vertex
	Time   int64 // in ticks; where plexes overlap it counts once
	Plexes int64
	end    int64 // the latest end among the plexes
}

// add counts a plex that starts no earlier than those before it.
func (t *Tally) add(ticks interval) {
	if t.Plexes == 0 || ticks.From > t.end {
		t.end = ticks.From
	}
	t.Plexes++
	if ticks.To > t.end {
		t.Time += ticks.To - t.end
		t.end = ticks.To
	}
}

// compareTallies puts the longest time first, then the most plexes, and ties in the order of their labels.
func compareTallies(a, b Tally) int {
	return cmp.Or(cmp.Compare(b.Time, a.Time), cmp.Compare(b.Plexes, a.Plexes), cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V))
}

// Members yields the vertices outside except, by the time that they spend in the plexes that f selects, longest first.
func (r *Results) Members(ctx context.Context, f Filter, except Group[vertex]) iter.Seq2[Tally, error] {
	return seq.Produce(func(emit func(Tally) error) error {
		ranking, err := r.Ranking()
		if err != nil {
			return err
		}
		tallies := map[vertex]*Tally{}
		for p, err := range r.nontrivial(ctx, f) {
			if err != nil {
				return err
			}
			for _, v := range p.Members {
				tally := tallies[v]
				if tally == nil {
					tally = &Tally{U: ranking.Ranks[v], V: ranking.Ranks[v]}
					tallies[v] = tally
				}
				tally.add(r.ticksOf(p.Interval))
			}
		}
		maps.DeleteFunc(tallies, func(v vertex, _ *Tally) bool { return except.has(v) })
		for _, tally := range slices.SortedFunc(maps.Values(tallies), func(a, b *Tally) int { return compareTallies(*a, *b) }) {
			if err := emit(*tally); err != nil {
				return err
			}
		}
		return nil
	})
}

var tallyCodec = spill.Codec[Tally]{
	Compare: compareTallies,
	Size:    func(Tally) int { return 32 },
	Write: func(b *wire.Buffer, _, t Tally) {
		b.Uint(uint64(t.U))
		b.Uint(uint64(t.V))
		b.Int(t.Time)
		b.Int(t.Plexes)
	},
	Read: func(r *wire.Reader, _ Tally) Tally {
		return Tally{U: rank(r.Uint()), V: rank(r.Uint()), Time: r.Int(), Plexes: r.Int()}
	},
}
