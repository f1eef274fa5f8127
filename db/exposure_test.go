package db_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/db"
)

// exposureByDefinition goes through every tick. The contacts are single ticks in order.
func exposureByDefinition(contacts []db.Contact, plexes []db.Plex, f db.Filter, o db.ExposureOptions, other string) db.Exposure {
	e := db.Exposure{Vertex: other}
	inContact, inGroup := map[int64]bool{}, map[int64]bool{}
	for _, c := range contacts {
		if c.U != min(o.Vertex, other) || c.V != max(o.Vertex, other) || !windowHolds(f, c.Time) {
			continue
		}
		if e.Contacts++; e.Contacts == 1 {
			e.FirstContact = c.Time
		}
		e.LastContact = c.Time
		for later := range max(o.Scan, 1) {
			inContact[c.Time+later] = true
		}
	}
	for _, p := range plexes {
		for tick := p.Start; tick <= p.End; tick++ {
			if windowHolds(f, tick) && shareAPlex([]db.Plex{p}, tick, o.Vertex, other) {
				inGroup[tick] = true
			}
		}
	}
	e.ContactTime, e.GroupTime = int64(len(inContact)), int64(len(inGroup))
	return e
}

func TestExposureFollowsItsDefinition(t *testing.T) {
	eachSeed(t, 200, func(t *testing.T, r *rand.Rand) {
		contacts := randomContacts(r)
		d, f := createTiny(t, r, contacts...), randomWindow(r, contacts)
		var origin db.Origin
		var plexes []db.Plex
		if p := randomParams(r); r.IntN(3) > 0 {
			p.MinDuration = 0
			origin, plexes = p, bruteForce(contacts, p)
		}
		o := db.ExposureOptions{Vertex: contacts[0].U, Scan: r.Int64N(5), MinContactTime: r.Int64N(2) * r.Int64N(8)}
		var want []db.Exposure
		for _, other := range must(collect(d.Labels(ctx))) {
			e := exposureByDefinition(eachTick(contacts), plexes, f, o, other)
			if other != o.Vertex && e.Contacts+e.GroupTime > 0 && e.ContactTime >= o.MinContactTime {
				want = append(want, e)
			}
		}
		slices.SortStableFunc(want, func(a, b db.Exposure) int {
			return cmp.Or(cmp.Compare(b.ContactTime, a.ContactTime), cmp.Compare(b.GroupTime, a.GroupTime))
		})
		equal(t, fmt.Sprint(o, origin), must(collect(selected(t, d, origin, f).Exposure(ctx, o))), want)
	})
}

func TestExposureSaysWhyItHasNoAnswer(t *testing.T) {
	d, warnings := withWarnings(t, figure1...)
	exposure := func(origin db.Origin, f db.Filter, o db.ExposureOptions) error {
		_, err := collect(selected(t, d, origin, f).Exposure(ctx, o))
		return err
	}
	wantError(t, "a stranger", exposure(nil, db.Filter{}, db.ExposureOptions{Vertex: "z"}), db.ErrUnknownVertex)
	wantError(t, "a negative scan", exposure(nil, db.Filter{}, db.ExposureOptions{Vertex: "a", Scan: -1}), db.ErrInvalid)
	wantError(t, "a minimum duration", exposure(db.Params{K: 1, MinDuration: 1}, db.Filter{}, db.ExposureOptions{Vertex: "a"}), db.ErrInvalid)
	check(t, exposure(db.Params{K: 1}, db.Filter{From: new(int64(7))}, db.ExposureOptions{Vertex: "a"}))
	check(t, exposure(nil, db.Filter{To: new(int64(1))}, db.ExposureOptions{Vertex: "a"}))
	equal(t, "warnings", warnings.String(), "the window has no contacts: they go from 1 to 6\n\"a\" has no contact in the window\n")
}
