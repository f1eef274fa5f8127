package db

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// A Bin is a count for the values from From to To, both included.
type Bin struct{ From, To, Count int64 }

// Stats are histograms of plexes. Each of the first three adds up to Plexes.
type Stats struct {
	Plexes     int64
	BySize     []Bin // one for each size from the smallest to the largest
	ByDuration []Bin // between round durations
	ByStart    []Bin // of one round width, or of the calendar, from the first start to the last end
	Active     []Bin // the same bins, counting the plexes that overlap them
}

// Stats summarises the selected plexes, whatever the filter's Sort and Limit.
// Time is cut into at most the given number of bins; 0 means 24.
func (sel *Selection) Stats(ctx context.Context, bins int) (Stats, error) {
	n, err := checkBins(bins)
	if err != nil {
		return Stats{}, err
	}
	return sel.stats(ctx, func(extent temporal.Interval) (timeBins, error) {
		return sel.state.clock().roundBins(extent, n), nil
	})
}

// StatsBy is [Selection.Stats] with a bin for each day, week or month of a zone's calendar; a nil zone means UTC.
// A day on which the clocks change is that much longer or shorter. The database must be [Info.OnCalendar].
func (sel *Selection) StatsBy(ctx context.Context, unit CalendarUnit, zone *time.Location) (Stats, error) {
	if err := sel.ready(ctx); err != nil {
		return Stats{}, err
	}
	if err := unit.check(sel.state.info()); err != nil {
		return Stats{}, err
	}
	return sel.stats(ctx, func(extent temporal.Interval) (timeBins, error) {
		return sel.state.clock().calendarBins(extent, unit, cmp.Or(zone, time.UTC))
	})
}

// stats makes two passes over the plexes, since the bins of time depend on their extent.
func (sel *Selection) stats(ctx context.Context, binsFor func(extent temporal.Interval) (timeBins, error)) (Stats, error) {
	results, err := sel.results(ctx, searchOptions{})
	if err != nil {
		return Stats{}, err
	}
	shapes, release := results.Shapes(ctx, sel.filter)
	defer release()
	stats, extent, err := countShapes(shapes, sel.state.clock().roundDurations())
	if err != nil {
		return Stats{}, err
	}
	if stats.Plexes == 0 {
		return Stats{}, nil
	}
	bins, err := binsFor(extent)
	if err != nil {
		return Stats{}, err
	}
	if stats.ByStart, stats.Active, err = countOverTime(shapes, bins); err != nil {
		return Stats{}, err
	}
	return stats, nil
}

// countShapes fills in the histograms of size and duration, and returns the times from the first start to the last end.
func countShapes(shapes iter.Seq2[query.Shape, error], roundDurations []int64) (stats Stats, extent temporal.Interval, err error) {
	steps := append([]int64{0}, roundDurations...)
	durations := make([]int64, len(steps))
	sizes := map[int]int64{}
	for shape, err := range shapes {
		if err != nil {
			return Stats{}, extent, err
		}
		if stats.Plexes == 0 {
			extent = shape.Ticks
		}
		extent = extent.Hull(shape.Ticks)
		stats.Plexes += shape.Plexes
		sizes[shape.Size] += shape.Plexes
		above, _ := slices.BinarySearch(steps, shape.Ticks.Len())
		durations[above-1] += shape.Plexes
	}
	if stats.Plexes > 0 {
		stats.BySize = sizeBins(sizes)
		stats.ByDuration = durationBins(steps, durations)
	}
	return stats, extent, nil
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

// countOverTime counts the plexes that start in each of the empty bins, and those that overlap it.
func countOverTime(shapes iter.Seq2[query.Shape, error], bins timeBins) (byStart, active []Bin, err error) {
	ended := make([]int64, len(bins))
	for shape, err := range shapes {
		if err != nil {
			return nil, nil, err
		}
		bins[bins.at(shape.Ticks.From)].Count += shape.Plexes
		ended[bins.at(shape.Ticks.To)] += shape.Plexes
	}
	open := int64(0)
	for i, bin := range bins {
		open += bin.Count
		active = append(active, Bin{bin.From, bin.To, open})
		open -= ended[i]
	}
	return bins, active, nil
}

// Activity counts the contacts over time, in at most the given number of bins of one
// round width; 0 means 24. It takes the contacts from one time to another, where not nil.
func (d *DB) Activity(ctx context.Context, from, to *int64, bins int) ([]Bin, error) {
	return read(ctx, d, func(s *state) ([]Bin, error) {
		n, err := checkBins(bins)
		if err != nil {
			return nil, err
		}
		labels, err := s.labels()
		if err != nil {
			return nil, err
		}
		within := s.window(from, to)
		if within.Empty() {
			return nil, nil
		}
		counts := s.clock().roundBins(within, n)
		if err := index.Activity(ctx, s.reader, s.Index, labels.Numbers(), within, counts.addEach); err != nil {
			return nil, err
		}
		return counts, nil
	})
}

// window returns the part of the lifetime from one time to another, where not nil.
func (s *state) window(from, to *int64) temporal.Interval {
	return s.Index.Lifetime().Within(windowOf(from, to))
}
