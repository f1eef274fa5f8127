package query

import (
	"cmp"
	"context"
	"iter"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// A pair is missing from a plex if both are members and they are adjacent in none of its frames. Each such
// absence is found with a look at the contacts, the absences are sorted by pair and summed, and the sums are sorted.

// An absence is a pair and the frames of a plex that it is missing from.
type absence = temporal.Spell[rank]

// A runReader reports the runs of u with each of others, cut to the frames within.
type runReader func(u rank, others []rank, within temporal.Interval, visit func(other int, run temporal.Interval)) error

// Missing yields pairs by the time of the plexes that f selects and that they are missing from, longest first.
func (r *Results) Missing(ctx context.Context, f Filter, runs runReader) iter.Seq2[Tally, error] {
	return seq.Produce(func(emit func(Tally) error) error {
		absences := spill.New(ctx, r.Limits.SortBudget(), &absenceCodec)
		defer absences.Close()
		if err := r.findAbsences(ctx, f, runs, absences.Add); err != nil {
			return err
		}
		tallies := spill.New(ctx, r.Limits.SortBudget(), &tallyCodec)
		defer tallies.Close()
		if err := r.sumAbsences(spill.Sorted(absences), tallies.Add); err != nil {
			return err
		}
		return seq.Each(spill.Sorted(tallies), emit)
	})
}

func (r *Results) findAbsences(ctx context.Context, f Filter, runs runReader, found func(absence) error) error {
	ranking, err := r.Ranking()
	if err != nil {
		return err
	}
	const recentBits = 16
	recent := make([]adjacency, 1<<recentBits) // neighbouring plexes mostly ask about the same pairs
	return seq.Each(r.nontrivial(ctx, f), func(p plex) error {
		members := ranking.RanksOf(p.Members)
		for i, u := range members {
			for _, v := range members[:i] {
				pair := temporal.PairOf(u, v)
				known := &recent[temporal.Scatter(uint64(pair))>>(64-recentBits)]
				if !known.settles(pair, p.Interval) {
					if *known, err = r.lookUp(pair, p.Interval, runs); err != nil {
						return err
					}
				}
				if known.adjacent {
					continue
				}
				if err := found(absence{Interval: p.Interval, Pair: pair}); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// An adjacency says that a pair is adjacent in all of the frames, or in none.
type adjacency struct {
	pair     temporal.Pair[rank]
	frames   interval
	adjacent bool
}

// settles reports whether a tells if a pair is adjacent in any of the frames.
func (a *adjacency) settles(pair temporal.Pair[rank], frames interval) bool {
	if a.pair != pair {
		return false
	}
	if a.adjacent {
		return a.frames.Overlaps(frames)
	}
	return a.frames.Within(frames) == frames
}

// lookUp looks at a pair in the given frames and a little beyond, so that the answer serves later plexes too.
func (r *Results) lookUp(pair temporal.Pair[rank], frames interval, runs runReader) (adjacency, error) {
	u, v := pair.Ends()
	a := adjacency{pair: pair, frames: interval{From: frames.From, To: min(frames.To+r.Delta, r.Frames.To)}}
	err := runs(u, []rank{v}, a.frames, func(_ int, run interval) {
		if run.From <= frames.To {
			a.frames = run
			a.adjacent = true
		} else if !a.adjacent {
			a.frames.To = min(a.frames.To, run.From-1)
		}
	})
	return a, err
}

// sumAbsences makes a Tally of each pair's absences, which come in order of pair and start.
func (r *Results) sumAbsences(absences iter.Seq2[absence, error], summed func(Tally) error) error {
	var tally Tally
	flush := func() error {
		if tally.Plexes == 0 {
			return nil
		}
		return summed(tally)
	}
	for a, err := range absences {
		if err != nil {
			return err
		}
		if u, v := a.Pair.Ends(); u != tally.U || v != tally.V {
			if err := flush(); err != nil {
				return err
			}
			tally = Tally{U: u, V: v}
		}
		tally.add(r.ticksOf(a.Interval))
	}
	return flush()
}

var absenceCodec = spill.Codec[absence]{
	Compare: func(a, b absence) int {
		return cmp.Or(cmp.Compare(a.Pair, b.Pair), cmp.Compare(a.From, b.From))
	},
	Size: func(absence) int { return 24 },
	Write: func(b *wire.Buffer, before, s absence) {
		b.Uint(uint64(s.Pair - before.Pair))
		b.Int(s.From - before.From)
		b.Int(s.To - s.From)
	},
	Read: func(r *wire.Reader, before absence) (s absence) {
		s.Pair = before.Pair + temporal.Pair[rank](r.Uint())
		s.From = before.From + r.Int()
		s.To = s.From + r.Int()
		return s
	},
}
