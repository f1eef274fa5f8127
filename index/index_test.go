package index

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

// ring returns contacts over some ticks of each of n vertices with the next three.
func ring(n int, ticks interval) (contacts []contact) {
	for u := range n {
		for step := 1; step <= 3; step++ {
			c := at(0, u, (u+step)%n)
			c.ticks = ticks
			contacts = append(contacts, c)
		}
	}
	return contacts
}

func TestNoSegmentGrowsWithACrowd(t *testing.T) {
	for _, ticks := range []interval{{From: 7, To: 7}, {From: -3, To: 5000}} {
		f := newFixture(t)
		var trickle []contact
		for tick := range 9000 {
			trickle = append(trickle, at(tick, "a", tick%2))
		}
		f.ingest(slices.Concat(ring(700, ticks), trickle)...)
		f.ingest(ring(900, ticks)...)
		check(t, Check(t.Context(), f.file, f.root))
		for e := range f.dir().entries() {
			if e.pairs > f.limits.Sizes.SegmentPairs+1 {
				t.Fatalf("a crowd over %v left a segment of %d pairs", ticks, e.pairs)
			}
		}
		const closingTheFirstRing = 6
		if want := (900*3+closingTheFirstRing)*ticks.Len() + 9000; f.root.Contacts != want {
			t.Errorf("a crowd over %v left %d contacts, want %d", ticks, f.root.Contacts, want)
		}
	}
}

// visitors returns a history in which each hundred ticks have ten vertices of their own.
func visitors(ticks int) (contacts []contact) {
	for tick := range ticks {
		first := tick / 100 * 10
		contacts = append(contacts, at(tick, first+tick%10, first+(tick+1+tick%7)%10))
	}
	return contacts
}

func TestOnePersonNeedsOnlyTheirPartOfTheHistory(t *testing.T) {
	f := newFixture(t)
	f.ingest(visitors(3000)...)
	theirs, near := interval{From: 1500, To: 1599}, interval{From: 1400, To: 1699}
	var far []store.ID
	for e := range f.dir().entries() {
		if !e.Overlaps(near) {
			far = append(far, e.id)
		}
	}
	f.lose(far...)

	labels := must(OpenLabels(f.file, f.root))
	ranking := must(labels.Ranking())
	u, _, _ := labels.Lookup("150")
	v, _, _ := labels.Lookup("151")
	var contacts, between int64
	for _, c := range visitors(3000) {
		if c.u == "150" || c.v == "150" {
			contacts++
			if c.u == "151" || c.v == "151" {
				between++
			}
		}
	}

	view := must(NewView(f.file, f.root, ranking, 5, false, f.limits))
	frames := must(view.FramesWith(ranking.RanksOf([]vertex{u})))
	if !frames.Covers(temporal.SetOf(theirs)) || !temporal.SetOf(near).Covers(frames) {
		t.Errorf("the frames are %v", frames)
	}
	if runs := must(view.RunsAmong(ranking.RanksOf([]vertex{u, v}), view.Frames(), nil)); len(runs) == 0 {
		t.Error("found no runs")
	}
	what := Reading{Within: f.root.Lifetime(), Among: []vertex{u, v}}
	if got := must(seq.Count(Contacts(t.Context(), f.file, f.root, labels.Numbers(), what, f.limits))); got != between || got == 0 {
		t.Errorf("read %d contacts of the pair, want %d", got, between)
	}
	d := Deletion{Labels: []string{"150"}, Before: temporal.Never}
	if removed, forgotten, err := Preview(t.Context(), f.file, f.root, d); err != nil || removed != contacts || forgotten != 1 {
		t.Errorf("the preview has %d contacts, %d vertices and %v, want %d and 1", removed, forgotten, err, contacts)
	}
	f.write(func(w *store.Writer) Root { return must(Delete(t.Context(), w, f.root, d, f.limits)).Root })
	if f.root.Contacts != 3000-contacts || f.root.Vertices != 299 {
		t.Errorf("the deletion left %+v", f.root)
	}
}

func TestASmallAppendWritesFewBlobs(t *testing.T) {
	for name, history := range map[string][]contact{"a long history": visitors(30_000), "one tick": ring(3000, interval{From: 29_999, To: 29_999})} {
		f := newFixture(t)
		all := f.ingest(history...)
		// Each of four directories, and of the five kinds of page one or two.
		if blobs := f.ingest(at(29_999, "1500", "1500 and a half")); blobs > 14 {
			t.Errorf("one more contact in %s took %d blobs, and all took %d", name, blobs, all)
		}
		check(t, Check(t.Context(), f.file, f.root))
	}
}

func TestASmallAppendReadsFewLabels(t *testing.T) {
	f := newFixture(t)
	f.ingest(visitors(30_000)...)
	labels := must(OpenLabels(f.file, f.root))
	edited := editLabels(labels, f.limits)
	defer edited.close()
	must(edited.intern("1500"))
	must(edited.intern("new"))
	read := len(slices.DeleteFunc(labels.names, func(page namePage) bool { return page.ends == nil }))
	if read > 24 || len(labels.names) < 150 { // two binary searches among 3,000
		t.Errorf("it read %d of %d pages", read, len(labels.names))
	}
}

func TestTheSegmentsAreTheSameForAnyWorkersAndMemory(t *testing.T) {
	contacts := slices.Concat(visitors(20_000), ring(500, interval{From: 300, To: 300}))
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(contacts), func(i, j int) { contacts[i], contacts[j] = contacts[j], contacts[i] })
	var want [][]byte
	for _, limits := range [][2]int{{1, 1 << 30}, {2, 1 << 16}, {7, 1 << 30}} {
		f := newFixture(t)
		f.limits.Workers, f.limits.Memory = limits[0], int64(limits[1])
		f.ingest(contacts...)
		var got [][]byte
		for id := store.ID(1); id <= max(f.root.Labels, f.root.Presence); id++ {
			got = append(got, must(f.file.Get(id)))
		}
		if want != nil && !reflect.DeepEqual(got, want) {
			t.Errorf("%d workers with %d bytes wrote other blobs", limits[0], limits[1])
		}
		want = got
	}
}

func TestLabelsOfEveryLengthStayApart(t *testing.T) {
	f := newFixture(t)
	f.limits.Memory = 1 << 12 // so that they go to files
	edited := editLabels(must(OpenLabels(f.file, f.root)), f.limits)
	defer edited.close()
	r := rand.New(rand.NewPCG(1, 1))
	want := map[string]vertex{}
	for range 20_000 {
		label := make([]byte, 1+r.IntN(11))
		for i := range label {
			label[i] = "\x00a\xff"[r.IntN(3)]
		}
		if _, ok := want[string(label)]; !ok {
			want[string(label)] = vertex(len(want))
		}
		if got := must(edited.intern(string(label))); got != want[string(label)] {
			t.Fatalf("%q is vertex %d, want %d", label, got, want[string(label)])
		}
	}
}

func TestCheckFindsAWrongPresence(t *testing.T) {
	f := newFixture(t)
	f.ingest(visitors(500)...)
	f.write(func(w *store.Writer) Root {
		dir := must(openPresence(w, f.root, f.dir())).dir
		dir.pages[0], dir.pages[len(dir.pages)-2] = dir.pages[len(dir.pages)-2], dir.pages[0]
		root := f.root
		root.Presence = w.Put(dir.encode())
		return root
	})
	if err := Check(t.Context(), f.file, f.root); err == nil {
		t.Error("the check passed")
	}
}
