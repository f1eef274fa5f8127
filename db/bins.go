package db

import (
	"cmp"
	"sort"
	"time"

	"github.com/tplexdb/tplex/internal/temporal"
)

const (
	defaultBins = 24
	maxBins     = 1 << 16
)

func checkBins(bins int) (int, error) {
	if bins < 0 || bins > maxBins {
		return 0, invalid("the number of bins must be from 1 to %d", maxBins)
	}
	return cmp.Or(bins, defaultBins), nil
}

// timeBins are the bins of a histogram over time, in order and without gaps.
type timeBins []Bin

// at returns the position of the bin that holds a tick.
func (b timeBins) at(tick int64) int {
	// If the bins are of one width, a division finds it.
	i := int(min(uint64(tick-b[0].From)/uint64(b[0].To-b[0].From+1), uint64(len(b)-1)))
	if b[i].From <= tick && tick <= b[i].To {
		return i
	}
	return sort.Search(len(b), func(i int) bool { return b[i].To >= tick })
}

// addEach adds n to a bin for each of the ticks that lie in it.
func (b timeBins) addEach(ticks temporal.Interval, n int64) {
	last := b.at(ticks.To)
	for i := b.at(ticks.From); i <= last; i++ {
		part := ticks.Within(temporal.Interval{From: b[i].From, To: b[i].To})
		b[i].Count = temporal.SaturatedSum(b[i].Count, temporal.SaturatedProduct(part.Len(), n))
	}
}

// roundBins covers extent with at most n empty bins, which begin at multiples of their width if that allows it.
func (c Clock) roundBins(extent temporal.Interval, n int) (bins timeBins) {
	for _, width := range c.roundDurations() {
		from := extent.From - (extent.From%width+width)%width
		if count := uint64(extent.To-from)/uint64(width) + 1; count <= uint64(n) {
			for range count {
				bins = append(bins, Bin{From: from, To: from + width - 1})
				from += width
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
