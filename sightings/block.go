package sightings

import (
	"context"
	"math"

	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// maxTick bounds what decoders accept, so that differences between ticks never overflow.
const maxTick = math.MaxInt64 / 2

// A block is at least one sighting. All of them have places, or all have positions.
type block []sighting

// A dictionary numbers the labels of a block as they come. Each is written where it first occurs.
type dictionary map[string]int

func (d dictionary) put(b *wire.Buffer, label string) {
	number, known := d[label]
	if !known {
		number = len(d)
		d[label] = number
	}
	b.Count(number)
	if !known {
		b.Text(label)
	}
}

// getLabel reads what a dictionary has put, given the labels so far.
func getLabel(r *wire.Reader, labels *[]string) string {
	number := r.Uint()
	if number == uint64(len(*labels)) {
		*labels = append(*labels, string(r.Bytes()))
	}
	if !r.Require(number < uint64(len(*labels))) {
		return ""
	}
	return (*labels)[number]
}

func putTicks(b *wire.Buffer, ticks temporal.Interval, before int64) {
	b.Int(ticks.From - before)
	b.Uint(uint64(ticks.To - ticks.From))
}

func getTicks(r *wire.Reader, before int64) (ticks temporal.Interval) {
	ticks.From = before + r.Int()
	ticks.To = ticks.From + int64(r.Uint())
	r.Require(-maxTick <= ticks.From && ticks.From <= ticks.To && ticks.To <= maxTick)
	return ticks
}

func (b block) encode() []byte {
	var out wire.Buffer
	vertices, places, before := dictionary{}, dictionary{}, int64(0)
	out.Count(len(b))
	for _, s := range b {
		putTicks(&out, s.Interval, before)
		before = s.From
		vertices.put(&out, s.Vertex)
		places.put(&out, s.Place)
		if s.IsPosition() {
			out.Float(s.X)
			out.Float(s.Y)
		}
	}
	return out
}

func decodeBlock(r *wire.Reader, space pairing.Space) (b block) {
	var vertices, places []string
	before := int64(0)
	for n := r.Count(); len(b) < n && !r.Failed(); {
		s := sighting{Interval: getTicks(r, before), Vertex: getLabel(r, &vertices), Place: getLabel(r, &places), Old: true}
		before = s.From
		if s.IsPosition() {
			s.X, s.Y = r.Float(), r.Float()
			r.Require(space.IsValid() && space.Has(s.X, s.Y))
		}
		b = append(b, s)
		r.Require(s.Vertex != "" && s.IsPosition() == b[0].IsPosition())
	}
	r.Require(len(b) > 0)
	return b
}

func loadBlock(ctx context.Context, r store.Reader, root Root, e entry) (block, error) {
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	return store.Load(r, e.id, "sightings", func(r *wire.Reader) block { return decodeBlock(r, root.Space()) })
}

// tally returns how many sightings each vertex has.
func (b block) tally() map[string]int64 {
	counts := map[string]int64{}
	for _, s := range b {
		counts[s.Vertex]++
	}
	return counts
}
