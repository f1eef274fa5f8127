package pairing

import (
	"cmp"
	"strings"
	"unsafe"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// A Sighting says where a vertex was at every tick of an interval: at a Place or, if that is empty, at the position X, Y.
type Sighting struct {
	temporal.Interval
	Vertex, Place string
	X, Y          float64
	Old           bool // an earlier ingest has paired it with the other old ones
}

// IsPosition reports whether the sighting has coordinates in place of a Place.
func (s Sighting) IsPosition() bool { return s.Place == "" }

// Size returns the bytes that the sighting takes in memory.
func (s Sighting) Size() int { return int(unsafe.Sizeof(s)) + len(s.Vertex) + len(s.Place) + 8 }

// Detached returns s with its own copy of the labels, which lets go of the block of text that they are part of.
func (s Sighting) Detached() Sighting {
	var both strings.Builder
	both.Grow(len(s.Vertex) + len(s.Place))
	both.WriteString(s.Vertex)
	both.WriteString(s.Place)
	s.Vertex, s.Place = both.String()[:len(s.Vertex)], both.String()[len(s.Vertex):]
	return s
}

// Compare orders sightings by place, and then by time. Equal ones follow each other, the old ones first.
func Compare(a, b Sighting) int {
	switch {
	case a.Place != b.Place:
		return strings.Compare(a.Place, b.Place)
	case a.From != b.From:
		return cmp.Compare(a.From, b.From)
	case a.Vertex != b.Vertex:
		return strings.Compare(a.Vertex, b.Vertex)
	}
	return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y), cmp.Compare(bit(b.Old), bit(a.Old)))
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// Codec sorts sightings on disk.
var Codec = spill.Codec[Sighting]{Compare: Compare, Size: Sighting.Size, Write: write, Read: read}

// The flags before each sighting in a sorted run.
const (
	isOld = 1 << iota
	hasNewPlace
)

func write(b *wire.Buffer, before, s Sighting) {
	b.Uint(bit(s.Old)*isOld | bit(s.Place != before.Place)*hasNewPlace)
	if s.Place != before.Place {
		b.Text(s.Place)
	}
	b.Text(s.Vertex)
	b.Int(s.From - before.From)
	b.Int(s.To - s.From)
	if s.IsPosition() {
		b.Float(s.X)
		b.Float(s.Y)
	}
}

func read(r *wire.Reader, before Sighting) Sighting {
	flags := r.Uint()
	s := Sighting{Place: before.Place, Old: flags&isOld != 0}
	if flags&hasNewPlace != 0 {
		s.Place = string(r.Bytes())
	}
	s.Vertex = string(r.Bytes())
	s.From = before.From + r.Int()
	s.To = s.From + r.Int()
	if s.IsPosition() {
		s.X, s.Y = r.Float(), r.Float()
	}
	return s
}
