package pairing

import (
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A grid holds the positions that still last, in cubic cells that are twice as wide as the reach (the cell method
// for fixed-radius near neighbours). A new position is compared with two cells along each axis. A fixed share of the
// vertices in a cell meet each other, so the work is proportional to the positions and their contacts.
type grid struct {
	Rules
	reach    float64
	cells    map[cell][]track
	fixes    int // in the cells, also those that are over
	purgeAt  int // the number of fixes at which those are removed
	contacts joiner
}

type cell [3]int64

// A track is the fixes of one vertex in one cell, in the order of their last ticks.
// It has several if they last until after the next, or are rounded to one tick.
type track struct {
	vertex string
	fixes  []fix
	box    *Box // around them, if there have been several
}

// A fix is what the grid keeps of a position.
type fix struct {
	at   Point
	last int64
	old  bool
}

func newGrid(rules Rules, emit func(Contact) error) grid {
	return grid{Rules: rules, reach: rules.Reach(), contacts: joiner{emit: emit, latest: map[[2]string]int{}}}
}

// add pairs a position with those that began before it.
func (g *grid) add(s Sighting) error {
	if err := g.purge(s.From); err != nil {
		return err
	}
	arrival := fix{g.Point(s.X, s.Y), s.To, s.Old}
	crowd := 1
	for c := range g.cellsAround(arrival.at) {
		for _, other := range g.cells[c] {
			if other.vertex == s.Vertex {
				continue
			}
			last, meets := other.lastMeeting(arrival, s.From, g.reach)
			if !meets {
				continue
			}
			if crowd++; crowd > g.MaxCrowd {
				return &CrowdError{s}
			}
			if err := g.contacts.add(s.Vertex, other.vertex, temporal.Interval{From: s.From, To: last}); err != nil {
				return err
			}
		}
	}
	g.insert(s.Vertex, arrival)
	return nil
}

// lastMeeting returns until when the track meets a fix that begins now, if it does.
func (t track) lastMeeting(arrival fix, now int64, reach float64) (last int64, meets bool) {
	if t.box != nil && !t.box.IsWithin(reach, arrival.at) {
		return 0, false
	}
	for i := len(t.fixes) - 1; i >= 0 && t.fixes[i].last >= now; i-- {
		f := &t.fixes[i]
		if (!f.old || !arrival.old) && f.at.IsWithin(reach, arrival.at) {
			return min(f.last, arrival.last), true
		}
	}
	return 0, false
}

// since returns the position of the first fix that lasts until a tick.
func (t track) since(tick int64) int {
	return sort.Search(len(t.fixes), func(i int) bool { return t.fixes[i].last >= tick })
}

// cellOf returns the cell of a point that is moved by shift along each axis.
func (g *grid) cellOf(p Point, shift float64) (c cell) {
	const farthest = 1 << 60 // beyond that, neighbouring floats are out of each other's reach
	axes := 2
	if g.Degrees {
		axes = 3
	}
	for axis := range axes {
		c[axis] = int64(max(-farthest, min(farthest, math.Floor((p[axis]+shift)/(2*g.reach)))))
	}
	return c
}

// cellsAround yields the cells that may hold a point within reach of p.
func (g *grid) cellsAround(p Point) iter.Seq[cell] {
	return func(yield func(cell) bool) {
		low, high := g.cellOf(p, -g.reach), g.cellOf(p, g.reach)
		for x := low[0]; x <= high[0]; x++ {
			for y := low[1]; y <= high[1]; y++ {
				for z := low[2]; z <= high[2]; z++ {
					if !yield(cell{x, y, z}) {
						return
					}
				}
			}
		}
	}
}

func (g *grid) insert(vertex string, f fix) {
	g.fixes++
	c := g.cellOf(f.at, 0)
	tracks := g.cells[c]
	i := slices.IndexFunc(tracks, func(t track) bool { return t.vertex == vertex })
	if i < 0 {
		g.cells[c] = append(tracks, track{vertex: vertex, fixes: []fix{f}})
		return
	}
	t := &tracks[i]
	if t.box == nil {
		t.box = &Box{t.fixes[0].at, t.fixes[0].at}
	}
	t.box.Include(f.at)
	t.fixes = slices.Insert(t.fixes, t.since(f.last+1), f)
}

// purge removes the fixes that are over, each time that their number has doubled.
func (g *grid) purge(now int64) error {
	const fewFixes, bytesPerTrack, bytesPerFix = 256, 192, 64
	if g.fixes < g.purgeAt {
		return nil
	}
	old := g.cells
	g.cells, g.fixes = make(map[cell][]track, len(old)), 0 // a map never shrinks
	bytes := 0
	for c, tracks := range old {
		lasting := tracks[:0]
		for _, t := range tracks {
			if t.fixes = t.fixes[t.since(now):]; len(t.fixes) > 0 {
				lasting = append(lasting, t)
				g.fixes += len(t.fixes)
				bytes += bytesPerTrack + bytesPerFix*len(t.fixes)
			}
		}
		if len(lasting) > 0 {
			g.cells[c] = lasting
		}
	}
	g.purgeAt = 2*g.fixes + fewFixes
	// They may double until the next purge, and may take half of the memory.
	if need := 4 * int64(bytes); g.Memory > 0 && need > g.Memory {
		return &resources.ShortError{What: "the positions of one tick", Have: g.Memory, Need: need}
	}
	return nil
}

// A joiner makes one contact of the recent ones of a pair that overlap, as those of positions that last do.
type joiner struct {
	emit     func(Contact) error
	contacts []Contact
	latest   map[[2]string]int // the position of each pair's last contact
}

// add takes a contact that begins no earlier than those before it.
func (j *joiner) add(u, v string, ticks temporal.Interval) error {
	const mostContacts = 1 << 15
	if v < u {
		u, v = v, u
	}
	if i, ok := j.latest[[2]string{u, v}]; ok && j.contacts[i].Overlaps(ticks) {
		j.contacts[i].Interval = j.contacts[i].Hull(ticks)
		return nil
	}
	j.latest[[2]string{u, v}] = len(j.contacts)
	j.contacts = append(j.contacts, Contact{ticks, u, v})
	if len(j.contacts) < mostContacts {
		return nil
	}
	return j.flush()
}

func (j *joiner) flush() error {
	for _, c := range j.contacts {
		if err := j.emit(c); err != nil {
			return err
		}
	}
	j.contacts = j.contacts[:0]
	clear(j.latest)
	return nil
}
