package db_test

import (
	"fmt"
	"iter"
	"testing"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/seq"
)

// benchmarkSizes asks a question of one school, and of ten schools that follow each other in time and share nobody.
// What is asked about one pupil should cost about the same in both, and anything else ten times as much.
func benchmarkSizes[T any](b *testing.B, origin db.Origin, ask func(*db.Selection) iter.Seq2[T, error]) {
	const ticks = 3000
	for _, copies := range []int64{1, 10} {
		b.Run(fmt.Sprint("x", copies), func(b *testing.B) {
			var contacts []db.Contact
			for _, c := range school(1, 200, ticks) {
				for i := range copies {
					contacts = append(contacts, db.Contact{Time: c.Time + 2*ticks*i, U: fmt.Sprint(c.U, ".", i), V: fmt.Sprint(c.V, ".", i)})
				}
			}
			sel := must(create(b, contacts...).Select(ctx, origin, db.Filter{}))
			defer sel.Close()
			rows := int64(0)
			for b.Loop() {
				rows = must(seq.Count(ask(sel)))
			}
			b.ReportMetric(float64(rows), "rows")
		})
	}
}

func BenchmarkFindings(b *testing.B) {
	p := db.Params{Delta: 20, K: 2}
	trace := func(sel *db.Selection) iter.Seq2[db.Arrival, error] {
		return sel.Trace(ctx, db.TraceOptions{Vertex: "p0.0"})
	}
	b.Run("list", func(b *testing.B) {
		benchmarkSizes(b, p, func(sel *db.Selection) iter.Seq2[db.Plex, error] { return sel.Plexes(ctx) })
	})
	b.Run("measure", func(b *testing.B) {
		benchmarkSizes(b, p, func(sel *db.Selection) iter.Seq2[db.MeasuredPlex, error] { return sel.Measured(ctx) })
	})
	b.Run("exposure", func(b *testing.B) {
		benchmarkSizes(b, p, func(sel *db.Selection) iter.Seq2[db.Exposure, error] {
			return sel.Exposure(ctx, db.ExposureOptions{Vertex: "p0.0"})
		})
	})
	b.Run("trace", func(b *testing.B) { benchmarkSizes(b, nil, trace) })
	b.Run("trace,delta", func(b *testing.B) { benchmarkSizes(b, p, trace) })
	b.Run("recurring", func(b *testing.B) {
		benchmarkSizes(b, p, func(sel *db.Selection) iter.Seq2[db.Recurrence, error] {
			return sel.Recurring(ctx, db.RecurringOptions{By: db.Period{Length: 500}, MinPeriods: 3})
		})
	})
	for _, null := range nulls {
		b.Run("chance,"+string(null), func(b *testing.B) {
			benchmarkSizes(b, p, func(sel *db.Selection) iter.Seq2[db.Statistic, error] {
				return sel.Chance(ctx, db.ChanceOptions{NullModel: db.NullModel{Null: null, By: db.Period{Length: 3000}}, Draws: 1})
			})
		})
	}
}
