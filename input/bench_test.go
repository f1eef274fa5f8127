package input

import (
	"bytes"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/dataset"
)

func copiesAsText(b *testing.B, name string, copies int) (text []byte) {
	for c := range dataset.Copies(b, name, copies) {
		text = fmt.Appendf(text, "%d %s %s\n", c.Time, c.U, c.V)
	}
	return text
}

// BenchmarkIngestText takes about ten million contacts from text to a database. Compare workers with -cpu 1,2.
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
