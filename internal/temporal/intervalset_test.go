package temporal

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestIntervalSetsAgreeWithBitMasks(t *testing.T) {
	const frames = 7
	sets := make([]IntervalSet, 1<<frames)
	for mask := range sets {
		for frame := range int64(frames) {
			if mask>>frame&1 == 1 {
				sets[mask].Add(Interval{From: frame, To: frame})
			}
		}
	}
	if got, want := sets[0b1101110], (IntervalSet{{From: 1, To: 3}, {From: 5, To: 6}}); !slices.Equal(got, want) {
		t.Fatalf("adding frames one by one gives %v, want %v", got, want)
	}
	for x, a := range sets {
		for y, b := range sets {
			if got := a.Intersect(b, nil); !slices.Equal(got, sets[x&y]) {
				t.Fatalf("%v intersect %v = %v", a, b, got)
			}
			if got := a.Minus(b, nil); !slices.Equal(got, sets[x&^y]) {
				t.Fatalf("%v minus %v = %v", a, b, got)
			}
			if got := a.Covers(b); got != (y&^x == 0) {
				t.Fatalf("%v covers %v = %t", a, b, got)
			}
			if got := a.Meets(b); got != (x&y != 0) {
				t.Fatalf("%v meets %v = %t", a, b, got)
			}
			if len(b) != 1 {
				continue
			}
			if got := a.Has(b[0]); got != slices.Contains(a, b[0]) {
				t.Fatalf("%v has %v = %t", a, b[0], got)
			}
			if got := a.LenWithin(b[0]); got != int64(bits.OnesCount(uint(x&y))) {
				t.Fatalf("%v has %d within %v", a, got, b[0])
			}
			union := slices.Clone(a)
			union.Insert(b[0])
			if !slices.Equal(union, sets[x|y]) {
				t.Fatalf("%v with %v = %v", a, b[0], union)
			}
		}
	}
}

func TestACoarsenedSetHoldsEverythingAndIsSmall(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	const wideGap = 1 << 40
	var added []Interval
	at := int64(0)
	for i := range 10 * maxCoarseIntervals {
		at += r.Int64N(1000)
		if i == maxCoarseIntervals {
			at += wideGap
		}
		added = append(added, Interval{at, at + r.Int64N(20)})
	}
	s := SetOf(added...)
	s.Coarsen()
	for _, i := range added {
		if part := s.Within(i); len(part) != 1 || part[0] != i {
			t.Fatalf("of %v it holds %v", i, part)
		}
	}
	if len(s) > maxCoarseIntervals || s.Overlaps(Interval{wideGap / 2, wideGap / 2}) {
		t.Errorf("it has %d intervals, or closed the widest gap", len(s))
	}
}

func TestASketchStaysSmallAndHoldsAllThatWasAdded(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var sketch Sketch
	var all []Interval
	const silence = 1 << 40
	for i := range int64(50_000) {
		from := 100*i + r.Int64N(90) - r.Int64N(2)*r.Int64N(500) + i/25_000*silence
		all = append(all, Interval{from, from + r.Int64N(5)})
		sketch.Add(all[i])
	}
	if !sketch.Set.Covers(SetOf(all...)) || len(sketch.Set) > maxCoarseIntervals || sketch.Set.Overlaps(Interval{silence / 2, silence / 2}) {
		t.Errorf("it has %d intervals", len(sketch.Set))
	}
}
