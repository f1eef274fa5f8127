package db_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/dataset"
	"github.com/tplexdb/tplex/internal/temporal"
)

func gatherings(tb testing.TB, d *db.DB, p db.Params, f db.Filter, o db.GatheringOptions) []db.Gathering {
	tb.Helper()
	sel := must(d.Select(ctx, p, f))
	defer sel.Close()
	all, err := collect(sel.Gatherings(ctx, o))
	check(tb, err)
	return all
}

func allGatherings(tb testing.TB, d *db.DB, p db.Params) []db.Gathering {
	tb.Helper()
	return gatherings(tb, d, p, db.Filter{}, db.GatheringOptions{})
}

// A timetable has the ticks of each person.
type timetable map[string]temporal.IntervalSet

func (t timetable) add(start, end int64, people ...string) {
	for _, person := range people {
		ticks := t[person]
		ticks.Insert(temporal.Interval{From: start, To: end})
		t[person] = ticks
	}
}

func (t timetable) within(start, end int64, people ...string) (personTime int64) {
	for _, person := range people {
		personTime += t[person].LenWithin(temporal.Interval{From: start, To: end})
	}
	return personTime
}

func staysOf(gatherings ...db.Gathering) timetable {
	t := timetable{}
	for _, g := range gatherings {
		for _, stay := range g.Stays {
			t.add(stay.Start, stay.End, stay.Vertex)
		}
	}
	return t
}

func coresOf(gatherings []db.Gathering) (cores []db.Plex) {
	for _, g := range gatherings {
		cores = append(cores, g.Plex)
	}
	return cores
}

func heaviestFirst(plexes []db.Plex) []db.Plex {
	plexes = slices.Clone(plexes)
	slices.SortStableFunc(plexes, func(a, b db.Plex) int { return personTime(b) - personTime(a) })
	return plexes
}

// checkGuarantees compares gatherings with the list of all maximal plexes.
func checkGuarantees(t *testing.T, found []db.Gathering, all []db.Plex, maxOverlap float64) {
	t.Helper()
	isMaximal, inPlexes, inCores := map[string]bool{}, timetable{}, timetable{}
	for _, p := range all {
		isMaximal[p.ID()] = true
		inPlexes.add(p.Start, p.End, p.Members...)
	}
	equal(t, "person-time", staysOf(found...), inPlexes)
	for _, core := range heaviestFirst(coresOf(found)) {
		equal(t, fmt.Sprint(core, " is maximal, and listed once"), isMaximal[core.ID()], true)
		delete(isMaximal, core.ID())
		if held := inCores.within(core.Start, core.End, core.Members...); float64(held) > maxOverlap*float64(personTime(core))+1e-9 {
			t.Fatalf("%v has %d of its person-time in heavier cores", core, held)
		}
		inCores.add(core.Start, core.End, core.Members...)
	}
	for _, g := range found {
		stays := staysOf(g)
		equal(t, "the core is in the stays", stays.within(g.Start, g.End, g.Members...), int64(personTime(g.Plex)))
		equal(t, "people", slices.Sorted(maps.Keys(stays)), slices.Sorted(slices.Values(slices.Concat(g.Members, g.Visitors))))
		for _, stay := range g.Stays {
			equal(t, "role", stay.IsVisitor, slices.Contains(g.Visitors, stay.Vertex))
			equal(t, "a stay is as long as can be", stays[stay.Vertex].Has(temporal.Interval{From: stay.Start, To: stay.End}), true)
		}
	}
}

// observed returns the span of the contacts that one of some people has with one of all.
func observed(contacts []db.Contact, start, end int64, some, all []string) (span *db.Span) {
	for _, c := range contacts {
		from, to := max(c.Time, start), min(c.Time+c.Duration, end)
		if from > to || !slices.Contains(all, c.U) || !slices.Contains(all, c.V) || !slices.Contains(some, c.U) && !slices.Contains(some, c.V) {
			continue
		}
		span = cmp.Or(span, &db.Span{Start: from, End: to})
		span.Start, span.End = min(span.Start, from), max(span.End, to)
	}
	return span
}

func TestGatheringsKeepTheirGuarantees(t *testing.T) {
	eachSeed(t, 300, func(t *testing.T, r *rand.Rand) {
		contacts, p, maxOverlap := randomContacts(r), randomParams(r), []float64{0.25, 0.25, 0, 0.6, 1}[r.IntN(5)]
		p.MinDuration = 0
		found := gatherings(t, createTiny(t, r, contacts...), p, db.Filter{MaxOverlap: &maxOverlap}, db.GatheringOptions{ObserveStays: true})
		checkGuarantees(t, found, bruteForce(contacts, p), maxOverlap)
		for _, g := range found {
			equal(t, "observed", g.Observed, observed(contacts, g.Start, g.End, g.Members, g.Members))
			for _, stay := range g.Stays {
				equal(t, "observed stay", stay.Observed, observed(contacts, stay.Start, stay.End, []string{stay.Vertex}, slices.Concat(g.Members, g.Visitors)))
			}
		}
	})
}

func TestGatheringsOfPublicData(t *testing.T) {
	t.Parallel()
	all := databases{}
	cases := []dataset.Case{{Data: "copresence-lh10", Delta: 300, K: 2}, {Data: "hospital-ward", Delta: 1200, K: 3}}
	if dataset.Long() {
		cases = append(cases, dataset.Case{Data: "primaryschool", Delta: 600, K: 2}, dataset.Case{Data: "copresence-sfhh", Delta: 19, K: 1})
	}
	for _, c := range cases {
		d, p := all.of(t, c.Data), paramsOf(c)
		found := allGatherings(t, d, p)
		checkGuarantees(t, found, must(collect(d.Search(ctx, p, db.Filter{}))), db.DefaultMaxOverlap)
		top := func(plexes []db.Plex) (sum float64) {
			for _, p := range limited(heaviestFirst(plexes), 100) {
				sum += float64(personTime(p))
			}
			return sum
		}
		if share := top(coresOf(found)) / top(must(collect(d.Search(ctx, p, db.Filter{Distinct: true})))); share < 0.98 {
			t.Errorf("%s: the heaviest cores weigh %.3f of the heaviest distinct plexes", c.Name(), share)
		}
	}
}

func TestGatheringsDependOnlyOnTheContactsAndTheSearch(t *testing.T) {
	t.Parallel()
	contacts, p := school(1, 48, 2500), db.Params{Delta: 25, K: 2}
	want := allGatherings(t, create(t, contacts...), p)

	r := rand.New(rand.NewPCG(1, 1))
	r.Shuffle(len(contacts), func(i, j int) { contacts[i], contacts[j] = contacts[j], contacts[i] })
	d := openAt(t, fileWith(t, emptyDatabase()), db.Options{Workers: 3, Memory: 8 << 20})
	for part := range slices.Chunk(contacts, len(contacts)/3) {
		ingest(t, d, part...)
	}
	must(d.Enumerate(ctx, p))
	equal(t, "gatherings", allGatherings(t, d, p), want)
}

// selected applies a filter by looking at each gathering.
func (s study) selected(all []db.Gathering, f db.Filter, o db.GatheringOptions) (kept []db.Gathering) {
	byPeople := db.Filter{Vertices: f.Vertices, AnyVertex: f.AnyVertex, Without: f.Without, Where: f.Where}
	byCore := db.Filter{From: f.From, To: f.To, Window: f.Window, MinSize: f.MinSize, MaxSize: f.MaxSize, MinDuration: cmp.Or(f.MinDuration, &s.params.MinDuration)}
	passes := func(p db.Plex, f db.Filter) bool {
		s.plexes = []db.Plex{p}
		return s.scan(f) != nil
	}
	for _, g := range all {
		isLong := o.MinObserved == 0 || g.Observed != nil && g.Observed.End-g.Observed.Start >= o.MinObserved
		if isLong && passes(g.Plex, byCore) && passes(db.Plex{Members: slices.Concat(g.Members, g.Visitors)}, byPeople) {
			kept = append(kept, g)
		}
	}
	measure := func(g db.Gathering) int {
		return map[db.Order]int{db.BySize: len(g.Members), db.ByDuration: int(g.End - g.Start), db.ByPersonTime: personTime(g.Plex)}[f.Sort]
	}
	slices.SortStableFunc(kept, func(a, b db.Gathering) int { return measure(b) - measure(a) })
	return limited(kept, f.Limit)
}

func TestFiltersChooseAmongGatherings(t *testing.T) {
	eachSeed(t, 100, func(t *testing.T, r *rand.Rand) {
		s := newStudy(t, r)
		whole := s.params
		whole.MinDuration = 0
		for range 6 {
			f, o := s.randomFilter(r), db.GatheringOptions{MinObserved: max(r.Int64N(16)-10, 0), ObserveStays: r.IntN(2) == 0}
			all := gatherings(t, s.DB, whole, db.Filter{MaxOverlap: f.MaxOverlap}, db.GatheringOptions{ObserveStays: o.ObserveStays})
			equal(t, fmt.Sprintf("%+v", f), gatherings(t, s.DB, s.params, f, o), s.selected(all, f, o))
		}
	})
}

// days returns the contacts of a school whose pupils are new each day.
func days(n int64) (contacts []db.Contact) {
	for day := range n {
		for _, c := range school(uint64(day), 32, 1500) {
			contacts = append(contacts, db.Contact{Time: 5000*day + c.Time, U: fmt.Sprint(c.U, ".", day), V: fmt.Sprint(c.V, ".", day)})
		}
	}
	return contacts
}

func TestANarrowQuestionCoversOnlyItsStretch(t *testing.T) {
	t.Parallel()
	blocks := 0
	d := openAt(t, fileWith(t, emptyDatabase()), db.Options{Progress: func(db.Progress) { blocks++ }})
	ingest(t, d, days(12)...)
	s := study{DB: d, params: db.Params{Delta: 20, K: 2}}
	blocks = 0
	all := allGatherings(t, d, s.params)
	allBlocks := blocks
	longest := slices.MaxFunc(all, func(a, b db.Gathering) int { return cmp.Compare(a.End-a.Start, b.End-b.Start) })
	for _, f := range []db.Filter{
		{Vertices: []string{"p3.11"}}, {From: new(int64(30700)), To: new(int64(30720))}, {From: &longest.Start, To: &longest.End, Window: db.Cover},
	} {
		blocks = 0
		found := gatherings(t, d, s.params, f, db.GatheringOptions{})
		equal(t, "gatherings", found, s.selected(all, f, db.GatheringOptions{}))
		if len(found) == 0 || 2*blocks > allBlocks {
			t.Errorf("%+v: %d gatherings from %d of %d blocks", f, len(found), blocks, allBlocks)
		}
	}
}

func TestGroupTimesAreThoseOfAllPlexes(t *testing.T) {
	eachSeed(t, 150, func(t *testing.T, r *rand.Rand) {
		contacts, p := randomContacts(r), randomParams(r)
		p.MinDuration = 0
		one, from := contacts[0].U, contacts[0].Time-r.Int64N(20)
		to := from + r.Int64N(40)
		want, got := timetable{}, timetable{}
		for _, plex := range bruteForce(contacts, p) {
			if slices.Contains(plex.Members, one) && plex.Start <= to && from <= plex.End {
				want.add(max(plex.Start, from), min(plex.End, to), plex.Members...)
			}
		}
		delete(want, one)
		sel := must(createTiny(t, r, contacts...).Select(ctx, p, db.Filter{From: &from, To: &to}))
		defer sel.Close()
		for other, spans := range must(sel.GroupTimes(ctx, one)) {
			for _, span := range spans {
				got.add(span.Start, span.End, other)
			}
		}
		equal(t, "times", got, want)
	})
}

func BenchmarkGatherings(b *testing.B) {
	run := func(name string, contacts func(*testing.B) []db.Contact, p db.Params) {
		b.Run(name, func(b *testing.B) {
			d := create(b, contacts(b)...)
			for b.Loop() {
				allGatherings(b, d, p)
			}
		})
	}
	for _, n := range []int64{10, 100} {
		run(fmt.Sprint("days=", n), func(*testing.B) []db.Contact { return days(n) }, db.Params{Delta: 20, K: 2})
		run(fmt.Sprint("hub=", 2000*n), func(*testing.B) []db.Contact { return hub(2000*int(n), "hub") }, db.Params{K: 2, MinSize: 3})
	}
	for _, name := range []string{"primaryschool", "copresence-sfhh"} {
		for k := 1; k <= 5; k++ {
			run(fmt.Sprint(name, ",k=", k), func(b *testing.B) []db.Contact { return datasetContacts(b, name) }, db.Params{Delta: 300, K: k})
		}
	}
}

func TestGatheringsAroundAHub(t *testing.T) {
	t.Parallel()
	var contacts []db.Contact
	for group := range 60 { // each is two cliques with the hub, so there are more cores at once than a plex can meet
		for u := range 6 {
			member := fmt.Sprint(group, ".", u)
			contacts = append(contacts, db.Contact{U: "hub", V: member})
			for v := range min(u, 4) {
				contacts = append(contacts, db.Contact{U: member, V: fmt.Sprint(group, ".", v)})
			}
		}
	}
	d, p := create(t, contacts...), db.Params{K: 1}
	found := allGatherings(t, d, p)
	checkGuarantees(t, found, must(collect(d.Search(ctx, p, db.Filter{}))), db.DefaultMaxOverlap)
	equal(t, "gatherings", len(found), 60)
	for _, g := range found {
		equal(t, "visitors", g.Visitors, []string{g.Members[0][:len(g.Members[0])-1] + "5"})
	}
}
