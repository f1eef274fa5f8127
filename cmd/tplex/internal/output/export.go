package output

import (
	"iter"
	"time"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input"
	"github.com/tplexdb/tplex/internal/calendar"
)

// An Export is contacts of a database that are to be written so that an ingest reads them back the same.
// Its sequences are iterated more than once.
type Export struct {
	Format   Format
	Clock    Clock
	Info     db.Info
	Labels   iter.Seq2[string, error]
	Contacts iter.Seq2[db.Contact, error]
}

// Layout returns what the contacts need to come back the same, and no more: a comment or a further column is a burden to other programs.
func (e Export) Layout() (l ContactLayout, err error) {
	l.WithEnd = e.Info.Durations
	l.Decimals = !e.Clock.FitsDouble(e.Info.First, e.Info.Last)
	switch e.Format {
	case CSV:
		l.Guarded, err = anyOf(e.Labels, needsGuard)
	case Table:
		l.Escaped, err = anyOf(e.Labels, func(label string) bool { return Plain(label) != label })
	}
	if err != nil {
		return l, err
	}
	l.StateClock, err = e.needsClock()
	if err != nil || l.StateClock {
		return l, err
	}
	// The statement also tells an ingest that the file is an export, in which no label is a list.
	l.StateClock, err = input.CouldBeSplit(e.Labels)
	return l, err
}

// needsClock reports whether the file must state its unit and its tick.
func (e Export) needsClock() (bool, error) {
	switch e.Format {
	case Parquet:
		return true, nil
	case TSV, Table:
		return !e.unitShows() || e.Clock.Unit != time.Second || e.Clock.Tick != time.Second, nil
	}
	tickShows, err := e.tickShows()
	return !tickShows || !e.unitShows(), err
}

// unitShows reports whether a reader of the times, told nothing, takes them to be in their true unit.
func (e Export) unitShows() bool {
	const plainlySeconds = 1e10 // no number below it is taken for Unix time in a finer unit, or for a date with its time
	if e.Clock.Dates {
		return e.Clock.Unit == time.Second
	}
	unitsPerTick := float64(e.Clock.Tick) / float64(e.Clock.Unit)
	first, last := float64(e.Info.First)*unitsPerTick, float64(e.Info.Last)*unitsPerTick
	if e.Clock.Unit == time.Second {
		return max(last, -first) < plainlySeconds
	}
	return calendar.UnixUnit(first) == e.Clock.Unit && calendar.UnixUnit(last) == e.Clock.Unit
}

// tickShows reports whether a reader of contacts finds their tick. It takes the unit, divided by the power of ten that they need.
func (e Export) tickShows() (bool, error) {
	if e.Clock.Tick == e.Clock.Unit {
		return true, nil
	}
	for tick := e.Clock.Unit; tick != e.Clock.Tick; tick /= 10 {
		if tick%10 != 0 {
			return false, nil
		}
	}
	return anyOf(e.Contacts, func(c db.Contact) bool { return c.Time%10 != 0 })
}

// anyOf reports whether some item passes a test.
func anyOf[T any](items iter.Seq2[T, error], test func(T) bool) (bool, error) {
	for item, err := range items {
		if err != nil {
			return false, err
		}
		if test(item) {
			return true, nil
		}
	}
	return false, nil
}
