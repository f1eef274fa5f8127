package query

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// One meeting makes many maximal plexes, which differ by a member or a moment. The distinct plexes are a sample of them.
//
// The person-time of a plex is its pairs of a member and a tick. Take the plexes by falling person-time, ties in
// order of start, end and members, and keep one unless more than a given share of its person-time lies in plexes
// that were kept before it.
//
// Plexes that share no tick cannot hide each other. So the plexes, which come in order of start, are cut into
// batches at moments that none of them spans, and each batch is decided alone. A batch can be of any size: it is
// sorted by a sorter that spills, and what its kept plexes cover spills too.

// distinct returns the distinct ones of plexes if f asks for that, and otherwise all.
func (r *Results) distinct(ctx context.Context, f *Filter, plexes iter.Seq2[plex, error]) iter.Seq2[plex, error] {
	if !f.Distinct {
		return plexes
	}
	return seq.Produce(func(emit func(plex) error) error {
		ranking, err := r.Ranking()
		if err != nil {
			return err
		}
		b := newBatch(ctx, r.Delta, f.MaxOverlap, r.Limits)
		defer b.close()
		var arena temporal.Arena[vertex]
		finish := func() error {
			return b.eachDistinct(func(p rankedPlex) error {
				members := arena.Take(len(p.Members))
				for i, member := range p.Members {
					members[i] = ranking.Vertices[member]
				}
				return emit(plex{Interval: p.Interval, Members: members})
			})
		}
		var ranks []rank
		for p, err := range plexes {
			if err != nil {
				return err
			}
			if p.From > b.lastTick && b.isWorthDeciding() {
				if err := finish(); err != nil {
					return err
				}
			}
			ranks = ranks[:0]
			for _, v := range p.Members {
				ranks = append(ranks, ranking.Ranks[v])
			}
			if err := b.add(rankedPlex{Interval: p.Interval, Members: ranks}); err != nil {
				return err
			}
		}
		return finish()
	})
}

// A batch is plexes that wait to be decided together. It must be closed.
type batch struct {
	ctx        context.Context
	delta      int64
	maxOverlap *share
	limits     resources.Limits

	waiting  *spill.KeySorter // by falling person-time, start, end and members
	plexes   int
	lastTick int64  // the latest end among them
	key      []byte // scratch
}

func newBatch(ctx context.Context, delta int64, maxOverlap float64, limits resources.Limits) *batch {
	b := &batch{ctx: ctx, delta: delta, maxOverlap: shareOf(maxOverlap), limits: limits}
	b.waiting = spill.NewKeys(ctx, limits.Part(2).SortBudget())
	return b
}

// close empties the batch, which can then be used again.
func (b *batch) close() {
	b.waiting.Close()
	b.plexes = 0
}

// isWorthDeciding is false for a batch so small that it would spend its time on being set up.
func (b *batch) isWorthDeciding() bool { return b.plexes >= b.limits.Sizes.BlockPlexes }

func (b *batch) ticksOf(p rankedPlex) interval { return interval{From: p.From, To: p.To + b.delta} }

func (b *batch) personTime(p rankedPlex) measure { return personTime(b.ticksOf(p), len(p.Members)) }

func (b *batch) newSorter() *spill.KeySorter {
	return spill.NewKeys(b.ctx, b.limits.Part(4).SortBudget())
}

func (b *batch) add(p rankedPlex) error {
	if end := b.ticksOf(p).To; b.plexes == 0 || end > b.lastTick {
		b.lastTick = end
	}
	b.plexes++
	b.key = b.personTime(p).appendFalling(b.key[:0])
	b.key = temporal.AppendKey(b.key, p)
	return b.waiting.Add(b.key)
}

// eachDistinct visits the distinct plexes of the batch in order of start, end and members, and empties it.
func (b *batch) eachDistinct(visit func(rankedPlex) error) error {
	kept := b.newSorter()
	defer kept.Close()
	err := b.decide(func(p rankedPlex, isDistinct bool) error {
		if !isDistinct {
			return nil
		}
		b.key = temporal.AppendKey(b.key[:0], p)
		return kept.Add(b.key)
	})
	if err != nil {
		return err
	}
	return seq.Each(plexesOf[rank](kept, 0), visit)
}

// decide tells of each plex of the batch, by falling person-time and only once, whether it is distinct. It empties the batch.
func (b *batch) decide(decided func(p rankedPlex, isDistinct bool) error) error {
	defer b.close()
	covered := newCoverage(b.limits)
	defer covered.close()
	var before rankedPlex
	for p, err := range plexesOf[rank](b.waiting, measureBytes) {
		if err != nil {
			return err
		}
		if temporal.ComparePlexes(p, before) == 0 {
			continue
		}
		before = p
		hidden, err := covered.exceeds(p.Members, b.ticksOf(p), b.maxOverlap.of(b.personTime(p)))
		if err == nil && !hidden {
			err = covered.add(p.Members, b.ticksOf(p))
		}
		if err != nil {
			return err
		}
		if err := decided(p, !hidden); err != nil {
			return err
		}
	}
	return nil
}
