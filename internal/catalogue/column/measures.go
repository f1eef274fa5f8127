package column

import "github.com/tplexdb/tplex/db"

// Measures returns the columns that the parameter "measure" adds to a list of plexes or gatherings.
func Measures[R any](of func(R) db.Measures) []Column[R] {
	met := func(r R) bool { return of(r).Inside > 0 }
	return []Column[R]{
		Time("first_contact", func(r R) int64 { return of(r).FirstContact }).When(met),
		Time("last_contact", func(r R) int64 { return of(r).LastContact }).When(met),
		Integer("inside", func(r R) int64 { return of(r).Inside }),
		Integer("outside", func(r R) int64 { return of(r).Outside }),
		Fraction("isolation", func(r R) float64 { return of(r).Isolation() }),
	}
}
