package query

import (
	"cmp"
	"context"
	"iter"
	"math/bits"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func collect[T any](items iter.Seq2[T, error]) (all []T) {
	for item, err := range items {
		all = append(all, must(item, err))
	}
	return all
}

const testVertices, testK, testDelta = 9, 2, 3

var testFrames = interval{From: -5, To: 40}

// A fixture is a set of random plexes, stored in tiny blocks, and a plain list of them.
type fixture struct {
	*Results
	random  *rand.Rand
	ranking temporal.Ranking
	file    *store.File
	set     Set
	all     []plex // in order, with the trivial ones
}

func newFixture(t *testing.T, seed uint64) *fixture {
	f := &fixture{random: rand.New(rand.NewPCG(seed, 1)), ranking: temporal.Ranking{Ranks: make([]rank, testVertices)}}
	for r, v := range f.random.Perm(testVertices) {
		f.ranking.Vertices = append(f.ranking.Vertices, vertex(v))
		f.ranking.Ranks[v] = rank(r)
	}
	f.file = must(store.Open(filepath.Join(t.TempDir(), "db"), store.Options{Create: true, Format: 2, Accept: func(int) error { return nil }}))
	f.file.SkipSync()
	t.Cleanup(func() { check(t, f.file.Close()) })
	source := Stored(f.file, &f.set, testVertices)
	sizes := resources.Sizes{BlockPlexes: 1 + f.random.IntN(8), ChunkBlocks: 1 + f.random.IntN(4), CoverageIntervals: 2}
	f.Results = &Results{
		Source: source, Lifelong: source, K: testK, Frames: testFrames, Delta: testDelta, Vertices: testVertices,
		Ranking: func() (temporal.Ranking, error) { return f.ranking, nil },
		Limits:  resources.Limits{Workers: 2, Memory: 1 << (12 + 12*f.random.IntN(2)), TempDir: t.TempDir(), Sizes: sizes},
	}

	plexes := f.randomPlexes()
	f.write(t, plexes, func(w *store.Writer) error {
		fill := NewFill(w, &f.set, f.ranking, f.Limits)
		for _, p := range plexes {
			check(t, fill.Add(&p, 0))
		}
		return fill.Save()
	})
	return f
}

func ranksIn(mask uint) (ranks []rank) {
	for ; mask != 0; mask &= mask - 1 {
		ranks = append(ranks, rank(bits.TrailingZeros(mask)))
	}
	return ranks
}

func inOrder(plexes []rankedPlex) []rankedPlex {
	compare := func(a, b rankedPlex) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), slices.Compare(a.Members, b.Members))
	}
	slices.SortFunc(plexes, compare)
	return slices.CompactFunc(plexes, func(a, b rankedPlex) bool { return compare(a, b) == 0 })
}

func (f *fixture) randomFrame() int64 { return testFrames.From + f.random.Int64N(testFrames.Len()) }

func (f *fixture) randomPlexes() (plexes []rankedPlex) {
	for range f.random.IntN(150) {
		from := f.randomFrame()
		p := rankedPlex{Interval: interval{From: from, To: from + f.random.Int64N(5)}.Within(testFrames), Members: ranksIn(f.random.UintN(1 << testVertices))}
		if f.random.IntN(150) == 0 {
			p.Interval = testFrames
		}
		if len(p.Members) > testK {
			plexes = append(plexes, p)
		}
	}
	return inOrder(plexes)
}

// write commits a change after which the set should hold the given plexes, and checks the stored summaries.
func (f *fixture) write(t *testing.T, plexes []rankedPlex, change func(*store.Writer) error) {
	w := must(f.file.Begin(t.Context(), 1<<20))
	defer w.Close()
	check(t, change(w))
	check(t, w.Commit(nil))
	check(t, Check(t.Context(), f.file, &f.set, testVertices))

	all := slices.Clone(plexes)
	for mask := range uint(1 << testVertices) {
		members := ranksIn(mask)
		absorbs := func(p rankedPlex) bool {
			return p.Interval == testFrames && slices.Contains(p.Members, members[0]) && slices.Contains(p.Members, members[1])
		}
		if len(members) == testK && !slices.ContainsFunc(plexes, absorbs) {
			all = append(all, rankedPlex{Interval: testFrames, Members: members})
		}
	}
	f.all = nil
	for _, p := range inOrder(all) {
		members := make([]vertex, len(p.Members))
		for i, r := range p.Members {
			members[i] = f.ranking.Vertices[r]
		}
		f.all = append(f.all, plex{Interval: p.Interval, Members: members})
	}
}

// randomFilter returns a filter, and what a plain scan selects for it.
func (f *fixture) randomFilter() (Filter, []plex) {
	filter, want := Everything(), slices.Clone(f.all)
	sometimes := func(set func(), keeps func(plex) bool) {
		if f.random.IntN(4) == 0 {
			set()
			want = slices.DeleteFunc(want, func(p plex) bool { return !keeps(p) })
		}
	}
	early, late, size, span := f.randomFrame()-10, f.randomFrame()+10, 2+f.random.IntN(4), f.random.Int64N(4)
	sometimes(func() { filter.Starts.From = early }, func(p plex) bool { return p.From >= early })
	sometimes(func() { filter.Starts.To = late }, func(p plex) bool { return p.From <= late })
	sometimes(func() { filter.Ends.From = early }, func(p plex) bool { return p.To >= early })
	sometimes(func() { filter.Ends.To = late }, func(p plex) bool { return p.To <= late })
	sometimes(func() { filter.MinSize = size }, func(p plex) bool { return len(p.Members) >= size })
	sometimes(func() { filter.MaxSize = size + 1 }, func(p plex) bool { return len(p.Members) <= size+1 })
	sometimes(func() { filter.MinSpan = span }, func(p plex) bool { return p.To-p.From >= span })
	for _, without := range []bool{false, false, true} {
		u, v := vertex(f.random.IntN(testVertices)), vertex(f.random.IntN(testVertices))
		sometimes(func() {
			if without {
				filter.Without = GroupOf(u, v)
			} else {
				filter.Groups = append(filter.Groups, GroupOf(u, v))
			}
		}, func(p plex) bool { return without != (slices.Contains(p.Members, u) || slices.Contains(p.Members, v)) })
	}
	if f.random.IntN(3) == 0 {
		tenths := f.random.Int64N(11)
		filter.Distinct, filter.MaxOverlap = true, float64(tenths)/10
		want = distinctOf(want, tenths)
	}
	return filter, want
}

func sortedBy(plexes []plex, order Order) []plex {
	key := func(p plex) int64 {
		size := int64(len(p.Members))
		return [...]int64{BySize: size, BySpan: p.To - p.From, ByPersonTime: size * (p.Len() + testDelta)}[order]
	}
	return slices.SortedStableFunc(slices.Values(plexes), func(a, b plex) int { return cmp.Compare(key(b), key(a)) })
}

// distinctOf follows the definition, one member and tick at a time.
func distinctOf(plexes []plex, maxTenths int64) []plex {
	taken, hidden := map[[2]int64]bool{}, map[*vertex]bool{}
	for _, p := range sortedBy(plexes, ByPersonTime) {
		var cells [][2]int64
		for _, v := range p.Members {
			for tick := p.From; tick <= p.To+testDelta; tick++ {
				cells = append(cells, [2]int64{int64(v), tick})
			}
		}
		all := int64(len(cells))
		cells = slices.DeleteFunc(cells, func(cell [2]int64) bool { return taken[cell] })
		if 10*(all-int64(len(cells))) > maxTenths*all {
			hidden[&p.Members[0]] = true
			continue
		}
		for _, cell := range cells {
			taken[cell] = true
		}
	}
	return slices.DeleteFunc(plexes, func(p plex) bool { return hidden[&p.Members[0]] })
}

func samePlexes(a, b []plex) bool { return len(a)+len(b) == 0 || reflect.DeepEqual(a, b) }

func TestQueriesEqualAPlainScan(t *testing.T) {
	for seed := range uint64(20) {
		f := newFixture(t, seed)
		for range 20 {
			filter, want := f.randomFilter()
			if got := must(f.Count(t.Context(), filter)); got != int64(len(want)) {
				t.Fatalf("seed %d, %+v: counted %d, want %d", seed, filter, got, len(want))
			}
			order, limit := Order(f.random.IntN(4)), f.random.IntN(2)*f.random.IntN(10)
			want = sortedBy(want, order)[:min(len(want), cmp.Or(limit, len(want)))]
			if got := collect(f.Plexes(t.Context(), filter, order, int64(limit))); !samePlexes(got, want) {
				t.Fatalf("seed %d, %+v, order %d, limit %d:\ngot  %v\nwant %v", seed, filter, order, limit, got, want)
			}
		}
	}
}

func TestAnUpdateReplacesJustThePlexesInDoubt(t *testing.T) {
	for seed := range uint64(20) {
		f := newFixture(t, seed)
		frame := f.randomFrame()
		f.set.Changed = temporal.SetOf(interval{From: frame, To: frame})
		isFar := func(p rankedPlex) bool { return p.To < frame-1 || p.From > frame+1 }
		found := slices.DeleteFunc(f.randomPlexes(), isFar)
		want := slices.Clone(found)
		for _, p := range f.all {
			if old := (rankedPlex{Interval: p.Interval, Members: f.ranking.RanksOf(p.Members)}); isFar(old) {
				want = append(want, old)
			}
		}
		f.write(t, want, func(w *store.Writer) error {
			update := must(NewUpdate(t.Context(), w, &f.set, f.ranking, f.Limits))
			for _, p := range found {
				check(t, update.Add(p))
			}
			return update.Save(temporal.Never)
		})
		if got := collect(f.Plexes(t.Context(), Everything(), ByStart, 0)); !samePlexes(got, f.all) {
			t.Fatalf("seed %d:\ngot  %v\nwant %v", seed, got, f.all)
		}
	}
}

// A searched is a Source that is no stored set, and counts its scans.
type searched struct {
	Source
	scans int
}

func (s *searched) Scan(ctx context.Context, f *Filter) iter.Seq2[plex, error] {
	s.scans++
	return s.Source.Scan(ctx, f)
}

func TestShapesCanBeReadTwiceAfterOneSearch(t *testing.T) {
	for seed := range uint64(10) {
		f := newFixture(t, seed)
		search := &searched{Source: f.Source}
		f.Source = search
		filter, plexes := f.randomFilter()
		shapes, release := f.Shapes(t.Context(), filter)
		counts := map[Shape]int64{}
		for _, p := range plexes {
			counts[Shape{Ticks: interval{From: p.From, To: p.To + testDelta}, Size: len(p.Members)}] += 2
		}
		for _, s := range slices.Concat(collect(shapes), collect(shapes)) {
			counts[Shape{Ticks: s.Ticks, Size: s.Size}] -= s.Plexes
		}
		release()
		for shape, n := range counts {
			if n != 0 {
				t.Errorf("seed %d: %v is off by %d", seed, shape, n)
			}
		}
		if search.scans != 1 {
			t.Errorf("seed %d: searched %d times", seed, search.scans)
		}
	}
}
