package index

import "github.com/tplexdb/tplex/internal/temporal"

// Epochs cuts the frames into ranges that are worth loading at once. An epoch reads again the last Δ ticks
// of the one before, so each spans at least 2Δ and weighs several times the pairs of a slab. The rule is a heuristic.
func (v *View) Epochs() []temporal.Interval {
	if v.frames.Empty() {
		return nil
	}
	// A pair that comes again in the next segment may only prolong its run. Where most pairs do, as
	// in daily snapshots of one network, an epoch of many segments is still small. It may then grow
	// up to maxGrowth times heavier, since its plexes last long, and following them past its end is costly.
	const maxGrowth = 8
	listed := 0
	for _, e := range v.dir {
		listed += e.pairs
	}
	repeated := 1 - float64(v.pairs)/float64(listed)

	var epochs []interval
	from, weight, spells, sizes := v.frames.From, 0, 0, v.limits.Sizes
	for _, e := range v.dir {
		start := e.From - v.delta
		full := weight >= max(2*sizes.SegmentWeight, 3*e.pairs) || !v.bridgesGapsIn(e) && spells >= 8*sizes.SegmentSpells
		if full && start > from && (start-from)/2 >= v.delta {
			epochs = append(epochs, interval{From: from, To: start - 1})
			from, weight, spells = start, 0, 0
		}
		spells += e.spells
		if !v.bridgesGapsIn(e) {
			weight += e.weight
			continue
		}
		newRuns := float64(e.weight) - repeated*float64(e.pairs)
		weight += int(newRuns * max(1-repeated, 1.0/maxGrowth))
	}
	return append(epochs, interval{From: from, To: v.frames.To})
}

// bridgesGapsIn guesses whether Δ bridges the usual gap between a slab's busy ticks. The slab has at least
// as many busy ticks as a pair has spells on average.
func (v *View) bridgesGapsIn(e slab) bool {
	return e.Len()/int64(max(e.spells/max(e.pairs, 1), 1)) <= v.delta+1
}

// MaxRuns returns a bound on the runs in the epoch of the given frames, without reading it.
func (v *View) MaxRuns(frames temporal.Interval) int64 {
	var spells, pairs int64
	for _, e := range v.dir.overlapping(v.ticksOf(withFrameBefore(frames))) {
		spells += int64(e.spells)
		pairs += int64(e.pairs)
	}
	runsPerPair := (frames.To-frames.From)/(v.delta+2) + 2
	if frames == v.frames && frames.From == frames.To {
		runsPerPair = 1
	}
	return min(spells, min(runsPerPair, spells)*min(pairs, v.pairs))
}
