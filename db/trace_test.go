package db_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/db"
)

// eachTick returns the contacts as single ticks, each once and with its labels in order.
func eachTick(contacts []db.Contact) []db.Contact {
	single := map[db.Contact]bool{}
	for _, c := range contacts {
		for t := c.Time; t <= c.Time+c.Duration; t++ {
			single[db.Contact{Time: t, U: min(c.U, c.V), V: max(c.U, c.V)}] = true
		}
	}
	return slices.SortedFunc(maps.Keys(single), func(a, b db.Contact) int {
		return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V))
	})
}

// randomWindow returns a filter whose ends are open, or near some contacts.
func randomWindow(r *rand.Rand, contacts []db.Contact) (f db.Filter) {
	near := func() int64 { return contacts[r.IntN(len(contacts))].Time + r.Int64N(7) - 3 }
	a, b := near(), near()
	if r.IntN(2) == 0 {
		f.From = new(min(a, b))
	}
	if r.IntN(2) == 0 {
		f.To = new(max(a, b))
	}
	return f
}

func windowHolds(f db.Filter, tick int64) bool {
	return (f.From == nil || *f.From <= tick) && (f.To == nil || tick <= *f.To)
}

func shareAPlex(plexes []db.Plex, tick int64, u, v string) bool {
	return slices.ContainsFunc(plexes, func(p db.Plex) bool {
		return p.Start <= tick && tick <= p.End && slices.Contains(p.Members, u) && slices.Contains(p.Members, v)
	})
}

// withWarnings returns a database of the contacts, and all that it has warned of so far.
func withWarnings(t *testing.T, contacts ...db.Contact) (*db.DB, *strings.Builder) {
	warnings := new(strings.Builder)
	d := openAt(t, fileWith(t, emptyDatabase()), db.Options{Warn: func(text string) { fmt.Fprintln(warnings, text) }})
	ingest(t, d, contacts...)
	return d, warnings
}

// traceByDefinition finds the last contact of every chain of one contact, then of every chain of two, and so on.
func traceByDefinition(contacts []db.Contact, o db.TraceOptions) (arrivals []db.Arrival) {
	sign := map[bool]int64{false: 1, true: -1}[o.Backward]
	const longestUseful = 8 // there are no more vertices
	ends := map[db.Arrival]bool{{Vertex: o.Vertex, Time: math.MinInt32}: true}
	for generation := 1; generation <= cmp.Or(o.Generations, longestUseful); generation++ {
		next := map[db.Arrival]bool{}
		for end := range ends {
			for _, c := range contacts {
				if sign*c.Time > end.Time+o.Latency && (c.U == end.Vertex || c.V == end.Vertex) {
					other := map[bool]string{true: c.V, false: c.U}[c.U == end.Vertex]
					next[db.Arrival{Vertex: other, Time: sign * c.Time, Generation: generation, Source: end.Vertex}] = true
				}
			}
		}
		ends = next
		arrivals = slices.AppendSeq(arrivals, maps.Keys(ends))
	}
	slices.SortFunc(arrivals, func(a, b db.Arrival) int {
		return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Generation, b.Generation), cmp.Compare(a.Vertex, b.Vertex), cmp.Compare(a.Source, b.Source))
	})
	var first []db.Arrival
	for _, a := range arrivals {
		if a.Vertex != o.Vertex && !slices.ContainsFunc(first, func(b db.Arrival) bool { return a.Vertex == b.Vertex }) {
			a.Time *= sign
			first = append(first, a)
		}
	}
	return first
}

func TestTraceFollowsItsDefinition(t *testing.T) {
	eachSeed(t, 300, func(t *testing.T, r *rand.Rand) {
		contacts := randomContacts(r)
		d, f := createTiny(t, r, contacts...), randomWindow(r, contacts)
		if r.IntN(2) == 0 { // in one slab, a chain takes several rounds
			d = create(t, contacts...)
		}
		counted := slices.DeleteFunc(eachTick(contacts), func(c db.Contact) bool { return !windowHolds(f, c.Time) })
		var origin db.Origin
		if r.IntN(2) == 0 {
			p := randomParams(r)
			p.MinDuration = 0
			plexes := bruteForce(contacts, p)
			counted = slices.DeleteFunc(counted, func(c db.Contact) bool { return !shareAPlex(plexes, c.Time, c.U, c.V) })
			origin = p
		}
		o := db.TraceOptions{Vertex: contacts[0].U, Generations: r.IntN(4), Latency: r.Int64N(2) * r.Int64N(5), Backward: r.IntN(2) == 0}
		equal(t, fmt.Sprint(o, origin), must(collect(selected(t, d, origin, f).Trace(ctx, o))), traceByDefinition(counted, o))
	})
}

func TestTraceKeepsALaterArrivalInFewerSteps(t *testing.T) {
	d := create(t, db.Contact{Time: 1, U: "a", V: "b"}, db.Contact{Time: 2, U: "b", V: "c"}, db.Contact{Time: 3, U: "a", V: "c"}, db.Contact{Time: 4, U: "c", V: "d"})
	for _, generations := range []int{0, 2} {
		got := must(collect(selected(t, d, nil, db.Filter{}).Trace(ctx, db.TraceOptions{Vertex: "a", Generations: generations})))
		equal(t, "arrivals", fmt.Sprint(got), "[{b 1 1 a} {c 2 2 b} {d 4 2 c}]")
	}
}

func TestTraceSaysWhyItHasNoAnswer(t *testing.T) {
	d, warnings := withWarnings(t, figure1...)
	trace := func(origin db.Origin, f db.Filter, o db.TraceOptions) error {
		_, err := collect(selected(t, d, origin, f).Trace(ctx, o))
		return err
	}
	wantError(t, "a stranger", trace(nil, db.Filter{}, db.TraceOptions{Vertex: "z"}), db.ErrUnknownVertex)
	wantError(t, "a negative latency", trace(nil, db.Filter{}, db.TraceOptions{Vertex: "a", Latency: -1}), db.ErrInvalid)
	check(t, trace(nil, db.Filter{From: new(int64(7))}, db.TraceOptions{Vertex: "a"}))
	check(t, trace(nil, db.Filter{To: new(int64(1))}, db.TraceOptions{Vertex: "a"}))
	check(t, trace(db.Params{Delta: 1, K: 2}, db.Filter{}, db.TraceOptions{Vertex: "a"}))
	equal(t, "warnings", warnings.String(), `the window has no contacts: they go from 1 to 6
"a" has no contact in the window
"a" has no contact in the window that lies within a plex of 5 or more
`)
}

func TestTraceFollowsALongChain(t *testing.T) {
	const length = 20_000
	var contacts []db.Contact
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(length) {
		contacts = append(contacts, db.Contact{Time: int64(i), U: fmt.Sprint(i), V: fmt.Sprint(i + 1)})
	}
	arrivals := must(collect(selected(t, create(t, contacts...), nil, db.Filter{}).Trace(ctx, db.TraceOptions{Vertex: "0"})))
	equal(t, "the last", arrivals[len(arrivals)-1], db.Arrival{Vertex: "20000", Time: length - 1, Generation: length, Source: "19999"})
}
