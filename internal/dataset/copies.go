package dataset

import (
	"fmt"
	"iter"
	"slices"
	"testing"
)

// Copies streams copies of a data set one after another in time, each with vertices of its own.
func Copies(tb testing.TB, name string, copies int) iter.Seq[Contact] {
	tb.Helper()
	const gap = 1_000_000 // ticks between two copies
	contacts := slices.Collect(Contacts(tb, name))
	first, last := contacts[0].Time, contacts[0].Time
	for _, c := range contacts {
		first, last = min(first, c.Time), max(last, c.Time)
	}
	return func(yield func(Contact) bool) {
		for i := range copies {
			shift, tag := int64(i)*(last-first+gap), fmt.Sprint(".", i)
			for _, c := range contacts {
				if !yield(Contact{c.Time + shift, c.U + tag, c.V + tag}) {
					return
				}
			}
		}
	}
}
