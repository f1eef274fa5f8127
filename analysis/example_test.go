package analysis_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tplexdb/tplex/analysis"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input"
)

// Contact files need no database of their own, and no stored result set.
func Example() {
	if err := printCompanions(context.Background(), "../testdata/office.csv", "Amara"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Björn 20280
	// Dara 20280
}

func printCompanions(ctx context.Context, path, person string) error {
	d, err := db.OpenTemporary(db.Options{})
	if err != nil {
		return err
	}
	defer d.Close()
	source, _ := input.Files(ctx, []string{path}, input.Options{Database: d})
	if _, err := d.Ingest(ctx, source, db.IngestOptions{}); err != nil {
		return err
	}
	sel, err := d.Select(ctx, db.Params{Delta: 600, K: 2}, db.Filter{Vertices: []string{person}, Limit: 2})
	if err != nil {
		return err
	}
	defer sel.Close()
	for c, err := range analysis.Companions(ctx, sel, analysis.CompanionsOptions{}) {
		if err != nil {
			return err
		}
		fmt.Println(c.Vertex, c.Time)
	}
	return nil
}
