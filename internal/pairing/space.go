package pairing

import (
	"fmt"
	"math"
)

// A Space says what coordinates mean, and how near two positions are if they meet.
type Space struct {
	Distance float64 // in the unit of the coordinates, or in metres for degrees
	Degrees  bool    // X is the longitude and Y the latitude
}

// MaxCoordinate bounds coordinates and distances, so that their squares never overflow.
const MaxCoordinate = 1e100

const earthRadius = 6_371_008.8 // the mean one, in metres

func (s Space) String() string {
	if s.Degrees {
		return fmt.Sprintf("%v metres of longitude and latitude", s.Distance)
	}
	return fmt.Sprintf("%v units of x and y", s.Distance)
}

// IsValid reports whether the distance is a positive number.
func (s Space) IsValid() bool { return 0 < s.Distance && s.Distance <= MaxCoordinate }

// Has reports whether there is such a position.
func (s Space) Has(x, y float64) bool {
	if s.Degrees {
		return math.Abs(x) <= 180 && math.Abs(y) <= 90
	}
	return math.Abs(x) <= MaxCoordinate && math.Abs(y) <= MaxCoordinate
}

// A Point is a position in three dimensions, where the date line and the poles are places like any other.
// A plane has 0 for the third.
type Point [3]float64

// Point returns where a position is.
func (s Space) Point(x, y float64) Point {
	if !s.Degrees {
		return Point{x, y}
	}
	sinLon, cosLon := math.Sincos(x * math.Pi / 180)
	sinLat, cosLat := math.Sincos(y * math.Pi / 180)
	return Point{earthRadius * cosLat * cosLon, earthRadius * cosLat * sinLon, earthRadius * sinLat}
}

// Reach returns the longest straight line between two points that meet. On the globe that is the chord of the distance.
func (s Space) Reach() float64 {
	const rounding = 1 + 1e-9 // so that 0.1 and 0.4 are 0.3 apart, which as floats they are not
	if !s.Degrees {
		return s.Distance * rounding
	}
	angle := min(s.Distance/earthRadius, math.Pi)
	return 2 * earthRadius * math.Sin(angle/2) * rounding
}

// IsWithin reports whether p is at most reach from q.
func (p Point) IsWithin(reach float64, q Point) bool {
	dx, dy, dz := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	return dx*dx+dy*dy+dz*dz <= reach*reach
}

// A Box is the points whose coordinates lie from those of Low to those of High.
type Box struct{ Low, High Point }

// Include makes the box large enough to hold p.
func (b *Box) Include(p Point) {
	for axis, x := range p {
		b.Low[axis], b.High[axis] = min(b.Low[axis], x), max(b.High[axis], x)
	}
}

// IsWithin reports whether some point of the box is at most reach from p.
func (b *Box) IsWithin(reach float64, p Point) bool {
	var nearest Point
	for axis, x := range p {
		nearest[axis] = max(b.Low[axis], min(x, b.High[axis]))
	}
	return p.IsWithin(reach, nearest)
}
