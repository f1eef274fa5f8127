package query

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math/big"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// Any k vertices are a plex in all frames, and a maximal one unless a larger lifelong plex contains them.
// These trivial plexes are counted by arithmetic and generated when they are listed.

// maxTrivialGroups bounds the terms of the inclusion–exclusion in countAvoiding.
const maxTrivialGroups = 20

func (r *Results) trivialSize() int { return min(r.K, r.Vertices) }

func (r *Results) wantsTrivial(f *Filter) bool {
	return r.Vertices > 0 && f.matchesShape(r.Frames, r.trivialSize())
}

// subsets yields in order, in a slice that it reuses, the subsets of the sorted from that have the given size and meet m.
func subsets(from []rank, size int, m *Membership[rank]) iter.Seq[[]rank] {
	return func(yield func([]rank) bool) {
		var extend func(chosen, rest []rank) bool
		extend = func(chosen, rest []rank) bool {
			if len(chosen) == size {
				return !m.admits(chosen) || yield(chosen)
			}
			first, last := nextChoices(chosen, rest, size, m)
			for i := first; i <= last; i++ {
				if !extend(append(chosen, rest[i]), rest[i+1:]) {
					return false
				}
			}
			return true
		}
		extend(make([]rank, 0, size), from)
	}
}

// nextChoices returns the positions in rest between which the next member of a subset can lie. Enough vertices
// must follow it, and it must not pass a group that has no member yet. The last member must be in all of those.
func nextChoices(chosen, rest []rank, size int, m *Membership[rank]) (first, last int) {
	lacking := size - len(chosen)
	last = len(rest) - lacking
	for _, group := range m.Groups {
		if group.hasAny(chosen) {
			continue
		}
		end, _ := slices.BinarySearch(rest, group.end)
		last = min(last, end-1)
		if lacking == 1 {
			start, _ := slices.BinarySearch(rest, group.low)
			first = max(first, start)
		}
	}
	return first, last
}

// nonMaximal yields in order the sets of k vertices that meet byRank and lie in a larger lifelong plex.
func (r *Results) nonMaximal(ctx context.Context, byRank *Membership[rank], ranking temporal.Ranking) iter.Seq2[[]rank, error] {
	return seq.Produce(func(emit func([]rank) error) error {
		sorter := spill.NewKeys(ctx, r.Limits.SortBudget())
		defer sorter.Close()
		lifelong := Everything()
		lifelong.Starts.To = r.Frames.From
		lifelong.Ends.From = r.Frames.To
		var key []byte
		for p, err := range r.Lifelong.Scan(ctx, &lifelong) {
			if err != nil {
				return err
			}
			for set := range subsets(ranking.RanksOf(p.Members), r.K, byRank) {
				key = temporal.AppendKey(key[:0], rankedPlex{Members: set})
				if err := sorter.Add(key); err != nil {
					return err
				}
			}
		}
		var before []rank
		return seq.Each(plexesOf[rank](sorter, 0), func(p rankedPlex) error {
			if slices.Equal(p.Members, before) {
				return nil
			}
			before = p.Members
			return emit(p.Members)
		})
	})
}

func (r *Results) countTrivial(ctx context.Context, f *Filter) (int64, error) {
	if !r.wantsTrivial(f) {
		return 0, nil
	}
	if len(f.Groups) > maxTrivialGroups {
		return 0, errors.New("too many conditions on members to count the trivial plexes: use a minimum size above k")
	}
	ranking, err := r.Ranking()
	if err != nil {
		return 0, err
	}
	byRank := f.ByRank(ranking)
	all := r.countAvoiding(byRank.Without.asBitmap(), byRank.Groups)
	if !all.IsInt64() {
		return 0, ErrCountOverflow
	}
	nonMaximal, err := seq.Count(r.nonMaximal(ctx, byRank, ranking))
	if err != nil {
		return 0, err
	}
	return all.Int64() - nonMaximal, nil
}

// countAvoiding counts the trivial-sized sets with no vertex in banned and one in each group.
func (r *Results) countAvoiding(banned *roaring.Bitmap, groups []Group[rank]) *big.Int {
	if len(groups) == 0 {
		return new(big.Int).Binomial(int64(r.Vertices)-int64(banned.GetCardinality()), int64(r.trivialSize()))
	}
	n := r.countAvoiding(banned, groups[1:])
	return n.Sub(n, r.countAvoiding(roaring.Or(banned, groups[0].asBitmap()), groups[1:]))
}

// trivial yields in order the trivial plexes that f selects. Their members are valid until the next one.
func (r *Results) trivial(ctx context.Context, f *Filter, ranking temporal.Ranking) iter.Seq2[rankedPlex, error] {
	return seq.Produce(func(emit func(rankedPlex) error) error {
		byRank := f.ByRank(ranking)
		nonMaximal := seq.NewCursor(r.nonMaximal(ctx, byRank, ranking))
		defer nonMaximal.Close()
		allowed := numbersIn[rank](roaring.Flip(byRank.Without.asBitmap(), 0, uint64(r.Vertices)))
		for set := range subsets(allowed, r.trivialSize(), byRank) {
			if err := cmp.Or(nonMaximal.Err, context.Cause(ctx)); err != nil {
				return err
			}
			if !r.wantsTrivial(f) { // the caller has narrowed it
				return nil
			}
			if nonMaximal.Valid && slices.Equal(set, nonMaximal.Item) {
				nonMaximal.Next()
				continue
			}
			if err := emit(rankedPlex{Interval: r.Frames, Members: set}); err != nil {
				return err
			}
		}
		return nonMaximal.Err
	})
}

// withTrivial yields all plexes that f selects, in order.
func (r *Results) withTrivial(ctx context.Context, f *Filter) iter.Seq2[plex, error] {
	if !r.wantsTrivial(f) {
		return r.Source.Scan(ctx, f)
	}
	return seq.Produce(func(emit func(plex) error) error {
		ranking, err := r.Ranking()
		if err != nil {
			return err
		}
		larger := seq.NewCursor(r.Source.Scan(ctx, f))
		defer larger.Close()
		emitLargerBefore := func(limit rankedPlex) error {
			for ; larger.Valid; larger.Next() {
				p := larger.Item
				if temporal.ComparePlexes(rankedPlex{Interval: p.Interval, Members: ranking.RanksOf(p.Members)}, limit) > 0 {
					return nil
				}
				if err := emit(p); err != nil {
					return err
				}
			}
			return larger.Err
		}
		for p, err := range r.trivial(ctx, f, ranking) {
			if err != nil {
				return err
			}
			if err := emitLargerBefore(p); err != nil {
				return err
			}
			if err := emit(plex{Interval: p.Interval, Members: ranking.VerticesOf(p.Members)}); err != nil {
				return err
			}
		}
		return emitLargerBefore(rankedPlex{Interval: interval{From: temporal.Never}})
	})
}
