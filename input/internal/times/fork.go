package times

import "time"

// A Fork reads times on another goroutine, as its Reader did when it was made.
type Fork struct {
	Reader
	origin readerState
}

// A readerState is all that a row can change about how later ones are read.
type readerState struct {
	tick  time.Duration
	point byte
}

func (r *Reader) state() readerState { return readerState{r.timeline.clock.Tick, r.format.point} }

// Fork returns a Fork of r, with a timeline of its own.
func (r *Reader) Fork() *Fork {
	timeline := *r.timeline
	timeline.rounded, timeline.repeatedHours, timeline.unended = 0, 0, 0
	f := &Fork{*r, r.state()}
	f.timeline = &timeline
	return f
}

// Include notes a span that is kept.
func (r *Reader) Include(s Span) { r.timeline.Include(s) }

// Agrees reports whether r is still in the state in which a Fork was made, and the rows of the Fork have not changed that state.
func (r *Reader) Agrees(f *Fork) bool { return f.origin == f.state() && f.origin == r.state() }

// Join adds the range and the counts of a Fork that r agrees with.
func (r *Reader) Join(f *Fork) {
	t, theirs := r.timeline, f.timeline
	if theirs.included > 0 {
		t.Include(Span{First: theirs.first, Last: theirs.latest.Last, Open: theirs.latest.Open})
	}
	t.unended += theirs.unended
	t.repeatedHours += theirs.repeatedHours
	if theirs.rounded > 0 {
		t.rounded += theirs.rounded
		t.roundedTo = theirs.roundedTo
	}
}
