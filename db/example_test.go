package db_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/tplexdb/tplex/db"
)

// meetings are contacts in which Ana, Bo and Cy keep meeting between the times 10 and 30.
var meetings = []db.Contact{
	{Time: 0, U: "Ana", V: "Dee"},
	{Time: 10, Duration: 20, U: "Ana", V: "Bo"},
	{Time: 10, Duration: 20, U: "Bo", V: "Cy"},
	{Time: 20, U: "Ana", V: "Cy"},
	{Time: 40, U: "Cy", V: "Dee"},
}

// openExample returns a new database of the meetings, and a function that removes it.
func openExample() (*db.DB, func()) {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	d, err := db.Open(filepath.Join(dir, "meetings.tplex"), db.Options{Create: true})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := d.Ingest(context.Background(), db.Contacts(meetings...), db.IngestOptions{}); err != nil {
		log.Fatal(err)
	}
	return d, func() {
		_ = d.Close()
		_ = os.RemoveAll(dir)
	}
}

func Example() {
	ctx := context.Background()
	d, remove := openExample() // db.Open and d.Ingest
	defer remove()

	if _, err := d.Enumerate(ctx, db.Params{Delta: 5, K: 1}); err != nil {
		fmt.Println(err)
	}
	for plex, err := range d.Query(ctx, db.Selector{}, db.Filter{Vertices: []string{"Ana"}}) {
		fmt.Println(plex.Start, plex.End, plex.Members, err)
	}
	// Output: 15 25 [Ana Bo Cy] <nil>
}

func ExampleDB_Search() {
	d, remove := openExample()
	defer remove()

	// With k = 2, Ana and Cy may miss each other, so the group lasts longer.
	for plex, err := range d.Search(context.Background(), db.Params{Delta: 5, K: 2, MinSize: 3}, db.Filter{Sort: db.ByDuration, Limit: 1}) {
		fmt.Println(plex.Start, plex.End, plex.Members, err)
	}
	// Output: 5 35 [Ana Bo Cy] <nil>
}

func ExampleDB_Ingest() {
	ctx := context.Background()
	d, remove := openExample()
	defer remove()
	if _, err := d.Enumerate(ctx, db.Params{Delta: 5, K: 1}); err != nil {
		fmt.Println(err)
	}

	// A late contact makes the stored clique last longer.
	report, err := d.Ingest(ctx, db.Contacts(db.Contact{Time: 24, U: "Cy", V: "Ana"}), db.IngestOptions{})
	fmt.Println(report.Added, "contact added:", err)
	for _, set := range report.Refreshed {
		fmt.Println(set.Added, "plex added and", set.Removed, "removed")
	}
	// Output:
	// 1 contact added: <nil>
	// 1 plex added and 1 removed
}

func ExampleFilter_distinct() {
	ctx := context.Background()
	d, remove := openExample()
	defer remove()

	// The trio is maximal, and so are two of its pairs, which outlast it. All three are of one meeting.
	cliques := db.Params{Delta: 5, K: 1, MinSize: 2}
	fmt.Println(d.SearchCount(ctx, cliques, db.Filter{Without: []string{"Dee"}}))
	for plex, err := range d.Search(ctx, cliques, db.Filter{Without: []string{"Dee"}, Distinct: true}) {
		fmt.Println(plex.Start, plex.End, plex.Members, err)
	}
	// Output:
	// 3 <nil>
	// 5 35 [Ana Bo] <nil>
}

func ExampleDB_Snapshot() {
	ctx := context.Background()
	d, remove := openExample()
	defer remove()
	snapshot, err := d.Snapshot()
	if err != nil {
		fmt.Println(err)
		return
	}
	defer snapshot.Close()

	// Whatever is changed meanwhile, the reads of the snapshot agree with each other.
	if _, err := d.Delete(ctx, db.Deletion{Vertices: []string{"Bo"}}); err != nil {
		fmt.Println(err)
	}
	cliques := db.Params{Delta: 5, K: 1}
	fmt.Println(snapshot.SearchCount(ctx, cliques, db.Filter{}))
	for plex, err := range snapshot.Search(ctx, cliques, db.Filter{}) {
		fmt.Println(plex.Members, err)
	}
	fmt.Println(d.SearchCount(ctx, cliques, db.Filter{}))
	// Output:
	// 1 <nil>
	// [Ana Bo Cy] <nil>
	// 0 <nil>
}

func ExampleClock_ParseDuration() {
	d, remove := openExample()
	defer remove()
	info, err := d.Info(context.Background())
	if err != nil {
		fmt.Println(err)
	}
	fmt.Println(info.Clock.ParseDuration("10m"))
	// Output: 600 <nil>
}
