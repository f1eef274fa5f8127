package db

import (
	"cmp"
	"context"
	"fmt"

	"github.com/tplexdb/tplex/internal/temporal"
)

// personIn returns the vertex of a label, and the ticks of the filter's window that can have contacts. It warns if there are none.
func (sel *Selection) personIn(ctx context.Context, label string) (temporal.Vertex, temporal.Interval, error) {
	if err := cmp.Or(sel.Snapshot().requireOpen(), context.Cause(ctx)); err != nil {
		return 0, temporal.Interval{}, err
	}
	if err := sel.requireNoMinDuration(); err != nil {
		return 0, temporal.Interval{}, err
	}
	v, hasContacts, err := sel.state.lookupKnown(label)
	if err == nil && !hasContacts {
		sel.state.warn(fmt.Sprintf("%q was only seen alone", label))
		return 0, temporal.Interval{From: 0, To: -1}, nil
	}
	window := sel.state.window(sel.asked.From, sel.asked.To)
	if err == nil && window.Empty() {
		sel.state.warn(sel.state.emptyWindow())
	}
	return v, window, err
}

func (s *state) emptyWindow() string {
	first, last := s.clock().AppendTime(nil, s.Index.First), s.clock().AppendTime(nil, s.Index.Last)
	return fmt.Sprintf("the window has no contacts: they go from %s to %s", first, last)
}

func (sel *Selection) warnOfNoContact(label string, inPlexes bool) {
	text := fmt.Sprintf("%q has no contact in the window", label)
	if inPlexes {
		text += fmt.Sprintf(" that lies within a plex of %d or more", sel.params.MinSize)
	}
	sel.state.warn(text)
}
