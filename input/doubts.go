package input

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/files"
	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/layout"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// isWorthComparing keeps a small ingest into a large database from going through all of its labels.
func isWorthComparing(vertices, contacts int64) bool {
	return 0 < vertices && vertices <= 1<<17+4*contacts
}

// doubts collect the warnings of an ingest, and look for signs of a misreading that show only after the first rows.
type doubts struct {
	set              *settings
	database         db.Info
	vertices, places *labels.Watch
	hub              labels.Hub
	warnings         []string

	// Tables that follow each other with the same columns are judged together, since one may be too small to tell.
	file   string // the first of them
	layout *layout.Layout
	sides  labels.Sides

	unsplit     *labels.Evidence  // of the last table whose first rows showed no lists
	tagged      map[string]string // by # or %, the first comment that may be a contact whose label starts with it
	paths       map[string]string // by the place that --place made of it
	hasInstants bool              // some sighting has a fine time, and nothing says how long it lasts
}

func newDoubts(set *settings, database db.Info) *doubts {
	return &doubts{
		set: set, database: database, warnings: set.unusedNames(), tagged: map[string]string{}, paths: map[string]string{},
		vertices: labels.NewWatch(set.memoryBudget()), places: labels.NewWatch(set.memoryBudget()),
	}
}

func (d *doubts) warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(d.warnings, warning) {
			d.warnings = append(d.warnings, warning)
		}
	}
}

// seeBatch takes the labels of many contacts at once, so that the cache misses of their look-ups overlap.
// firsts, if not nil, holds the same labels without most repeats.
func (d *doubts) seeBatch(contacts []db.Contact, firsts *labels.Firsts) {
	if firsts == nil || !d.vertices.SeeFirsts(firsts) {
		for i := range contacts {
			d.vertices.See(contacts[i].U)
			d.vertices.See(contacts[i].V)
		}
	}
	for i := 0; i < len(contacts) && d.hub.IsOpen(); i++ {
		d.hub.See(contacts[i].U, contacts[i].V)
	}
}

// startTable judges the tables so far, unless the next one continues them.
func (d *doubts) startTable(file string, l *layout.Layout) error {
	if d.layout != nil && l.SameColumns(d.layout) {
		return nil
	}
	if err := d.judgeSides(); err != nil {
		return err
	}
	d.file, d.layout, d.sides = file, l, labels.Sides{}
	return nil
}

// judgeSides stops if guessed endpoints have shared no label, and warns if others have not.
// A few rows prove little where they add to a database, or where no header hints at another meaning.
func (d *doubts) judgeSides() error {
	if d.layout == nil || d.database.Contacts > 0 && !d.sides.PlainlyApart() {
		return nil
	}
	isGuess, hasHeader := d.layout.Doubt != nil, d.layout.Names() != nil
	switch {
	case isGuess && (d.sides.PlainlyApart() || d.sides.Apart() && hasHeader):
		return table.InFile(d.file, d.layout.Doubt())
	case !d.sides.Apart() && (!isGuess || !hasHeader || !d.sides.Unshared()):
		return nil
	}
	d.warn(fmt.Sprintf("%s: u and v share no label, so the contacts are two-sided and no three vertices all meet: "+
		"if v holds places or items, give it the role place in --columns to pair those who share one", d.file))
	return nil
}

// placeOf returns the place that --place gives the rows of a file, and warns if another path has given the same.
// It is the last part of the path, so that it does not depend on the working directory.
func (d *doubts) placeOf(file string) (string, error) {
	switch {
	case d.set.Place == "":
		return "", nil
	case d.set.Place == "one":
		return "the one place", nil
	case file == files.StandardInput:
		return "", fmt.Errorf("--place %s needs a path: pass --place one if all rows are of one place", d.set.Place)
	}
	path, err := filepath.Abs(file)
	if d.set.Place == "folder" {
		path = filepath.Dir(path)
	}
	place := strings.ToValidUTF8(filepath.Base(path), "?")
	if other, known := d.paths[place]; known && other != path {
		d.warn(fmt.Sprintf("took each %s named %q for the same place: if they differ, rename them", d.set.Place, table.Excerpt(place)))
	}
	d.paths[place] = path
	return place, err
}

// seeComment notes a row that was skipped for a # or %, which later rows may show to be the start of a label.
func (d *doubts) seeComment(l *layout.Layout, comment *table.Row) {
	if !l.MayBeContact(comment) {
		return
	}
	mark := comment.Cell(0)[:1]
	if d.tagged[mark] == "" {
		d.tagged[mark] = table.Excerpt(comment.Text())
	}
	if l.ShowsMark(comment, mark) {
		d.warnOfTag(mark)
	}
}

func (d *doubts) warnOfTag(mark string) {
	d.warn(fmt.Sprintf("skipped %q as a comment, but after the first rows some labels start with %s: "+
		"if it is a contact, put such labels in quotes", d.tagged[mark], mark))
}

func (d *doubts) seeSighting(vertex string, span times.Span, clock db.Clock) {
	d.vertices.See(vertex)
	if !d.hasInstants && d.set.Stay == 0 && d.set.Resolution == 0 && !d.layout.Lasts() {
		d.hasInstants = isFine(span.First, clock)
	}
}

// isFine reports whether a tick is a date off the quarter hours, and so no day, period of a timetable or count.
func isFine(tick int64, clock db.Clock) bool {
	t := clock.Time(tick)
	return (clock.Dates || t.Year() >= 1980) && t.Unix()%(15*60) != 0
}

// review adds the warnings about all that has been read. It is called once.
func (d *doubts) review(ctx context.Context, contacts int64) error {
	vertices := d.vertices.Review(labels.Vertices)
	if vertices.HasText() && isWorthComparing(d.database.Vertices, contacts) {
		for label, err := range d.set.Database.Labels(ctx) {
			if err != nil {
				return err
			}
			vertices.Compare(label)
		}
	}
	d.warn(vertices.Warnings(d.set.FoldCase)...)
	d.warn(d.places.Review(labels.Places).Warnings(d.set.FoldCase)...)
	d.reviewLists(vertices.List())
	for _, mark := range slices.Sorted(maps.Keys(d.tagged)) {
		if d.vertices.HasPrefix(mark) {
			d.warnOfTag(mark)
		}
	}
	if hub := d.hub.Label(); hub != "" && d.database.Contacts == 0 && !d.sides.Apart() {
		d.warn(fmt.Sprintf("%q is in every contact, as in one person's log: groups need the contacts among the others too", table.Excerpt(hub)))
	}
	if d.hasInstants {
		d.warn("each sighting is an instant, so only those at the very same time were paired: " +
			"say how long one lasts with --stay, or bin them with --resolution")
	}
	return nil
}

// reviewLists warns once of a label that may be a list: the given one, if any, or one that came after the first rows.
func (d *doubts) reviewLists(list string) {
	if d.set.ListSeparator != "" || slices.ContainsFunc(d.warnings, labels.IsListWarning) {
		return
	}
	if list == "" && d.unsplit != nil {
		list = d.vertices.LateList(*d.unsplit)
	}
	if list != "" {
		d.warn(labels.ListWarning(list))
	}
}
