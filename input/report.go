package input

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
)

// A Report says what was read, and how. Its text is for people, and may be worded differently in later releases.
type Report struct {
	Rows     int64            // of data, whether they were used, dropped or bad
	Contacts int64            // with repeats; one with a duration counts once, and kept sightings have made none yet
	Dropped  map[string]int64 // rows that gave no contact, by reason, such as "self-loop"
	BadRows  map[string]int64 // rows that [Options.SkipBadRows] skipped, by reason

	Layouts  []string // a line for each way in which files were read, which ends with a row in words
	Examples []string // for each of them, its first rows in words, and the columns that were not read
	Notes    []string // a line for each kind of thing that was skipped, rounded or paired
	Warnings []string // what may well have been misread, and the way to settle it
}

// The reasons why a row that is not bad is dropped.
const (
	selfLoop      = "self-loop"
	emptyEndpoint = "empty endpoint"
	emptyPlace    = "empty place"
	emptyPosition = "empty coordinate"
	loneMember    = "fewer than two members"
	emptySpell    = "no time before the exclusive end"
	ignoredVertex = "ignored vertex"
	failedKeep    = "--keep " // and the condition
)

// A tally counts the files and rows of an ingest.
type tally struct {
	used, commented int64
	dropped, bad    map[string]int64 // by reason
	skippedFiles    []string
	layouts         []layoutCount
}

// A layoutCount is a way in which tables were read, the first such table, and how many followed.
type layoutCount struct {
	how, first       string
	more             int64
	examples, unread []string // of the first table that had any
}

func newTally() tally { return tally{dropped: map[string]int64{}, bad: map[string]int64{}} }

func (t *tally) skipFile(name string) { t.skippedFiles = append(t.skippedFiles, name) }

func (t *tally) addTable(name, how string, examples, unread []string) {
	if i := slices.IndexFunc(t.layouts, func(l layoutCount) bool { return l.how == how }); i >= 0 {
		t.layouts[i].more++
		if t.layouts[i].examples == nil {
			t.layouts[i].examples = examples
		}
		return
	}
	t.layouts = append(t.layouts, layoutCount{how: how, first: name, examples: examples, unread: unread})
}

// sound returns how many rows were used, or were dropped only because the user chose so.
func (t *tally) sound() int64 {
	n := t.used
	for reason, count := range t.dropped {
		if reason == ignoredVertex || strings.HasPrefix(reason, failedKeep) {
			n += count
		}
	}
	return n
}

// rows returns how many rows were used, dropped or bad.
func (t *tally) rows() int64 {
	rows := t.used
	for _, counts := range []map[string]int64{t.dropped, t.bad} {
		for _, count := range counts {
			rows += count
		}
	}
	return rows
}

func (r *reader) report() Report {
	t := &r.tally
	report := Report{Rows: t.rows(), Contacts: r.out.contacts, Dropped: t.dropped, BadRows: t.bad}
	for _, l := range t.layouts {
		report.Layouts = append(report.Layouts, l.String())
		report.Examples = append(report.Examples, l.examples...)
		if l.unread != nil {
			report.Examples = append(report.Examples, "not read: "+table.Some(l.unread, 12))
		}
	}
	report.Notes = slices.Concat(t.notes(), r.timeline.Notes(), r.spells.notes())
	if r.out.sighted > 0 && !r.out.keeps {
		report.Notes = append(report.Notes, fmt.Sprintf("paired %s among themselves", table.Plural(r.out.sighted, "sighting")))
	}
	for _, label := range slices.Sorted(maps.Keys(r.ignored)) {
		if !r.ignored[label] {
			report.Notes = append(report.Notes, fmt.Sprintf("found no %q to ignore", label))
		}
	}
	report.Warnings = r.doubts.warnings
	return report
}

func (l layoutCount) String() string {
	if l.examples != nil {
		l.how += "; so " + l.examples[0]
	}
	if l.more == 0 {
		return l.first + ": " + l.how
	}
	return fmt.Sprintf("%s and %s: %s", l.first, table.Plural(l.more, "more file"), l.how)
}

func (t *tally) notes() (notes []string) {
	if count := len(t.skippedFiles); count > 0 {
		notes = append(notes, fmt.Sprintf("skipped %s without contacts: %s", table.Plural(int64(count), "file"), table.Some(t.skippedFiles, 5)))
	}
	for _, reason := range slices.Backward(slices.Sorted(maps.Keys(t.dropped))) {
		notes = append(notes, "skipped "+describeDropped(reason, t.dropped[reason]))
	}
	if t.commented > 0 {
		notes = append(notes, "skipped "+table.Plural(t.commented, "row")+" commented out with # or %")
	}
	for _, reason := range slices.Sorted(maps.Keys(t.bad)) {
		notes = append(notes, "skipped "+table.Plural(t.bad[reason], "bad row")+": "+reason)
	}
	return notes
}

func describeDropped(reason string, count int64) string {
	rows := table.Plural(count, "row")
	switch reason {
	case selfLoop:
		return table.Plural(count, selfLoop)
	case emptyEndpoint, emptyPlace, emptyPosition, ignoredVertex:
		return rows + " with an " + reason
	case loneMember, emptySpell:
		return rows + " with " + reason
	}
	return rows + " for " + reason
}
