package window

import (
	"slices"

	"github.com/tplexdb/tplex/internal/scratch"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A Window is the graph of one frame, called now, which moves forward through a History.
//
// Moving costs nothing. A list of links is brought up to date only when it is read, so a worker
// pays neither for the starts that others search nor for the vertices that it never looks at.
// The slices that a Window returns are valid until it moves.
type Window struct {
	history    *History
	now        int64
	firstFresh int32 // the edges from here up to started begin now
	started    int32
	listCache
	marks []int32

	linked   []temporal.Local // the vertices with links, and some that have lost them; see Linked
	isLinked []bool
	seen     int32 // the edges whose ends have been put in linked
}

// Enter puts the window in a history, of which it may keep about so many bytes. If it is not where the window was
// last, that is before its first start.
func (w *Window) Enter(h *History, bytes int64) {
	if h != w.history {
		w.history = h
		w.linked, w.isLinked, w.seen = w.linked[:0], nil, 0
		w.reset(h, bytes)
		w.marks = scratch.AtLeast(w.marks, len(h.Vertices))
	}
	w.links = w.copies
	if h.steady {
		w.links = h.links
	}
}

// Leave lets go of the history's memory until the next Enter.
func (w *Window) Leave() { w.links = nil }

// Marks returns a number for each vertex, which is 0. One step of the search at a time may use them, and must set them back.
func (w *Window) Marks() []int32 { return w.marks }

// History returns the one that the window is in.
func (w *Window) History() *History { return w.history }

// Now returns the window's frame.
func (w *Window) Now() int64 { return w.now }

// MoveTo moves forward to the frame in which the edges from first up to end start.
func (w *Window) MoveTo(first, end int) {
	w.now = w.history.Edges[first].From
	w.firstFresh, w.started = int32(first), int32(end)
}

// IsFresh reports whether the edge at a position, which must have started, starts now.
func (w *Window) IsFresh(edge int32) bool { return edge >= w.firstFresh }

// End returns the last frame of the edge at a position.
func (w *Window) End(edge int32) int64 { return w.history.Edges[edge].To }

// Up returns the live links of v to higher vertices.
func (w *Window) Up(v temporal.Local) []Link { return w.live(upList(v)) }

// Down returns the live links of v to lower vertices.
func (w *Window) Down(v temporal.Local) []Link { return w.live(downList(v)) }

// Links returns all live links of v, as two lists.
func (w *Window) Links(v temporal.Local) [2][]Link { return [2][]Link{w.Up(v), w.Down(v)} }

// Fresh returns the links of v that start now, as two lists. It does not walk the older ones.
func (w *Window) Fresh(v temporal.Local) (fresh [2][]Link) {
	for side, i := range [2]int{upList(v), downList(v)} {
		if !w.place(i).is(i) {
			fresh[side] = w.history.list(i)[w.history.linksBefore(i, w.firstFresh):w.history.linksBefore(i, w.started)]
			continue
		}
		l := w.admitted(i)
		first := l.future
		for first > l.live && w.IsFresh(w.links[first-1].Edge) {
			first--
		}
		fresh[side] = w.links[first:l.future]
	}
	return fresh
}

// Degree returns the number of neighbours of v. For a hub it may be too high, so that the
// question does not cost a walk over the hub's links each time that one of them ends.
func (w *Window) Degree(v temporal.Local) int {
	const linksPerGuess = 64 // a walk is paid for by one question for every so many links
	up, i := len(w.Up(v)), downList(v)
	if w.isPartial && !w.place(i).is(i) && len(w.history.list(i)) > 4*linksPerGuess { // its copy might not last long enough to pay
		return up + w.history.linksBefore(i, w.started)
	}
	down := w.admitted(i)
	if down.earliestEnd < w.now {
		down.guesses++
		if down.future-down.live <= down.guesses*linksPerGuess {
			w.dropEnded(down)
		}
	}
	return up + int(down.future-down.live)
}

// ExactDegree returns the number of neighbours of v, whatever that costs.
func (w *Window) ExactDegree(v temporal.Local) int { return len(w.Up(v)) + len(w.Down(v)) }

// Linked returns the vertices that have a live link, in ascending order.
func (w *Window) Linked() []temporal.Local {
	if w.seen == w.started {
		return w.linked
	}
	if w.isLinked == nil {
		w.isLinked = make([]bool, len(w.history.Vertices))
	}
	for _, e := range w.history.Edges[w.seen:w.started] {
		for _, v := range [...]temporal.Local{e.U, e.V} {
			if !w.isLinked[v] {
				w.isLinked[v] = true
				w.linked = append(w.linked, v)
			}
		}
	}
	w.seen = w.started
	w.linked = slices.DeleteFunc(w.linked, func(v temporal.Local) bool {
		w.isLinked[v] = w.ExactDegree(v) > 0
		return !w.isLinked[v]
	})
	slices.Sort(w.linked)
	return w.linked
}

func (w *Window) live(i int) []Link {
	l := w.updated(i)
	return w.links[l.live:l.future]
}

// upSinceJustBefore returns the links up of v that are live, or ended in the frame before.
func (w *Window) upSinceJustBefore(v temporal.Local) []Link {
	l := w.updated(upList(v))
	if l.ended < l.live && w.End(w.links[l.ended].Edge) < w.now-1 {
		l.ended = l.live
	}
	return w.links[l.ended:l.future]
}
