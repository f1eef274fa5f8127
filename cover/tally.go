package cover

import "github.com/tplexdb/tplex/internal/temporal"

// noFrames is empty, and stays so within any interval.
var noFrames = interval{From: temporal.Never, To: temporal.Never - 1}

// A tally tells in which frames several intervals overlap. It holds their first frames in order, and apart from
// those their last frames in order. Then n of them overlap from the (i+n)-th first frame to the (i+1)-th last one.
type tally []interval

func (t *tally) add(added interval) {
	*t = append(*t, added)
	s := *t
	for i := len(s) - 1; i > 0 && s[i-1].From > added.From; i-- {
		s[i].From, s[i-1].From = s[i-1].From, added.From
	}
	for i := len(s) - 1; i > 0 && s[i-1].To > added.To; i-- {
		s[i].To, s[i-1].To = s[i-1].To, added.To
	}
}

// avoid shortens span, which holds a frame, so that it keeps off those frames of gap
// in which n intervals overlap. The result is empty if the frame itself is one of them.
func (t tally) avoid(span interval, frame int64, gap interval, n int) interval {
	if n == 0 {
		return keepOff(span, frame, gap)
	}
	for i := n - 1; i < len(t) && t[i].From <= gap.To; i++ {
		span = keepOff(span, frame, gap.Within(interval{From: t[i].From, To: t[i-n+1].To}))
	}
	return span
}

// keepOff returns the part of span around a frame that has none of the banned frames.
func keepOff(span interval, frame int64, banned interval) interval {
	switch {
	case banned.Empty():
	case banned.From > frame:
		span.To = min(span.To, banned.From-1)
	case banned.To < frame:
		span.From = max(span.From, banned.To+1)
	default:
		span = noFrames
	}
	return span
}
