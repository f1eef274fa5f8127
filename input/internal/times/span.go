package times

import (
	"cmp"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/table"
)

// A Span is the ticks of one row, from First to Last.
type Span struct {
	First, Last int64
	// Open says that Last itself is left out. The tick before it is known only when
	// the timeline's tick can get no finer.
	Open bool
	// Unended says that the row lacks the end that others have, and so holds only its start.
	Unended bool
}

// Empty reports whether the span holds no tick.
func (s Span) Empty() bool { return s.Last < s.First || s.Open && s.Last == s.First }

// span converts two numbers of units to ticks, after making the tick as fine as they need.
func (t *Timeline) span(start, end decimal, unit time.Duration, exclusive bool) (Span, *table.Fault) {
	first, exactStart, fault := t.toTicks(start, unit)
	if fault != nil {
		return Span{}, fault
	}
	last, exactEnd := first, exactStart
	if end != start {
		tick := t.clock.Tick
		last, exactEnd, fault = t.toTicks(end, unit)
		if fault != nil {
			return Span{}, fault
		}
		if t.clock.Tick != tick { // the end needed a finer tick
			return t.span(start, end, unit, exclusive)
		}
	}
	if !exactStart || !exactEnd {
		t.rounded++
		t.roundedTo = max(t.bin, t.clock.Tick)
	}
	switch {
	case !exclusive || !exactEnd && end != start && !t.options.RoundNearest: // an end that was rounded down lies after its tick
		return Span{First: first, Last: last}, nil
	case t.bin != 0:
		return Span{First: first, Last: last - int64(t.bin/t.clock.Tick)}, nil
	}
	return Span{First: first, Last: last, Open: true}, nil
}

// toTicks converts a number of units to ticks, rounding to a bin if there are bins.
func (t *Timeline) toTicks(number decimal, unit time.Duration) (ticks int64, exact bool, _ *table.Fault) {
	tick, fault := t.tickFor(number, unit)
	if fault != nil {
		return 0, false, fault
	}
	if fault := t.refine(tick); fault != nil {
		return 0, false, fault
	}
	bin := cmp.Or(t.bin, tick)
	bins, exact, ok := number.ticks(unit, bin)
	if ok && !exact && t.options.RoundNearest {
		var halves int64
		halves, _, ok = number.ticks(2*unit, bin)
		bins += halves & 1
	}
	factor := int64(bin / tick)
	if !ok || max(bins, -bins) > db.MaxTime/factor {
		return 0, false, outOfRange(tick)
	}
	return bins * factor, exact, nil
}

func outOfRange(tick time.Duration) *table.Fault {
	return table.Faultf("time out of range", "the limit is %d ticks of %v on either side of zero", int64(db.MaxTime), tick)
}

// tickFor returns the tick that a number needs: the clock's own, or one that is finer by a power of ten.
func (t *Timeline) tickFor(number decimal, unit time.Duration) (time.Duration, *table.Fault) {
	if t.bin != 0 {
		return t.clock.Tick, nil
	}
	for tick := t.clock.Tick; ; tick /= 10 {
		_, exact, ok := number.ticks(unit, tick)
		switch {
		case !ok && tick == t.clock.Tick && tick >= unit:
			return 0, outOfRange(tick)
		case !ok:
			return 0, table.Faultf("time out of range", "it is too large for a tick of %v: choose a coarser one with --resolution", tick)
		case exact || tick%10 != 0: // nothing is finer than a nanosecond
			return tick, nil
		case t.fixed:
			return 0, table.Faultf("time between ticks", "the database's tick is %v: round down with --resolution %[1]v, or use a new database", tick)
		}
	}
}

// refine changes to a tick that may be finer.
func (t *Timeline) refine(tick time.Duration) *table.Fault {
	if tick == t.clock.Tick {
		return nil
	}
	if t.first <= t.last {
		factor := int64(t.clock.Tick / tick)
		if max(-t.first, t.last) > db.MaxTime/factor {
			return table.Faultf("time out of range", "it needs a tick of %v, for which earlier times are too large: choose one with --resolution", tick)
		}
		t.first, t.last = t.first*factor, t.last*factor
		t.latest.Last *= factor
	}
	t.clock.Tick = tick
	return nil
}
