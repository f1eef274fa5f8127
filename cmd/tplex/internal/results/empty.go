package results

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/question"
	"github.com/tplexdb/tplex/db"
)

// An Empty is a list of plexes or gatherings that had no rows.
type Empty struct {
	Noun     string
	Params   db.Params
	IsStored bool // it came from a result set, so another search needs another command

	// HasAny reports whether other flags, with their search and their filter, give a row.
	HasAny func(context.Context, *question.Question, db.Params, db.Filter) (bool, error)
}

// trialTime is how long other flags are tried, in all. What gives no row by then is not suggested.
const trialTime = time.Second

var filterFlags = slices.Concat(question.Repeated, []string{"from", "to", "at", "on", "max-size", "min-duration", "min-observed", "min-isolation"})

// Explain says why there are no rows, and which flags give some. It suggests only what it has seen to work.
func (e Empty) Explain(ctx context.Context, a *app.App, s app.Session) {
	if s.Info.Contacts == 0 {
		a.Say("no %s: there are no contacts", e.Noun)
		return
	}
	ctx, cancel := context.WithTimeout(ctx, trialTime)
	defer cancel()
	t := trial{Empty: e, ctx: ctx, s: s, asked: a.Question}
	if size, _ := a.Question.Integer("min-size", 0, 1, math.MaxInt); size > 0 {
		t.Params.MinSize = size
	}
	t.Params.BronKerbosch = nil
	lines := []string{fmt.Sprintf("no %s%s", e.Noun, t.cause())}
	if changes := t.filtersToDrop(); len(changes) > 0 {
		lines = append(lines, "There are some without "+strings.Join(changes, ", or without "))
	}
	if changes := t.otherSearches(); len(changes) > 0 && e.IsStored {
		lines = append(lines, "tplex find has some with "+strings.Join(changes, ", or with "))
	} else if len(changes) > 0 {
		lines = append(lines, "There are some with "+strings.Join(changes, ", or with "))
	}
	a.Say("%s", strings.Join(lines, "\n"))
}

// A trial runs a question again with other flags.
type trial struct {
	Empty
	ctx   context.Context
	s     app.Session
	asked *question.Question
}

// works reports whether some flags give a row. The search is p, whatever they say of that.
func (t trial) works(q *question.Question, p db.Params) bool {
	f, err := q.Without("min-size", "sort", "any-tie").Filter(t.s.Info)
	if err != nil {
		return false
	}
	f.Distinct = false
	f.Limit = 1
	if !t.IsStored { // the filter has it
		p.MinDuration = 0
	}
	found, err := t.HasAny(t.ctx, q, p, f)
	return found && err == nil
}

func (t trial) givenFilters() []string {
	return slices.DeleteFunc(slices.Clone(filterFlags), func(name string) bool { return !t.asked.Has(name) })
}

func (t trial) cause() string {
	info, clock := t.s.Info, t.s.Clock
	search := fmt.Sprintf(" of %d or more members for %s", t.Params.MinSize, t.s.SetFlags(t.Params))
	from, to, _ := t.asked.Period(info) // the command has checked it
	switch {
	case info.Vertices < int64(t.Params.MinSize):
		return fmt.Sprintf("%s: the contacts have only %s", search, console.Counted(info.Vertices, "vertex"))
	case *cmp.Or(from, &info.First) > info.Last || *cmp.Or(to, &info.Last) < info.First:
		return fmt.Sprintf(" in that window: the contacts go from %s to %s", clock.FormatTime(info.First), clock.FormatTime(info.Last))
	case len(t.givenFilters()) > 0:
		return search + " pass the filters"
	}
	return search
}

// filtersToDrop returns each filter that alone is in the way, or else all of them if they are so together.
func (t trial) filtersToDrop() (flags []string) {
	given := t.givenFilters()
	for _, name := range given {
		if t.works(t.asked.Without(name), t.Params) {
			flags = append(flags, "--"+name)
		}
	}
	if flags == nil && len(given) > 1 && t.works(t.asked.Without(given...), t.Params) {
		return []string{"--" + strings.Join(given, " and --")}
	}
	return flags
}

// otherSearches returns the nearest size, k and Δ that each give a row, if the other flags stay.
func (t trial) otherSearches() (flags []string) {
	base, info := t.Params, t.s.Info
	works := func(flag string, change func(*db.Params)) bool {
		p := base
		change(&p)
		if !t.works(t.asked, p) {
			return false
		}
		flags = append(flags, flag)
		return true
	}
	for size := min(base.MinSize-1, int(info.Vertices)); size > base.K; size = size * 5 / 6 {
		if works("--min-size "+strconv.Itoa(size), func(p *db.Params) { p.MinSize = size }) {
			break
		}
	}
	// A larger k finds more of one size, but the default size grows with it. So without --min-size, a smaller k finds more.
	if t.asked.Has("min-size") {
		works("--k "+strconv.Itoa(base.K+1), func(p *db.Params) { p.K++ })
	} else {
		for k := min(base.K-1, int(info.Vertices)/2); k >= 1; k = k * 5 / 6 {
			if works("--k "+strconv.Itoa(k), func(p *db.Params) { p.K, p.MinSize = k, db.DefaultMinSize(k) }) {
				break
			}
		}
	}
	for delta := base.Delta; delta < info.Last-info.First && base.MinSize <= int(info.Vertices); {
		delta = max(min(delta, db.MaxTime/4)*4, (info.Last-info.First)>>20, 1)
		if works("--delta "+t.s.Clock.HumanDuration(delta), func(p *db.Params) { p.Delta = delta }) || delta >= db.MaxTime/4 {
			break
		}
	}
	return flags
}
