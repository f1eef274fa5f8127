package input

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/dataset"
)

// copiesAsText returns copies of a data set one after another in time, each with vertices of its own.
func copiesAsText(b *testing.B, name string, copies int) (text []byte) {
	contacts := slices.Collect(dataset.Contacts(b, name))
	first, last := contacts[0].Time, contacts[0].Time
	for _, c := range contacts {
		first, last = min(first, c.Time), max(last, c.Time)
	}
	text = make([]byte, 0, 32*copies*len(contacts))
	for n := range copies {
		shift := int64(n) * (last - first + 1_000_000)
		for _, c := range contacts {
			text = fmt.Appendf(text, "%d %s.%d %s.%[3]d\n", c.Time+shift, c.U, n, c.V)
		}
	}
	return text
}

// BenchmarkIngestText takes about ten million contacts from text to a database. Compare cores with -cpu 1,2.
func BenchmarkIngestText(b *testing.B) {
	for name, copies := range map[string]int{"primaryschool": 80, "mathoverflow": 25, "facebook-like": 150} {
		b.Run(name, func(b *testing.B) {
			text := copiesAsText(b, name, copies)
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				d := must(db.Open(filepath.Join(b.TempDir(), "db"), db.Options{Create: true}))
				source, _ := Stream(b.Context(), bytes.NewReader(text), Options{Columns: "time,u,v"})
				must(d.Ingest(b.Context(), source, db.IngestOptions{}))
				if err := d.Close(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
