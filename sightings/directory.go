package sightings

import (
	"github.com/tplexdb/tplex/internal/pairing"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

// A directory lists the blocks, oldest first.
type directory []entry

type entry struct {
	id store.ID
	summary
}

// A summary says when and where the sightings of a block are.
type summary struct {
	temporal.Interval
	count                 int
	firstPlace, lastPlace string      // in byte order; empty for positions
	box                   pairing.Box // around the positions
}

func (s summary) hasPositions() bool { return s.firstPlace == "" }

func (b block) describe(space pairing.Space) summary {
	first := b[0]
	sum := summary{Interval: first.Interval, count: len(b), firstPlace: first.Place, lastPlace: first.Place}
	if first.IsPosition() {
		p := space.Point(first.X, first.Y)
		sum.box = pairing.Box{Low: p, High: p}
	}
	for _, s := range b {
		sum.Interval = sum.Hull(s.Interval)
		sum.firstPlace, sum.lastPlace = min(sum.firstPlace, s.Place), max(sum.lastPlace, s.Place)
		if s.IsPosition() {
			sum.box.Include(space.Point(s.X, s.Y))
		}
	}
	return sum
}

func (d directory) encode() []byte {
	var b wire.Buffer
	b.Count(len(d))
	before := int64(0)
	for _, e := range d {
		b.Uint(uint64(e.id))
		b.Count(e.count)
		putTicks(&b, e.Interval, before)
		before = e.From
		b.Text(e.firstPlace)
		if !e.hasPositions() {
			b.Text(e.lastPlace)
			continue
		}
		for axis := range e.box.Low {
			b.Float(e.box.Low[axis])
			b.Float(e.box.High[axis])
		}
	}
	return b
}

func decodeDirectory(r *wire.Reader) (d directory) {
	before := int64(0)
	for n := r.Count(); len(d) < n && !r.Failed(); {
		e := entry{id: store.ID(r.Uint())}
		e.count = int(r.Uint())
		e.Interval = getTicks(r, before)
		before = e.From
		e.firstPlace = string(r.Bytes())
		if e.hasPositions() {
			for axis := range e.box.Low {
				e.box.Low[axis], e.box.High[axis] = r.Float(), r.Float()
				r.Require(e.box.Low[axis] <= e.box.High[axis])
			}
		} else {
			e.lastPlace = string(r.Bytes())
		}
		r.Require(e.count > 0 && e.firstPlace <= e.lastPlace)
		d = append(d, e)
	}
	return d
}

func loadDirectory(r store.Reader, root Root) (directory, error) {
	if root.Blocks == 0 {
		return nil, nil
	}
	return store.Load(r, root.Blocks, "the directory of sightings", decodeDirectory)
}
