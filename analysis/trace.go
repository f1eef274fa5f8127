package analysis

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// TraceOptions say where chains of contacts start, and which of them count.
type TraceOptions = db.TraceOptions

// Trace lists who can have been reached from someone, as [db.Selection.Trace] describes.
func Trace(ctx context.Context, sel *db.Selection, o TraceOptions) iter.Seq2[db.Arrival, error] {
	return sel.Trace(ctx, o)
}

func traceEntry() catalogue.Entry {
	var o TraceOptions
	return catalogue.Entry{
		Name:    "trace",
		Summary: "List who can have been reached from someone, through others in turn",
		Help: `--vertex passes it on from --from; someone who is reached does so in their later contacts. The time is the
earliest arrival, the generation the fewest contacts of a chain that arrives then, and the source the one before
on that chain. With --delta, a contact counts only while some plex holds both its ends.`,
		Example:    "tplex trace contacts.csv --vertex Amara --generations 2 --latency 1d\ntplex trace study.tplex --vertex Amara --to 2025-03-12 --backward",
		Input:      catalogue.ContactsAndPlexes,
		Positional: []string{"vertex"},
		Noun:       "people",
		Options: []catalogue.Option{
			{Name: "vertex", Value: catalogue.Text{To: &o.Vertex}, Required: true, Help: "start from the person `V`"},
			{Name: "generations", Value: catalogue.Integer{To: &o.Generations, Least: 1}, Help: "only chains of at most `N` contacts"},
			{Name: "latency", Value: catalogue.Duration{To: &o.Latency}, Help: "someone passes it on only more than `D` after being reached (default 0)"},
			{Name: "backward", Value: catalogue.Switch{To: &o.Backward}, Help: "mirror time: who can have reached --vertex by --to, and when at the latest"},
		},
		Table: func() column.Table {
			return column.TableOf(Trace, o,
				column.Text("vertex", func(a db.Arrival) string { return a.Vertex }).OfLabels(""),
				column.Time("time", func(a db.Arrival) int64 { return a.Time }),
				column.Integer("generation", func(a db.Arrival) int64 { return int64(a.Generation) }),
				column.Text("source", func(a db.Arrival) string { return a.Source }).OfLabels("source_"),
			)
		},
	}
}
