package query

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// Results are all maximal plexes of one Δ, k and padding: those of a Source, and the trivial ones.
type Results struct {
	Source   Source
	Lifelong Source // has at least the plexes that hold in all frames, whatever their size above k
	K        int
	Frames   temporal.Interval
	Delta    int64 // the one in effect
	Vertices int   // living ones
	Ranking  func() (temporal.Ranking, error)
	Limits   resources.Limits
}

// An Order is a way to sort plexes. Ties stay in order of start, end and members.
type Order int

// The orders. The last two descend.
const (
	ByStart Order = iota
	BySize
	BySpan
)

// maxTop is the largest limit for which a sorted query keeps just the best so far.
const maxTop = 1 << 14

// ErrCountOverflow reports more trivial plexes than an int64 holds.
var ErrCountOverflow = errors.New("there are more than 2⁶³ trivial plexes: use a minimum size above k")

// Count returns the number of plexes that f selects.
func (r *Results) Count(ctx context.Context, f Filter) (int64, error) {
	n, err := r.Source.Count(ctx, &f)
	if err != nil {
		return 0, err
	}
	trivial, err := r.countTrivial(ctx, &f)
	if n+trivial < n {
		return 0, ErrCountOverflow
	}
	return n + trivial, err
}

// Plexes yields the plexes that f selects. It stops after limit, unless that is 0.
func (r *Results) Plexes(ctx context.Context, f Filter, order Order, limit int64) iter.Seq2[temporal.Plex, error] {
	return func(yield func(plex, error) bool) {
		narrowing := f
		plexes := r.withTrivial(ctx, &narrowing)
		if order != ByStart {
			plexes = r.sorted(ctx, plexes, &narrowing, order, limit)
		}
		n := int64(0)
		for p, err := range plexes {
			if n++; !yield(p, err) || err != nil || n == limit {
				return
			}
		}
	}
}

// A keyed is a plex with its place in an Order.
type keyed struct {
	plex
	key, arrival int64
}

var keyedCodec = spill.Codec[keyed]{
	Compare: func(a, b keyed) int { return cmp.Or(cmp.Compare(b.key, a.key), cmp.Compare(a.arrival, b.arrival)) },
	Size:    func(k keyed) int { return 16 + temporal.PlexCodec.Size(k.plex) },
	Write: func(b *wire.Buffer, before, k keyed) {
		temporal.PlexCodec.Write(b, before.plex, k.plex)
		b.Int(k.key - before.key)
		b.Int(k.arrival - before.arrival)
	},
	Read: func(r *wire.Reader, before keyed) keyed {
		return keyed{temporal.PlexCodec.Read(r, before.plex), before.key + r.Int(), before.arrival + r.Int()}
	},
}

// sorted reorders plexes. With a small limit it narrows f, from which
// they come, to what can still make the cut, so that most blocks are never read.
func (r *Results) sorted(ctx context.Context, plexes iter.Seq2[plex, error], f *Filter, order Order, limit int64) iter.Seq2[plex, error] {
	return func(yield func(plex, error) bool) {
		sorter := spill.New(ctx, r.Limits.SortBudget(), &keyedCodec)
		defer sorter.Close()
		var (
			best    []int64 // keys
			arena   temporal.Arena
			arrival int64
		)
		for p, err := range plexes {
			k := keyed{p, p.To - p.From, arrival}
			if arrival++; order == BySize {
				k.key = int64(len(p.Members))
			}
			if err == nil {
				k.Members = arena.Clone(p.Members) // or it would keep its whole block alive
				err = sorter.Add(k)
			}
			if err != nil {
				yield(plex{}, err)
				return
			}
			if limit == 0 || limit > maxTop {
				continue
			}
			if best = append(best, k.key); int64(len(best)) == 2*limit {
				slices.Sort(best)
				best = append(best[:0], best[limit:]...)
				f.exceed(order, best[0])
			}
		}
		for k, err := range spill.Sorted(sorter) {
			if !yield(k.plex, err) {
				return
			}
		}
	}
}

// exceed narrows f to the plexes whose key is larger.
func (f *Filter) exceed(order Order, key int64) {
	if order == BySize {
		f.MinSize = int(key) + 1
	} else {
		f.MinSpan = key + 1
	}
}
