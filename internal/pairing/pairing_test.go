package pairing

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

type meeting struct {
	u, v string
	tick int64
}

func addMeetings(to map[meeting]bool, u, v string, ticks temporal.Interval) {
	for tick := ticks.From; tick <= ticks.To; tick++ {
		to[meeting{min(u, v), max(u, v), tick}] = true
	}
}

func pair(rules Rules, all []Sighting) (map[meeting]bool, error) {
	found := map[meeting]bool{}
	p := New(rules, func(c Contact) error {
		addMeetings(found, c.U, c.V, c.Interval)
		return nil
	})
	for _, s := range slices.SortedFunc(slices.Values(all), Compare) {
		if err := p.Add(s); err != nil {
			return nil, err
		}
	}
	return found, p.Finish()
}

func haversine(a, b Sighting) float64 {
	const radians = math.Pi / 180
	squaredSine := func(degrees float64) float64 { return math.Pow(math.Sin(degrees*radians/2), 2) }
	h := squaredSine(a.Y-b.Y) + math.Cos(a.Y*radians)*math.Cos(b.Y*radians)*squaredSine(a.X-b.X)
	return 2 * 6371008.8 * math.Asin(math.Sqrt(min(h, 1)))
}

func TestPositionsAgreeWithBruteForce(t *testing.T) {
	euclid := func(a, b Sighting) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }
	for name, region := range map[string]struct {
		Space
		x, y, width, height float64
	}{
		"around the origin": {Space{7, false}, -30, -30, 60, 60},
		"far from it":       {Space{0.5, false}, 7e11, -5e6, 5, 5},
		"beyond all cells":  {Space{1e-9, false}, 1e30, 0, 0, 1e-7},
		"the date line":     {Space{500, true}, 179.98, -0.02, 0.04, 0.04},
		"Greenwich":         {Space{2, true}, -0.0002, 51.4, 0.0004, 0.0002},
		"the north pole":    {Space{300, true}, -180, 89.98, 360, 0.02},
		"the south pole":    {Space{1, true}, -180, -90, 360, 0.0001},
		"the whole globe":   {Space{4e6, true}, -180, -90, 360, 180},
		"most of the way":   {Space{1.9e7, true}, -180, -90, 360, 180},
		"all of the way":    {Space{3e7, true}, -180, -90, 360, 180},
	} {
		r := rand.New(rand.NewPCG(1, 2))
		all := make([]Sighting, 900) // so that the grid is purged
		for i := range all {
			from := r.Int64N(60)
			s := Sighting{Vertex: fmt.Sprint(r.IntN(40)), X: region.x + r.Float64()*region.width, Y: region.y + r.Float64()*region.height, Old: r.IntN(3) == 0}
			s.Interval = temporal.Interval{From: from, To: from + r.Int64N(3)*r.Int64N(3)}
			if region.Degrees && s.X > 180 {
				s.X -= 360
			}
			all[i] = s
		}
		distance := map[bool]func(a, b Sighting) float64{false: euclid, true: haversine}[region.Degrees]
		want := map[meeting]bool{}
		for _, a := range all {
			for _, b := range all {
				if !a.Old && a.Vertex != b.Vertex && a.Overlaps(b.Interval) && distance(a, b) <= region.Distance {
					addMeetings(want, a.Vertex, b.Vertex, a.Within(b.Interval))
				}
			}
		}
		got, err := pair(Rules{Space: region.Space, MaxCrowd: 40}, all)
		if err != nil || len(want) < 50 || !maps.Equal(got, want) {
			t.Errorf("%s: got %d contacts and %v, want %d", name, len(got), err, len(want))
		}
	}
}

func TestAnOldCrowdIsNoError(t *testing.T) {
	for _, place := range []string{"", "hall"} {
		var all []Sighting
		for _, vertex := range []string{"a", "b", "c"} {
			all = append(all, Sighting{Vertex: vertex, Place: place, Old: true})
		}
		if found, err := pair(Rules{Space: Space{Distance: 1}, MaxCrowd: 2}, all); err != nil || len(found) > 0 {
			t.Errorf("at %q: got %v, %v", place, found, err)
		}
	}
}

func TestOnlyThePositionsThatLastTakeMemory(t *testing.T) {
	rules := Rules{Space: Space{Distance: 1}, MaxCrowd: 2, Memory: 1 << 20}
	for ticksApart, want := range []error{resources.ErrMemory, nil} {
		all := make([]Sighting, 5000)
		for i := range all {
			tick := int64(i * ticksApart)
			all[i] = Sighting{Interval: temporal.Interval{From: tick, To: tick}, Vertex: fmt.Sprint(i), X: float64(9 * i)}
		}
		if _, err := pair(rules, all); !errors.Is(err, want) {
			t.Errorf("%d ticks apart: got %v, want %v", ticksApart, err, want)
		}
	}
}
