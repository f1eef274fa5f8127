package db_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/tplexdb/tplex/db"
)

// BenchmarkIngestPositions ingests ten million fixes of 10,000 animals that walk at random, each of which meets about one other at a time.
func BenchmarkIngestPositions(b *testing.B) {
	const animals, ticks, side = 10_000, 1000, 9000
	herd := func(yield func(db.Batch, error) bool) {
		r := rand.New(rand.NewPCG(1, 1))
		fixes := make([]db.Sighting, animals)
		for i := range fixes {
			fixes[i] = db.Sighting{Vertex: fmt.Sprint("a", i), X: side * r.Float64(), Y: side * r.Float64()}
		}
		for range ticks {
			for i := range fixes {
				fixes[i].Time++
				fixes[i].X += 20 * r.NormFloat64()
				fixes[i].Y += 20 * r.NormFloat64()
			}
			if !yield(db.Batch{Sightings: fixes, Pairing: db.Pairing{Distance: 50}}, nil) {
				return
			}
		}
	}
	for b.Loop() {
		d := must(db.Open(newPath(b), db.Options{Create: true, Memory: 256 << 20}))
		b.ReportMetric(float64(must(d.Ingest(ctx, herd, db.IngestOptions{})).Added), "contacts")
		check(b, d.Close())
	}
}
