package input

import (
	"github.com/tplexdb/tplex/input/internal/layout"
	"github.com/tplexdb/tplex/input/internal/times"
)

// exampleRows is how many rows of a table are put into words, so that the user sees how they were understood.
const exampleRows = 3

// noteExample puts the latest row into words, if it is among the first.
func (r *rowReader) noteExample(span times.Span, event layout.Event) {
	if len(r.examples) == exampleRows {
		return
	}
	when := ""
	switch first := r.spell(span.First); {
	case r.Static:
	case event == layout.On, span.Unended && r.reader.set.OpenEnd == times.LastTime:
		when = "from " + first + " on"
	case event == layout.Off:
		when = "until " + first
	case span.Open:
		when = "from " + first + " until just before " + r.spell(span.Last)
	case span.Last > span.First:
		when = "from " + first + " to " + r.spell(span.Last)
	default:
		when = "at " + first
	}
	r.examples = append(r.examples, r.Shape.Sentence(r.cells.u, r.cells.others, when))
}

// spell returns a tick as a number, or as the clocks in the file's zone showed it.
func (r *rowReader) spell(tick int64) string {
	clock := r.reader.timeline.Clock()
	if clock.Dates {
		return clock.Time(tick).In(r.reader.set.Zone).Format("2 Jan 2006 15:04:05.999999999")
	}
	return string(clock.AppendTime(nil, tick))
}
