package db

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/tplexdb/tplex/cover"
	"github.com/tplexdb/tplex/enumerate"
	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// ProfileOptions say what to profile.
type ProfileOptions struct {
	Deltas     []int64 // nil means round values from the usual gap between contacts to the lifetime
	K          int     // 0 means DefaultK
	Pad        bool
	MinSize    int  // 0 means DefaultMinSize(K)
	Gatherings bool // fill in [Profile.Gatherings], which TimeLimit does not bound

	// TimeLimit is about how long each estimate of the plexes takes; 0 means a second.
	// It is turned into an amount of work, and no clock is read, so the same options give the same profile.
	TimeLimit time.Duration
}

// stepsPerSecond is about how many steps of an estimate one CPU does.
const stepsPerSecond = 8e6

// A Profile tells what to expect of one Δ.
type Profile struct {
	Delta      int64
	Degeneracy int // the largest d such that, in some Δ-window, a group's members all meet d others of it
	MaxSize    int // no plex is larger: Degeneracy+k, or the number of vertices

	// Plexes estimates, from a sample, the number of plexes that are not trivial.
	Plexes     int64
	Exact      bool // they were all counted
	LowerBound bool // no sample could be trusted: Plexes is only the number that was found, which may be 0

	// Gatherings is their number in a short history, and an estimate in one of many millions of contacts.
	Gatherings int64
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
			profile, err := s.profile(ctx, p, o)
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

func (s *state) profile(ctx context.Context, p Params, o ProfileOptions) (Profile, error) {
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
	steps := cmp.Or(o.TimeLimit, time.Second).Seconds() * stepsPerSecond
	estimate, err := enumerate.EstimateCount(ctx, view, s.sweep(p, view), s.limits, steps)
	profile := Profile{
		Delta: p.Delta, Degeneracy: degeneracy, MaxSize: min(degeneracy+p.K, view.Vertices()),
		Plexes: int64(math.Round(estimate.Plexes)), Exact: estimate.Exact, LowerBound: estimate.LowerBound,
	}
	if err == nil && o.Gatherings {
		profile.Gatherings, err = s.estimateGatherings(ctx, p, view, steps)
	}
	return profile, err
}

// estimateGatherings counts those that start in the frames that an estimate of the plexes reads, and scales that to all frames.
func (s *state) estimateGatherings(ctx context.Context, p Params, view *index.View, steps float64) (int64, error) {
	some, share := enumerate.SomeEpochs(view, steps)
	count := 0
	for _, frames := range some {
		gatherer := query.NewGatherer(ctx, view.Delta(), DefaultMaxOverlap, s.limits, func(g *query.Gathering) error {
			if g.Core.From > frames.From || frames.From == view.Frames().From { // or else it may have begun earlier
				count++
			}
			return nil
		})
		search := cover.Search{Graph: someFrames{view, frames}, K: p.K, MinSize: p.MinSize, Limits: s.limits}
		err := search.All(ctx, gatherer)
		if err == nil {
			err = gatherer.Finish()
		}
		gatherer.Close()
		if err != nil {
			return 0, err
		}
	}
	return int64(math.Round(float64(count) / share)), nil
}

// someFrames is a graph without the time before and after some of its frames.
type someFrames struct {
	*index.View
	frames temporal.Interval
}

func (g someFrames) Frames() temporal.Interval { return g.frames }

func (g someFrames) Epochs() []temporal.Interval {
	return temporal.IntervalSet(g.View.Epochs()).Within(g.frames)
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
