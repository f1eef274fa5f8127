package enumerate

import (
	"context"
	"errors"
	"math"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A sample searches each seed only in part. A few seeds hold most of the plexes, and only searching tells which, so it is
// priority sampling (Duffield, Lund and Thorup 2007) on sizes that show as the search goes: a seed with the threshold t
// gets t/u steps, where u is a hash from 0 to 1. A plex that comes after n steps is thus found with the chance t/n, if that
// is below 1, and stands for n/t plexes. A step is about one node of a kernel's search.
type sample struct {
	threshold float64 // a seed has a multiple of it, by its fresh edges and its degree: most plexes begin where a crowd forms
	budget    float64 // the sweep stops after this many steps

	steps    float64
	isCut    bool    // some seed was not searched to its end
	cutSteps float64 // that those seeds were allowed
	found    int64
	plexes   float64 // what the found ones stand for
	variance float64 // of that, roughly

	seed seedSample // the current one; zero between seeds
}

type seedSample struct {
	threshold, allowed, steps float64
	unseen                    float64 // the plexes that its found ones stand for, besides themselves
}

var errOverBudget = errors.New("the sample has used up its steps")

// search runs the search of one seed, if its steps are enough to build its neighbourhood.
func (s *sample) search(start int64, seed temporal.Rank, fresh, degree int, search func()) error {
	const leastSteps = 4
	u := float64(temporal.Scatter(temporal.Scatter(uint64(start))+uint64(seed))) / math.MaxUint64
	threshold := s.threshold * float64(fresh) * (1 + float64(degree)/16)
	s.seed = seedSample{threshold: threshold, allowed: min(threshold/u, s.budget-s.steps), steps: float64(leastSteps + degree)}
	if !s.step() {
		search()
		s.steps += s.seed.steps
		s.variance += s.seed.unseen * s.seed.unseen
	}
	searched := s.seed
	s.seed = seedSample{}
	if searched.steps <= searched.allowed {
		return nil
	}
	if searched.allowed < threshold/u {
		return errOverBudget
	}
	s.isCut = true
	s.cutSteps += searched.allowed
	return nil
}

// step counts one for the current seed, and reports whether that has had all that it may.
func (s *sample) step() bool {
	if s.seed.steps == 0 {
		return false
	}
	s.seed.steps++
	return s.seed.steps > s.seed.allowed
}

// add takes a plex of the current seed.
func (s *sample) add() {
	weight := max(s.seed.steps/s.seed.threshold, 1)
	s.found++
	s.plexes += weight
	s.seed.unseen += weight - 1
}

// isTrusted reports whether the plexes found are many, and so evenly spread over seeds that others would have given much the same.
func (s *sample) isTrusted() bool {
	const leastFound, mostError = 30, 0.2
	return s.found >= leastFound && math.Sqrt(s.variance) <= mostError*s.plexes
}

// An Estimate is a guess at the number of plexes.
type Estimate struct {
	Plexes     float64
	Exact      bool // they were all counted
	LowerBound bool // no sample could be trusted: Plexes is the most that one found
}

// EstimateCount counts the plexes of ever larger samples, within about the given number of steps in all.
// It uses one worker, so that the same steps give the same estimate.
func EstimateCount(ctx context.Context, g Graph, s Sweep, limits resources.Limits, steps float64) (Estimate, error) {
	const mostSamples, firstStepsPerRun = 4, 128
	limits.Workers = 1
	starts, shareOfRuns := SomeEpochs(g, steps)
	s.Starts = starts
	s.MaxPlexes, s.Progress, s.Blame = 0, nil, nil
	threshold := steps / firstStepsPerRun / (shareOfRuns*float64(g.MaxRuns(g.Frames())) + 1)
	e, found := Estimate{LowerBound: true}, int64(0)
	for range mostSamples {
		s.sample = &sample{threshold: threshold, budget: steps}
		_, err := Count(ctx, g, s, limits)
		found = max(found, s.sample.found)
		switch {
		case err != nil && !errors.Is(err, errOverBudget):
			return e, err
		case err == nil && !s.sample.isCut && shareOfRuns == 1:
			return Estimate{Plexes: float64(found), Exact: true}, nil
		case err == nil && s.sample.isTrusted():
			e = Estimate{Plexes: max(s.sample.plexes/shareOfRuns, float64(found))}
		case err == nil || e.LowerBound || float64(found) > e.Plexes:
			e = Estimate{Plexes: float64(found), LowerBound: true}
		}
		// The next sample repeats these steps, and adds some only for the seeds that were cut, at most in proportion to the threshold.
		steps -= s.sample.steps
		growth := (steps - s.sample.steps) / (s.sample.cutSteps + 1)
		if growth < 2 || !s.sample.isCut || err != nil {
			break
		}
		threshold *= growth
	}
	return e, nil
}

// SomeEpochs returns the frames that an estimate of some steps can read, and their share of the runs.
// Those are all of a short history, and evenly spread epochs of a long one.
func SomeEpochs(g Graph, steps float64) (frames temporal.IntervalSet, shareOfRuns float64) {
	const leastEpochs = 32
	epochs := g.Epochs()
	wanted := int(min(steps/float64(g.MaxRuns(g.Frames())+1), 1) * float64(len(epochs)))
	if wanted = max(wanted, leastEpochs); wanted >= len(epochs) {
		return temporal.SetOf(g.Frames()), 1
	}
	var taken, all int64
	for i, epoch := range epochs {
		runs := g.MaxRuns(epoch)
		all += runs
		if (i+1)*wanted/len(epochs) > i*wanted/len(epochs) {
			frames.Add(epoch)
			taken += runs
		}
	}
	return frames, float64(taken) / float64(all)
}
