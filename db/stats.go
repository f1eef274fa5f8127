package db

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
)

const (
	defaultBins = 24
	maxBins     = 1 << 16
)

// A Bin is a count for the values from From to To, both included.
type Bin struct{ From, To, Count int64 }

// Stats are histograms of plexes. Each of the first three adds up to Plexes.
type Stats struct {
	Plexes     int64
	BySize     []Bin // one for each size from the smallest to the largest
	ByDuration []Bin // between round durations
	ByStart    []Bin // of one round width, from the first start to the last end
	Active     []Bin // the same bins, counting the plexes that overlap them
}

// Stats summarises the plexes of a result set that f selects, whatever its Sort and Limit.
// Time is cut into at most the given number of bins; 0 means 24.
func (d *DB) Stats(ctx context.Context, set Selector, f Filter, bins int) (Stats, error) {
	return read(ctx, d, func(s *state) (stats Stats, err error) {
		sel, err := s.stored(set, f)
		if err == nil {
			bins, err = checkBins(bins)
		}
		if err != nil {
			return stats, err
		}
		// The width of a bin depends on the plexes, so a first pass finds their extent.
		var extent temporal.Interval
		sizes, steps := map[int]int64{}, append([]int64{0}, s.clock().roundDurations()...)
		durations := make([]int64, len(steps))
		err = sel.Shapes(ctx, sel.filter, func(frames temporal.Interval, size int, n int64) {
			times := temporal.Interval{From: frames.From, To: frames.To + sel.Delta}
			if stats.Plexes == 0 {
				extent = times
			}
			stats.Plexes, extent = stats.Plexes+n, extent.Hull(times)
			sizes[size] += n
			above, _ := slices.BinarySearch(steps, times.Len())
			durations[above-1] += n
		})
		if err != nil || stats.Plexes == 0 {
			return stats, err
		}
		stats.BySize, stats.ByDuration = sizeBins(sizes), durationBins(steps, durations)
		stats.ByStart, stats.Active, err = sel.overTime(ctx, s.clock().timeBins(extent, bins))
		return stats, err
	})
}

func checkBins(bins int) (int, error) {
	if bins < 0 || bins > maxBins {
		return 0, invalid("the number of bins must be from 1 to %d", maxBins)
	}
	return cmp.Or(bins, defaultBins), nil
}

func sizeBins(counts map[int]int64) (bins []Bin) {
	sizes := slices.Sorted(maps.Keys(counts))
	for size := sizes[0]; size <= sizes[len(sizes)-1]; size++ {
		bins = append(bins, Bin{int64(size), int64(size), counts[size]})
	}
	return bins
}

// durationBins returns the bins between steps, without the empty ones at either end.
func durationBins(steps, counts []int64) (bins []Bin) {
	used := 0
	for i, next := range append(steps[1:], temporal.Never) {
		if counts[i] > 0 || len(bins) > 0 {
			bins = append(bins, Bin{steps[i], next - 1, counts[i]})
		}
		if counts[i] > 0 {
			used = len(bins)
		}
	}
	return bins[:used]
}

func (sel *selection) overTime(ctx context.Context, started timeBins) (byStart, active []Bin, err error) {
	ended := make([]int64, len(started))
	err = sel.Shapes(ctx, sel.filter, func(frames temporal.Interval, _ int, n int64) {
		started[started.at(frames.From)].Count += n
		ended[started.at(frames.To+sel.Delta)] += n
	})
	open := int64(0)
	for i, bin := range started {
		bin.Count += open
		active, open = append(active, bin), bin.Count-ended[i]
	}
	return started, active, err
}

// Activity counts the contacts over time, in at most the given number of bins of one
// round width; 0 means 24. It takes the contacts from one time to another, where not nil.
func (d *DB) Activity(ctx context.Context, from, to *int64, bins int) ([]Bin, error) {
	return read(ctx, d, func(s *state) ([]Bin, error) {
		labels, err := s.labels()
		if err == nil {
			bins, err = checkBins(bins)
		}
		within := s.window(from, to)
		if err != nil || within.Empty() {
			return nil, err
		}
		counts := s.clock().timeBins(within, bins)
		return counts, index.Activity(ctx, s.reader, s.Index, labels.Numbers(), within, func(ticks temporal.Interval, pairs int64) {
			for i := counts.at(ticks.From); i <= counts.at(ticks.To); i++ {
				length := ticks.Within(temporal.Interval{From: counts[i].From, To: counts[i].To}).Len()
				counts[i].Count = temporal.SaturatedSum(counts[i].Count, min(length, temporal.Never/max(pairs, 1))*pairs)
			}
		})
	})
}

// window returns the part of the lifetime from one time to another, where not nil.
func (s *state) window(from, to *int64) temporal.Interval {
	all := s.Index.Lifetime()
	return all.Within(temporal.Interval{From: *cmp.Or(from, &all.From), To: *cmp.Or(to, &all.To)})
}

// timeBins are consecutive and of one width.
type timeBins []Bin

func (b timeBins) at(t int64) int { return int(uint64(t-b[0].From) / uint64(b[0].To-b[0].From+1)) }

// timeBins covers extent with at most n empty bins, which begin at multiples of their width if that allows it.
func (c Clock) timeBins(extent temporal.Interval, n int) (bins timeBins) {
	for _, width := range c.roundDurations() {
		from := extent.From - (extent.From%width+width)%width
		if count := uint64(extent.To-from)/uint64(width) + 1; count <= uint64(n) {
			for range count {
				bins, from = append(bins, Bin{From: from, To: from + width - 1}), from+width
			}
			return bins
		}
	}
	return timeBins{{From: extent.From, To: extent.To}}
}

// roundDurations returns, in ticks and in order, the durations that people would choose.
func (c Clock) roundDurations() []int64 {
	const day = 24 * time.Hour
	var lengths []time.Duration
	for unit := time.Nanosecond; unit <= time.Second; unit *= 10 {
		lengths = append(lengths, unit, 2*unit, 5*unit)
	}
	lengths = append(lengths, 10*time.Second, 20*time.Second, time.Minute, 2*time.Minute, 5*time.Minute, 10*time.Minute, 20*time.Minute,
		30*time.Minute, time.Hour, 2*time.Hour, 3*time.Hour, 6*time.Hour, 12*time.Hour, day, 2*day, 7*day, 14*day, 30*day, 90*day, 180*day, 365*day)
	ticks := []int64{1}
	for _, length := range lengths {
		if length > c.Tick && length%c.Tick == 0 {
			ticks = append(ticks, int64(length/c.Tick))
		}
	}
	for last := ticks[len(ticks)-1]; last <= MaxTime/10; last *= 10 {
		ticks = append(ticks, 2*last, 5*last, 10*last)
	}
	return ticks
}
