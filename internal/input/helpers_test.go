package input

import (
	"context"

	"github.com/tplexdb/tplex/db"
)

// A result is all that a Reader gave, on the clock of its last batch.
type result struct {
	Summary
	clock    db.Clock
	contacts []db.Contact
}

func readAll(ctx context.Context, o Options, paths ...string) (got result, err error) {
	r := NewReader(paths, o)
	for batch, err := range r.Batches(ctx) {
		if err != nil {
			return got, err
		}
		if factor := int64(got.clock.Tick / batch.Clock.Tick); factor > 1 {
			for i := range got.contacts {
				got.contacts[i].Time *= factor
				got.contacts[i].Duration *= factor
			}
		}
		got.clock, got.contacts = batch.Clock, append(got.contacts, batch.Contacts...)
	}
	got.Summary = r.Summary()
	return got, nil
}
