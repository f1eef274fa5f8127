package db

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/tplexdb/tplex/enumerate"
	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
)

// ProfileOptions say what to profile.
type ProfileOptions struct {
	Deltas    []int64 // nil means round values from the usual gap between contacts to the lifetime
	K         int     // 0 means DefaultK
	Pad       bool
	MinSize   int           // 0 means DefaultMinSize(K)
	TimeLimit time.Duration // for each estimate; 0 means a second
}

// A Profile tells what to expect of one Δ.
type Profile struct {
	Delta      int64
	Degeneracy int // the largest d such that, in some Δ-window, a group's members all meet d others of it
	MaxSize    int // no plex is larger: Degeneracy+k, or the number of vertices

	// Plexes estimates, from a sample of starts, the number of plexes that are not trivial.
	Plexes     int64
	Exact      bool // there was time to count them all
	LowerBound bool // there was no time even for a sample: Plexes is only the number that was found
}

// Profile yields, for each of some values of Δ, how dense the graph gets and how many plexes it has.
func (d *DB) Profile(ctx context.Context, o ProfileOptions) iter.Seq2[Profile, error] {
	return stream(ctx, d, func(s *state, emit func(Profile) error) (err error) {
		deltas := o.Deltas
		if deltas == nil {
			if deltas, err = s.roundDeltas(ctx); err != nil {
				return err
			}
		}
		for i, delta := range deltas {
			d.progress(Progress{Stage: "profiling", Share: float64(i) / float64(len(deltas))})
			p := Params{Delta: delta, K: cmp.Or(o.K, DefaultK), Pad: o.Pad, MinSize: o.MinSize}
			profile, err := s.profile(ctx, p, cmp.Or(o.TimeLimit, time.Second))
			if err != nil {
				return err
			}
			if err := emit(profile); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *state) profile(ctx context.Context, p Params, allowed time.Duration) (Profile, error) {
	p, err := p.complete()
	if err != nil {
		return Profile{}, err
	}
	view, err := s.view(p.Delta, p.Pad)
	if err != nil {
		return Profile{}, err
	}
	degeneracy, err := enumerate.Degeneracy(ctx, view, s.limits)
	if err != nil {
		return Profile{}, err
	}
	sweep := s.sweep(p, view)
	sweep.MaxPlexes = 0
	sweep.Progress = nil
	estimate, err := enumerate.EstimateCount(ctx, view, sweep, s.limits, allowed)
	return Profile{
		Delta: p.Delta, Degeneracy: degeneracy, MaxSize: min(degeneracy+p.K, view.Vertices()),
		Plexes: int64(math.Round(estimate.Plexes)), Exact: estimate.Exact, LowerBound: estimate.LowerBound,
	}, err
}

// roundDeltas returns about a dozen round values of Δ in a geometric series, from the usual gap between contacts to the lifetime.
func (s *state) roundDeltas(ctx context.Context) (deltas []int64, err error) {
	gap, err := s.usualGap(ctx)
	if err != nil {
		return nil, err
	}
	const steps = 12
	lifetime := min(s.Index.Last-s.Index.First, MaxTime)
	factor := max(2, math.Pow(float64(lifetime)/float64(gap), 1.0/steps))
	for _, delta := range s.clock().roundDurations() {
		farEnough := deltas == nil || float64(delta) >= factor*float64(deltas[len(deltas)-1])
		if farEnough && gap <= delta && delta < lifetime {
			deltas = append(deltas, delta)
		}
	}
	return append(deltas, lifetime), nil
}

// usualGap returns the median step between the first times at which there are contacts.
func (s *state) usualGap(ctx context.Context) (int64, error) {
	const sample = 1000
	labels, err := s.labels()
	if err != nil {
		return 0, err
	}
	var gaps []int64
	last := s.Index.First
	for contact, err := range index.Contacts(ctx, s.reader, s.Index, labels.Numbers(), index.Reading{Within: s.Index.Lifetime()}, s.limits) {
		if err != nil {
			return 0, err
		}
		if contact.From > last {
			gaps = append(gaps, contact.From-last)
			last = contact.From
		}
		if len(gaps) == sample {
			break
		}
	}
	if len(gaps) == 0 {
		return temporal.Never, nil
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2], nil
}
