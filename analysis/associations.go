package analysis

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// AssociationsOptions say what the sampling period is.
type AssociationsOptions struct{ By db.Period }

// Associations counts the periods in which two were together or apart, as [db.Selection.Associations] describes.
func Associations(ctx context.Context, sel *db.Selection, o AssociationsOptions) iter.Seq2[db.Association, error] {
	return sel.Associations(ctx, o.By)
}

func associationsEntry() catalogue.Entry {
	var o AssociationsOptions
	return catalogue.Entry{
		Name:    "associations",
		Summary: "Count the periods in which each pair was together, and its simple ratio index",
		Help: `Two are together in a period if they have a contact in it, or with --delta if they are in one plex.
They are apart if both were seen but not together; only_u and only_v count the periods in which one was seen.
sri is together divided by the sum of the four. Only sightings and positions tell who was seen alone.`,
		Example: "tplex associations reads.csv --columns u=tag,place=feeder --stay 1m --by day\n" +
			"tplex associations herd.tplex --by 20m --show sex",
		Input:      catalogue.ContactsAndPlexes,
		Positional: []string{"by"},
		Noun:       "pairs",
		Options: []catalogue.Option{
			{Name: "by", Value: catalogue.Period{To: &o.By}, Required: true, Help: "the sampling `PERIOD`: day, week or month in --timezone, or a duration"},
		},
		Table: func() column.Table {
			return column.TableOf(Associations, o,
				column.Text("u", func(a db.Association) string { return a.U }).OfLabels("u_"),
				column.Text("v", func(a db.Association) string { return a.V }).OfLabels("v_"),
				column.Integer("together", func(a db.Association) int64 { return a.Together }),
				column.Integer("apart", func(a db.Association) int64 { return a.Apart }),
				column.Integer("only_u", func(a db.Association) int64 { return a.OnlyU }),
				column.Integer("only_v", func(a db.Association) int64 { return a.OnlyV }),
				column.Fraction("sri", db.Association.SimpleRatio),
			)
		},
	}
}
