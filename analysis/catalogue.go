// Package analysis answers questions about a [db.Selection]. Each is a function from a selection and
// options to rows, and gives the same rows whether the plexes are stored or searched.
//
// Times and durations are in ticks. An iterator yields at most one error, as its last item.
// Structs may gain fields, so name the fields in literals.
package analysis

//go:generate go run ../tools/catalogue ..

import "github.com/tplexdb/tplex/internal/catalogue"

// Catalogue lists the analyses for the tplex command, with their options unset.
// Its entries have internal types, and are no API for other programs.
func Catalogue() []catalogue.Entry {
	return []catalogue.Entry{
		gatheringsEntry(),
		associationsEntry(),
		chanceEntry(),
		companionsEntry(),
		exposureEntry(),
		missingEntry(),
		recurringEntry(),
		statsEntry(),
		traceEntry(),
	}
}
