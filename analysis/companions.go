package analysis

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// CompanionsOptions has no fields yet. Whose companions are meant is said by [db.Filter.Vertices].
type CompanionsOptions struct{}

// Companions ranks who shares the selected plexes, as [db.Selection.Companions] describes.
func Companions(ctx context.Context, sel *db.Selection, _ CompanionsOptions) iter.Seq2[db.Companion, error] {
	return sel.Companions(ctx)
}

func companionsEntry() catalogue.Entry {
	return catalogue.Entry{
		Name:    "companions",
		Summary: "Rank who shares groups with someone",
		Help: `The time is from start to end of the plexes that they share with --vertex; where these overlap it counts once.
It is no time of contact: a plex reaches up to Δ beyond its contacts, counts whole if it reaches beyond --from or --to,
and has at least --min-size members. For who met someone, and for how long, use exposure.
Without --vertex, everyone is ranked by their time in plexes.`,
		Example:    "tplex companions study.tplex --vertex Amara --show team\ntplex companions contacts.csv --delta 10m --vertex Amara",
		Input:      catalogue.StoredPlexes,
		Positional: []string{"vertex"},
		Noun:       "companions",
		Table: func() column.Table {
			return column.TableOf(Companions, CompanionsOptions{},
				column.Text("vertex", func(c db.Companion) string { return c.Vertex }).OfLabels(""),
				column.Duration("time", func(c db.Companion) int64 { return c.Time }),
				column.Integer("plexes", func(c db.Companion) int64 { return c.Plexes }),
			)
		},
	}
}
