package enumerate

import (
	"slices"
	"testing"

	"github.com/tplexdb/tplex/internal/temporal"
)

func TestIntervalSetsAgreeWithBitMasks(t *testing.T) {
	const frames = 7
	sets := make([]intervalSet, 1<<frames)
	for mask := range sets {
		for frame := range int64(frames) {
			if mask>>frame&1 == 1 {
				sets[mask] = sets[mask].add(temporal.Interval{From: frame, To: frame})
			}
		}
	}
	if got, want := sets[0b1101110], (intervalSet{{From: 1, To: 3}, {From: 5, To: 6}}); !slices.Equal(got, want) {
		t.Fatalf("adding frames one by one gives %v, want %v", got, want)
	}
	for x, a := range sets {
		for y, b := range sets {
			if got := a.intersect(b, nil); !slices.Equal(got, sets[x&y]) {
				t.Fatalf("%v intersect %v = %v", a, b, got)
			}
			if got := a.minus(b, nil); !slices.Equal(got, sets[x&^y]) {
				t.Fatalf("%v minus %v = %v", a, b, got)
			}
			if got := a.covers(b); got != (y&^x == 0) {
				t.Fatalf("%v covers %v = %t", a, b, got)
			}
			if got := a.meets(b); got != (x&y != 0) {
				t.Fatalf("%v meets %v = %t", a, b, got)
			}
			if len(b) == 1 && a.has(b[0]) != slices.Contains(a, b[0]) {
				t.Fatalf("%v has %v = %t", a, b[0], a.has(b[0]))
			}
		}
	}
}
