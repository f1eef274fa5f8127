// Package reading reads the contact files and attribute files that a command line names, and tells the user how it read them.
package reading

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/flags"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input"
)

// Flags say how to read contact files.
type Flags struct {
	input.Options
	resolution, stay flags.Duration
	badRows          string
	refuseSecondTime error // if not nil, the reading ends with it as soon as the contacts have two times
}

// AddForAttributes adds the flags that files of attributes have in common with contact files.
func (in *Flags) AddForAttributes(c *cobra.Command, columnsHelp string) {
	f := c.Flags()
	f.StringVar(&in.Columns, "columns", "", columnsHelp)
	f.StringVar(&in.Delimiter, "delimiter", "", "cells are separated by `CHAR`, tab or space (default: detected)")
	flags.AddChoice(c, &in.Header, "header", map[string]string{"yes": "yes", "no": "no"}, "whether the first row is a header: `yes|no` (default: detected)")
	f.StringVar(&in.Encoding, "encoding", "", "the text is in the encoding `NAME` (default: detected)")
	f.BoolVar(&in.FoldCase, "fold-case", false, "take labels for one if they differ only by case, width, outer spaces or a final full stop")
}

// Add adds all the flags for contact files.
func (in *Flags) Add(c *cobra.Command) {
	in.AddForAttributes(c, "the `LIST` of columns in file order (u,v,_,time) or by header (u=From,v=To,v=Cc); members or place may stand for v")
	f := c.Flags()
	f.StringVar(&in.ListSeparator, "list-separator", "", "a cell of v or members lists labels with `CHAR` between them, or none does (default: detected)")
	flags.AddChoice(c, &in.Place, "place", map[string]string{"one": "one", "file": "file", "folder": "folder"},
		"rows are sightings at one place, or at the place that their file or folder stands for: `one|file|folder`")
	f.Var(&in.stay, "stay", "a sighting at a place lasts `D`, unless it has an end or a duration")
	f.Float64Var(&in.Distance, "distance", 0, "two positions meet if they are at most `N` apart: in the unit of x and y, or metres for lon and lat")
	f.Var(flags.AtLeast(&in.MaxCrowd, 2), "max-crowd", "stop if more than `N` are at one place or in one group (default 1000)")
	f.BoolVar(&in.Static, "static", false, "the rows have no times, and so a search needs no --delta")
	f.StringArrayVar(&in.Keep, "keep", nil, "read only the rows that meet `CONDITION`, such as 'metres<=4'; may be repeated")
	f.StringArrayVar(&in.IgnoreVertices, "ignore-vertex", nil, "`LABEL`, such as NA or -1, stands for no vertex; may be repeated")
	flags.AddChoice(c, &in.ExclusiveEnd, "end", map[string]bool{"inclusive": false, "exclusive": true},
		"whether what lasts still holds at its end: `inclusive|exclusive` (default inclusive)")
	f.StringVar(&in.OpenEnd, "open-end", "", "spells without an end hold until `TIME`, or until the last one in the input if it is last")
	f.StringVar(&in.EventWords, "event-words", "", "the column of events says `START,END`, as in kommt,geht (default: usual words such as joined and left)")
	f.StringVar(&in.Origin, "origin", "", "times that are numbers count from `DATE`, and so become dates")
	f.StringVar(&in.TimeFormat, "time-format", "", "read times as `FORMAT`: dmy, mdy, excel, or a pattern such as '%d.%m.%Y %H:%M'")
	f.StringVar(&in.Timezone, "timezone", "", flags.TimezoneHelp)
	f.Var((*flags.RealTime)(&in.TimeUnit), "time-unit", "a bare number counts `UNIT`s, such as ms, m or d (default: s, or plain Unix ms, µs or ns)")
	f.Var(&in.resolution, "resolution", "round times down to multiples of `D`, such as 1m")
	flags.AddChoice(c, &in.RoundNearest, "round", map[string]bool{"down": false, "nearest": true}, "how --resolution rounds: `down|nearest` (default down)")
	f.BoolVar(&in.SkipBadRows, "skip-bad-rows", false, "count and skip rows that cannot be read, instead of failing")
	f.StringVar(&in.badRows, "bad-rows", "", "skip such rows and keep them in `FILE`")
}

// NeedDelta is for a command that will search. Without --delta only a static graph can be searched,
// and the user need not wait for the end of a large file to hear that.
func (in *Flags) NeedDelta(a *app.App) {
	if !a.Question.Has("delta") {
		in.refuseSecondTime = a.MissingDelta("")
	}
}

// Check finds wrong flags before any work. The paths are those that the command reads.
func (in *Flags) Check(a *app.App, paths ...string) error {
	if in.Static && (in.stay != "" || in.resolution != "") {
		return failure.Usage("--static reads no times, so it goes without --stay and --resolution")
	}
	if err := in.Validate(); err != nil {
		return failure.Usage("%w", err)
	}
	return a.ExpectOutput(in.badRows, paths...)
}

// realTime returns the value of a duration flag, or 0 if its flag was not given. A bare number counts the unit of the times.
func (in *Flags) realTime(flag string, s flags.Duration, info db.Info) (time.Duration, error) {
	clock := db.Clock{Unit: cmp.Or(in.TimeUnit, info.Clock.Unit, time.Second), Tick: time.Nanosecond}
	nanos, err := s.Ticks(flag, clock)
	if err != nil || nanos == nil {
		return 0, err
	}
	return time.Duration(*nanos), nil
}

// options returns the options for reading into the database of s. In a dry run there may be none.
func (in *Flags) options(a *app.App, s app.Session) (o input.Options, err error) {
	o = in.Options
	o.Database, o.Stdin, o.Memory, o.TempDir = s.DB, a.Stdin, int64(a.Memory), a.TempDir
	o.Opened = a.Guard.Protect
	o.Workers = a.Workers
	o.SkipBadRows = in.SkipBadRows || in.badRows != ""
	o.Progress = func(done, total int64) {
		share := -1.0
		if total > 0 {
			share = float64(done) / float64(total)
		}
		a.Report(db.Progress{Stage: "reading", Share: share})
	}
	if o.Resolution, err = in.realTime("--resolution", in.resolution, s.Info); err != nil {
		return o, err
	}
	if in.resolution != "" && o.Resolution == 0 {
		return o, failure.Usage("--resolution must be more than 0")
	}
	o.Stay, err = in.realTime("--stay", in.stay, s.Info)
	return o, err
}
