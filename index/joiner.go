package index

import "github.com/tplexdb/tplex/internal/temporal"

// A joiner turns the contacts of consecutive slabs into runs of frames.
//
// Within a segment a pair's contacts lie together, so joining them takes no lookup. Only a run that
// comes within Δ of the next slab can be prolonged by it, and only such runs enter the table of
// open ones. For a small Δ, and for a graph in one segment, that table stays almost empty.
type joiner struct {
	delta      int64
	firstFrame int64
	ticks      interval // whose contacts are wanted

	edges   []temporal.Edge // the runs so far
	periods []uint32        // for each run that began in the current slab, its first period

	readThrough int64 // the last tick of the slab before
	open        temporal.Numbering[temporal.Pair[temporal.Local]]
	latest      []int32 // for each open pair, the position of its last run in edges
}

// reset prepares for the runs in the given frames of a view, and reuses the tables.
func (j *joiner) reset(v *View, frames interval, edges []temporal.Edge) {
	j.open.Clear()
	*j = joiner{
		delta: v.delta, firstFrame: v.frames.From, ticks: v.ticksOf(frames), readThrough: -temporal.Never,
		edges: edges, periods: j.periods[:0], open: j.open, latest: j.latest[:0],
	}
}

// add takes the contacts of the pair u and v in a segment, from a period on.
func (j *joiner) add(s *chainedSegment, runs []numberRun, since uint32, u, v temporal.Local) {
	last := -1
	for period, span := range s.stretches(runs, since) {
		if span.From > j.ticks.To {
			return
		}
		from := max(span.From-j.delta, j.firstFrame)
		if last < 0 && from <= j.readThrough+1 {
			last = j.openRun(u, v)
		}
		if last >= 0 && from <= j.edges[last].To+1 {
			j.edges[last].To = span.To
			continue
		}
		last = len(j.edges)
		j.edges = append(j.edges, temporal.Edge{Interval: interval{From: from, To: span.To}, U: u, V: v})
		j.periods = append(j.periods, period)
	}
}

// openRun returns the position of the last run of u and v that was left open, or -1.
func (j *joiner) openRun(u, v temporal.Local) int {
	n := j.open.Find(temporal.PairOf(u, v))
	if n < 0 {
		return -1
	}
	return int(j.latest[n])
}

// newest returns the runs that began in the current slab.
func (j *joiner) newest() []temporal.Edge { return j.edges[len(j.edges)-len(j.periods):] }

// endSlab says that all of slabs[0] has been added. The other slabs are still to be read.
func (j *joiner) endSlab(slabs directory) {
	if len(slabs) > 1 {
		j.leaveOpen(slabs[1].From)
	}
	j.readThrough = slabs[0].To
	j.periods = j.periods[:0]
}

// leaveOpen notes the newest runs that a contact at the given tick would prolong.
func (j *joiner) leaveOpen(tick int64) {
	for i := len(j.edges) - len(j.periods); i < len(j.edges); i++ {
		e := &j.edges[i]
		if tick-j.delta > e.To+1 {
			continue
		}
		n := j.open.Number(temporal.PairOf(e.U, e.V))
		if int(n) == len(j.latest) {
			j.latest = append(j.latest, 0)
		}
		j.latest[n] = int32(i)
	}
}
