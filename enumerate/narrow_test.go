package enumerate

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/internal/oracle"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/testgraph"
)

// narrowed adds some conditions to a sweep. Most of them fit a given plex, so that something is left.
func narrowed(r *rand.Rand, g *testgraph.Graph, s Sweep, like plex) Sweep {
	sometimes := func() bool { return r.IntN(4) == 0 }
	anyone := func() temporal.Rank { return temporal.Rank(r.IntN(g.Vertices())) }
	around := func(frame int64) temporal.Interval {
		reach := func() int64 { return r.Int64N(1 + r.Int64N(g.Frames().Len())) }
		return temporal.Interval{From: frame - reach(), To: frame + reach()}
	}
	if sometimes() {
		s.Starts = s.Starts.Within(around(like.From))
	}
	if sometimes() {
		s.Ends = new(around(like.To))
	}
	if sometimes() {
		s.Touching = temporal.SetOf(around(like.To), around(like.To+9))
	}
	if sometimes() {
		s.MinSpan = r.Int64N(like.Len())
	}
	if sometimes() {
		s.MaxSize = len(like.Members) + r.IntN(2)
	}
	for sometimes() {
		s.Without = append(s.Without, anyone())
	}
	for r.IntN(5) < 2 {
		group := []temporal.Rank{like.Members[r.IntN(len(like.Members))]}
		for sometimes() {
			group = append(group, anyone())
		}
		s.Groups = append(s.Groups, group)
	}
	if r.IntN(3) == 0 {
		s.Top = Top{N: 1 + r.Int64N(1+r.Int64N(40)), Longest: r.IntN(2) == 0}
	}
	return s
}

// selected applies the conditions of a sweep to a list, as its documentation words them.
func selected(plexes []plex, s Sweep) (kept []plex) {
	for _, p := range plexes {
		hasAny := func(group []temporal.Rank) bool {
			return slices.ContainsFunc(group, func(v temporal.Rank) bool { return slices.Contains(p.Members, v) })
		}
		switch {
		case !s.Starts.Overlaps(temporal.Interval{From: p.From, To: p.From}):
		case s.Ends != nil && (p.To < s.Ends.From || p.To > s.Ends.To):
		case s.Touching != nil && !s.Touching.Overlaps(temporal.Interval{From: p.From - 1, To: p.To + 1}):
		case p.To-p.From < s.MinSpan, s.MaxSize > 0 && len(p.Members) > s.MaxSize:
		case hasAny(s.Without), slices.ContainsFunc(s.Groups, func(g []temporal.Rank) bool { return !hasAny(g) }):
		default:
			kept = append(kept, p)
		}
	}
	return kept
}

func (t Top) measureOf(p plex) int64 {
	if t.Longest {
		return p.Len()
	}
	return int64(len(p.Members))
}

// checkTop compares the Top of a sweep with that of all its plexes, both in the released order and with any tie.
func checkTop(t *testing.T, g Graph, s Sweep, limits resources.Limits, all []plex) {
	t.Helper()
	want := topOf(slices.Clone(all), s.Top)
	samePlexes(t, s, topOf(swept(t, g, s, limits), s.Top), want)
	if s.Top.N == 0 {
		return
	}
	s.Top.AnyTie = true
	got := swept(t, g, s, limits)
	for i, p := range got {
		if _, found := slices.BinarySearchFunc(all, p, temporal.ComparePlexes); !found || i > 0 && temporal.ComparePlexes(got[i-1], p) >= 0 {
			t.Fatalf("%+v: %v is out of order, or not among the plexes", s, p)
		}
	}
	if !slices.EqualFunc(topOf(got, s.Top), want, func(a, b plex) bool { return s.Top.measureOf(a) == s.Top.measureOf(b) }) {
		t.Fatalf("%+v:\n got %v\nwant ties of %v", s, got, want)
	}
}

func topOf(plexes []plex, top Top) []plex {
	if top.N == 0 {
		return plexes
	}
	slices.SortStableFunc(plexes, func(a, b plex) int { return cmp.Compare(top.measureOf(b), top.measureOf(a)) })
	return plexes[:min(int(top.N), len(plexes))]
}

func TestANarrowedSweepEqualsAFilteredList(t *testing.T) {
	eachSeed(t, 300, func(t *testing.T, r *rand.Rand) {
		k := 1 + r.IntN(4)
		g, minSize := graphOf(r, oracle.Random(r), r.Int64N(8), r.IntN(2) == 0), k+1+r.IntN(k+1)
		if r.IntN(6) == 0 {
			g, minSize = randomTown(r, k), 2*k+r.IntN(3)
		}
		full := everything(g, k, minSize)
		all := swept(t, g, full, randomLimits(r, g))
		for range min(len(all), 8) {
			s := narrowed(r, g, full, all[r.IntN(len(all))])
			checkTop(t, g, s, randomLimits(r, g), selected(all, s))
		}
	})
}

// Everybody meets everybody outside their own trio, which makes 3^40 cliques, and 5 people more meet the first of each.
func TestAQuestionIsAnsweredWhereAllPlexesAreTooMany(t *testing.T) {
	const trios, guests = 40, 5
	var contacts []oracle.Contact
	for u := range 3*trios + guests {
		for v := range u {
			if u < 3*trios && u/3 != v/3 || u >= 3*trios && (v%3 == 0 || v >= 3*trios) {
				contacts = append(contacts, meeting(1000+u, 1000+v, 0, 0))
			}
		}
	}
	g := testgraph.New(contacts, 0, false)
	s := everything(g, 1, 3)
	s.Groups, s.MaxPlexes = [][]temporal.Rank{{3 * trios}}, 1000
	if got := swept(t, g, s, ordinary); len(got) != 1 || len(got[0].Members) != trios+guests {
		t.Errorf("with a guest: %v", got)
	}
}

// Trios as above make 3^20 cliques of one size, which no bound that they raise rules out. Only later does a room of 80 meet.
func TestTheLargestPlexIsFoundAfterTooManyLesserOnes(t *testing.T) {
	const trios, room = 20, 80
	var contacts []oracle.Contact
	for u := range room {
		for v := range u {
			contacts = append(contacts, meeting(1000+u, 1000+v, 10, 10))
			if u < 3*trios && u/3 != v/3 {
				contacts = append(contacts, meeting(1000+u, 1000+v, 0, 0))
			}
		}
	}
	g := testgraph.New(contacts, 0, false)
	s := everything(g, 1, 3)
	s.Top, s.MaxPlexes = Top{N: 1}, 1000
	limits := ordinary
	limits.Workers = 1
	if got := swept(t, g, s, limits); len(got) != 1 || len(got[0].Members) != room {
		t.Errorf("the largest: %v", got)
	}
}
