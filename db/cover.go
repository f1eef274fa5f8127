package db

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/tplexdb/tplex/cover"
	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// A coverSearch answers a question about the plexes of a selection by witnesses, without a list.
type coverSearch struct {
	cover.Search
	sel     *Selection
	view    *index.View
	ranking temporal.Ranking
}

func (sel *Selection) newCoverSearch(ctx context.Context) (s *coverSearch, err error) {
	if err := sel.ready(ctx); err != nil {
		return nil, err
	}
	s = &coverSearch{sel: sel}
	if s.ranking, err = sel.state.ranking(); err != nil {
		return nil, err
	}
	if s.view, err = sel.view(); err != nil {
		return nil, err
	}
	var once sync.Once
	s.Search = cover.Search{
		Graph: s.view, K: sel.params.K, MinSize: sel.params.MinSize, Limits: sel.state.limits,
		Progress: func(share float64) { sel.state.progress(Progress{Stage: "gathering", Share: share}) },
		Slow:     func(frame int64) { once.Do(func() { sel.warnOfSlowFrame(frame) }) },
	}
	return s, nil
}

func (sel *Selection) warnOfSlowFrame(frame int64) {
	clock := sel.state.clock()
	sel.state.warn(fmt.Sprintf("it is hard to tell who is in a group from %s to %s, and may take long. A smaller --k or --delta, or a larger --min-size, rules groups out sooner",
		clock.AppendTime(nil, frame), clock.AppendTime(nil, frame+sel.delta)))
}

// gather emits at least the gatherings that the filter selects, in order of start.
func (s *coverSearch) gather(ctx context.Context, emit func(*query.Gathering) error) error {
	if s.view.Frames().Empty() {
		return nil
	}
	gatherer := query.NewGatherer(ctx, s.sel.delta, s.sel.filter.MaxOverlap, s.Limits, emit)
	defer gatherer.Close()
	frames, isWanted, err := s.narrowest()
	switch {
	case err != nil:
	case frames.Has(s.view.Frames()):
		err = s.All(ctx, gatherer)
	default:
		err = s.Around(ctx, frames, isWanted, gatherer)
	}
	if err != nil {
		return err
	}
	return gatherer.Finish()
}

// narrowest returns a test that some plex of each selected gathering passes, and frames in one of which that plex holds.
// It takes them from that condition of the filter which leaves the fewest frames.
func (s *coverSearch) narrowest() (frames temporal.IntervalSet, isWanted func(temporal.Plex[temporal.Rank]) bool, err error) {
	f, all := &s.sel.filter, s.view.Frames()
	window := temporal.Interval{From: max(f.Starts.From, f.Ends.From), To: min(f.Starts.To, f.Ends.To)}
	if window.Empty() { // the core must last throughout some time, so any frame of that will do
		window.To = window.From
	}
	frames = temporal.SetOf(window.Within(all))
	isWanted = func(p temporal.Plex[temporal.Rank]) bool { return p.Overlaps(window) }
	for _, group := range f.ByRank(s.ranking).Groups {
		people := group.Members()
		with, err := s.view.FramesWith(people)
		if err != nil {
			return nil, nil, err
		}
		if with.LenWithin(all) >= frames.LenWithin(all) {
			continue
		}
		frames = with
		isWanted = func(p temporal.Plex[temporal.Rank]) bool {
			return slices.ContainsFunc(p.Members, func(member temporal.Rank) bool {
				_, found := slices.BinarySearch(people, member)
				return found
			})
		}
	}
	return frames, isWanted, nil
}

// requireNoMinDuration is for questions that witnesses answer, since each of those looks at one frame.
func (sel *Selection) requireNoMinDuration() error {
	if sel.filter.MinSpan > 0 {
		return invalid("this question lists no plexes, so it cannot be limited to those of a minimum duration")
	}
	return nil
}

// GroupTimes returns, for everyone who is in some plex with a vertex, the times within the selection's window at which that is so.
// It is exact, and lists no plexes. Of the filter it heeds only the window, and it cannot heed a minimum duration.
func (sel *Selection) GroupTimes(ctx context.Context, label string) (map[string][]Span, error) {
	s, err := sel.newCoverSearch(ctx)
	if err != nil {
		return nil, err
	}
	if err := sel.requireNoMinDuration(); err != nil {
		return nil, err
	}
	v, hasContacts, err := sel.state.lookupKnown(label)
	if !hasContacts {
		return nil, err
	}
	one := s.ranking.Ranks[v]
	frames, err := s.view.FramesWith([]temporal.Rank{one})
	if err != nil {
		return nil, err
	}
	window := temporal.Interval{From: *cmp.Or(sel.asked.From, new(s.view.Frames().From)), To: *cmp.Or(sel.asked.To, new(s.view.Frames().To+sel.delta))}
	s.MinSize = sel.filter.MinSize
	shared, err := s.SharedWith(ctx, one, frames.Within(temporal.Interval{From: window.From - sel.delta, To: window.To}))
	if err != nil {
		return nil, err
	}
	times := map[string][]Span{}
	for other, ticks := range shared {
		labels, err := sel.state.labelsOf(s.ranking.Vertices[other])
		if err != nil {
			return nil, err
		}
		for _, within := range ticks.Within(window) {
			times[labels[0]] = append(times[labels[0]], Span{within.From, within.To})
		}
	}
	return times, nil
}
