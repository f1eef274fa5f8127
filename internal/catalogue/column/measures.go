package column

import "github.com/tplexdb/tplex/db"

// Measures are the columns that the parameter "measure" adds to a list of plexes.
func Measures() []Column[db.Measures] {
	met := func(m db.Measures) bool { return m.Inside > 0 }
	observed := []Column[db.Measures]{
		Time("first_contact", func(m db.Measures) int64 { return m.FirstContact }).When(met),
		Time("last_contact", func(m db.Measures) int64 { return m.LastContact }).When(met),
	}
	return append(observed, Isolation(func(m db.Measures) db.Measures { return m })...)
}

// Isolation returns the rest of the Measures, for rows that have their first and last contact already.
func Isolation[R any](of func(R) db.Measures) []Column[R] {
	return []Column[R]{
		Integer("inside", func(r R) int64 { return of(r).Inside }),
		Integer("outside", func(r R) int64 { return of(r).Outside }),
		Fraction("isolation", func(r R) float64 { return of(r).Isolation() }),
	}
}
