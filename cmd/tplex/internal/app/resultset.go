package app

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
	"github.com/tplexdb/tplex/db"
)

// AdviseOnSets adds what to do next to an error that says that the result set which the flags mean cannot answer f.
func (s Session) AdviseOnSets(err error, q *question.Question, f db.Filter) error {
	selector, _ := q.Selector(s.Info.Clock) // the caller has checked it
	fitting := selector.Answering(s.Info.ResultSets)
	switch {
	case errors.Is(err, db.ErrNoResultSet):
		return s.noResultSet(q, selector, f)
	case errors.Is(err, db.ErrAmbiguous):
		return s.Ambiguous(fitting)
	case errors.Is(err, db.ErrBelowFloor) && len(fitting) == 1:
		return failure.Advise(err, "To find those too: %s", s.Suggest("enumerate", s.SearchFlags(withMinimumsFor(fitting[0].Params, f))))
	case errors.Is(err, db.ErrNotCurrent) && len(fitting) == 1:
		return failure.Advise(err, "To finish it: %s", s.FinishCommand(fitting[0]))
	}
	return err
}

// noResultSet returns the error that tells how to make a result set that can answer f.
func (s Session) noResultSet(q *question.Question, selector db.Selector, f db.Filter) error {
	advice := fmt.Sprintf("To choose a Δ: %s\nThen: %s --delta D --k %d", s.Suggest("profile"), s.Suggest("enumerate"), cmp.Or(selector.K, db.DefaultK))
	if !q.LacksDelta(s.Info) {
		p, err := q.Params(s.Info)
		if err != nil {
			return err
		}
		// A filter's minimums are no reason to store less than usual.
		p.MinSize = 0
		p.MinDuration = 0
		advice = "To make it: " + s.Suggest("enumerate", s.SearchFlags(withMinimumsFor(p, f)))
	}
	if len(s.Info.ResultSets) > 0 {
		advice += "\nStored are:" + s.ListSets(s.Info.ResultSets)
	}
	return failure.Advise(db.ErrNoResultSet, "%s", advice)
}

// Ambiguous returns the error for flags that fit several result sets.
func (s Session) Ambiguous(fitting []db.ResultSet) error {
	return failure.Advise(db.ErrAmbiguous, "Choose one with:%s", s.ListSets(fitting))
}

// ListSets returns the flags of each result set, each on a new line.
func (s Session) ListSets(sets []db.ResultSet) (list string) {
	for _, set := range sets {
		list += "\n  " + s.SetFlags(set.Params)
	}
	return list
}

// withMinimumsFor returns p with minimums low enough for f.
func withMinimumsFor(p db.Params, f db.Filter) db.Params {
	if f.MinSize > 0 {
		p.MinSize = min(f.MinSize, cmp.Or(p.MinSize, db.DefaultMinSize(p.K)))
	}
	if f.MinDuration != nil {
		p.MinDuration = min(*f.MinDuration, p.MinDuration)
	}
	return p
}

// Interrupted returns the enumeration that was begun for a result set and not finished, or nil:
// the set itself if it has never been complete, or else one that is to replace it.
func Interrupted(set db.ResultSet) *db.ResultSet {
	if set.State == db.Unfinished {
		return &set
	}
	return set.Replacement
}

// DropCommand returns the command that removes a result set. Of an unfinished replacement, it spares the set that still answers.
func (s Session) DropCommand(set db.ResultSet) string {
	if set.State == db.Unfinished {
		return s.Suggest("drop", s.SetFlags(set.Params), "--unfinished")
	}
	return s.Suggest("drop", s.SetFlags(set.Params))
}

// FinishCommand returns the command that makes a result set current.
func (s Session) FinishCommand(set db.ResultSet) string {
	if set.State == db.Unfinished {
		return s.Suggest("enumerate", s.SearchFlags(set.Params))
	}
	return s.Suggest("refresh")
}

// SetFlags returns the flags that choose a result set.
func (s Session) SetFlags(p db.Params) string {
	flags := fmt.Sprintf("--delta %s --k %d", s.Clock.HumanDuration(p.Delta), p.K)
	if p.Pad {
		flags += " --pad"
	}
	return flags
}

// SearchFlags returns the flags that make a result set.
func (s Session) SearchFlags(p db.Params) string {
	flags := s.SetFlags(p)
	if p.MinSize != 0 && p.MinSize != db.DefaultMinSize(p.K) {
		flags += fmt.Sprintf(" --min-size %d", p.MinSize)
	}
	if p.MinDuration > 0 {
		flags += " --min-duration " + s.Clock.HumanDuration(p.MinDuration)
	}
	return flags
}
