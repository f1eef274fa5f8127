package temporal

import (
	"math/rand/v2"
	"testing"
)

func TestACoverHoldsEverythingAndStaysSmall(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	const wideGap = 1 << 40
	var added []Interval
	for i, at := 0, int64(0); i < 10*maxCoverIntervals; i++ {
		if at += r.Int64N(1000); i == maxCoverIntervals {
			at += wideGap
		}
		added = append(added, Interval{at, at + r.Int64N(20)})
	}
	c := CoverOf(added...)
	for _, i := range added {
		if part := c.Within(i); len(part) != 1 || part[0] != i {
			t.Fatalf("of %v it holds %v", i, part)
		}
	}
	if len(c) > maxCoverIntervals || c.Overlaps(Interval{wideGap / 2, wideGap / 2}) {
		t.Errorf("it has %d intervals, or closed the widest gap", len(c))
	}
}
