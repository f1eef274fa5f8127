package analysis

import (
	"context"
	"iter"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/catalogue"
	"github.com/tplexdb/tplex/internal/catalogue/column"
)

// ExposureOptions say whose contacts to sum up, and how.
type ExposureOptions = db.ExposureOptions

// Exposure lists who was with someone and for how long, as [db.Selection.Exposure] describes.
func Exposure(ctx context.Context, sel *db.Selection, o ExposureOptions) iter.Seq2[db.Exposure, error] {
	return sel.Exposure(ctx, o)
}

func exposureEntry() catalogue.Entry {
	var (
		o        ExposureOptions
		hasDelta bool
	)
	met := func(e db.Exposure) bool { return e.Contacts > 0 }
	return catalogue.Entry{
		Name:    "exposure",
		Summary: "List who was with someone, and for how long",
		Help: `Everyone who has a contact with --vertex in the window gets a row, most contact_time first. Each contact lasts
--scan, and overlaps count once. With --delta, so does everyone who shares a plex with --vertex there, and
group_time is how much of the window lies in plexes with both. It is exact, however crowded the data.`,
		Example:    "tplex exposure contacts.csv --vertex Amara --scan 20s --min-contact-time 15m\ntplex exposure study.tplex --vertex Amara --on 2025-03-13 --delta 10m",
		Input:      catalogue.ContactsAndPlexes,
		Positional: []string{"vertex"},
		Noun:       "people",
		Options: []catalogue.Option{
			{Name: "vertex", Value: catalogue.Text{To: &o.Vertex}, Required: true, Help: "sum up the contacts of the person `V`"},
			{Name: "scan", Value: catalogue.Duration{To: &o.Scan, Positive: true}, Help: "each contact lasts `D`, such as the time between two readings (default: one tick)"},
			{Name: "min-contact-time", Value: catalogue.Duration{To: &o.MinContactTime}, Help: "only those with a contact time of `D` or more"},
			{Name: "delta", Value: catalogue.Given{To: &hasDelta}},
		},
		Table: func() column.Table {
			columns := []column.Column[db.Exposure]{
				column.Text("vertex", func(e db.Exposure) string { return e.Vertex }).OfLabels(""),
				column.Integer("contacts", func(e db.Exposure) int64 { return e.Contacts }),
				column.Duration("contact_time", func(e db.Exposure) int64 { return e.ContactTime }),
				column.Time("first_contact", func(e db.Exposure) int64 { return e.FirstContact }).When(met),
				column.Time("last_contact", func(e db.Exposure) int64 { return e.LastContact }).When(met),
			}
			if hasDelta {
				columns = append(columns, column.Duration("group_time", func(e db.Exposure) int64 { return e.GroupTime }))
			}
			return column.TableOf(Exposure, o, columns...)
		},
	}
}
