package times

import "time"

// A Fork reads times on another goroutine, as its Reader did when it was made.
type Fork struct {
	Reader
	origin reading
}

// A reading is all that a row can change about how later ones are read.
type reading struct {
	tick  time.Duration
	point byte
}

func (r *Reader) reading() reading { return reading{r.timeline.clock.Tick, r.format.point} }

// Fork returns a Fork of r, with a timeline of its own.
func (r *Reader) Fork() *Fork {
	timeline := *r.timeline
	timeline.rounded, timeline.repeatedHours = 0, 0
	f := &Fork{*r, r.reading()}
	f.timeline = &timeline
	return f
}

// Include notes a span that is kept.
func (r *Reader) Include(s Span) { r.timeline.Include(s) }

// Agrees reports whether r would have read the times of a Fork as that has, and is none the wiser for them.
func (r *Reader) Agrees(f *Fork) bool { return f.origin == f.reading() && f.origin == r.reading() }

// Join makes it as if r had read the times of a Fork that it agrees with.
func (r *Reader) Join(f *Fork) {
	t, theirs := r.timeline, f.timeline
	t.Include(Span{First: theirs.first, Last: theirs.last})
	t.repeatedHours += theirs.repeatedHours
	if theirs.rounded > 0 {
		t.rounded += theirs.rounded
		t.roundedTo = theirs.roundedTo
	}
}
