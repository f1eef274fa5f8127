package analysis

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// MissingOptions has no fields yet.
type MissingOptions struct{}

// Missing ranks the pairs that share selected plexes without a contact, as [db.Selection.Missing] describes.
func Missing(ctx context.Context, sel *db.Selection, _ MissingOptions) iter.Seq2[db.MissingPair, error] {
	return sel.Missing(ctx)
}

func missingEntry() catalogue.Entry {
	return catalogue.Entry{
		Name:    "missing",
		Summary: "Rank the pairs that share groups but do not meet in them",
		Help: `A plex counts for a pair if both are members and have no contact from its start to its end.
The time is that of those plexes; where they overlap it counts once.`,
		Example:    "tplex missing study.tplex --limit 10\ntplex missing contacts.csv --delta 10m",
		Input:      catalogue.StoredPlexes,
		Positional: []string{"delta", "k"},
		Noun:       "pairs",
		Table: func() column.Table {
			return column.TableOf(Missing, MissingOptions{},
				column.Text("u", func(p db.MissingPair) string { return p.U }).OfLabels("u_"),
				column.Text("v", func(p db.MissingPair) string { return p.V }).OfLabels("v_"),
				column.Duration("time", func(p db.MissingPair) int64 { return p.Time }),
				column.Integer("plexes", func(p db.MissingPair) int64 { return p.Plexes }),
			)
		},
	}
}
