package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/files"
	"github.com/tplexdb/tplex/input/internal/layout"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// A reader goes through the tables of one ingest.
type reader struct {
	ctx      context.Context
	set      *settings
	timeline *times.Timeline
	out      *output
	spells   *spells
	doubts   *doubts
	ignored  map[string]bool // by label, whether it has occurred
	tally    tally
	previous *layout.Layout // of the last table, to settle what the next one leaves open
}

func newReader(ctx context.Context, o Options, emit func(db.Batch) error) (*reader, error) {
	set, err := o.parse()
	if err != nil {
		return nil, err
	}
	var database db.Info
	if o.Database != nil {
		if database, err = o.Database.Info(ctx); err != nil {
			return nil, err
		}
	}
	r := &reader{ctx: ctx, set: set, doubts: newDoubts(set, database), ignored: map[string]bool{}, tally: newTally()}
	r.timeline = times.NewTimeline(times.Options{
		Format: set.layout.Format, Unit: o.TimeUnit, Resolution: o.Resolution, RoundNearest: o.RoundNearest,
		OpenEnd: o.OpenEnd, Origin: set.origin, Stay: o.Stay, ExclusiveEnd: o.ExclusiveEnd,
	}, database)
	r.out = newOutput(ctx, set, r.timeline, r.doubts, emit)
	r.spells = newSpells(ctx, set, r.timeline, r.out)
	for _, label := range o.IgnoreVertices {
		r.ignored[set.label(label)] = false
	}
	return r, nil
}

func (r *reader) close() {
	r.spells.close()
	r.out.close()
}

// read emits the contacts in some files until the consumer stops it, and then reviews what it has read.
func (r *reader) read(paths []string) error {
	err := r.readFiles(paths)
	if err != nil && !errors.Is(err, errStopped) {
		return err
	}
	stopped := err != nil
	if err := r.doubts.review(r.ctx, r.out.contacts+r.out.sighted); err != nil && !stopped {
		return err
	}
	switch {
	case r.out.contacts > 0, r.out.sighted > 0 && r.out.keeps:
		return nil
	case r.out.sighted > 0:
		return fmt.Errorf("%w\n%w", r.noContacts("", true), ErrNobodyMet)
	}
	return r.noContacts("", true)
}

func (r *reader) readFiles(paths []string) error {
	visitor := table.Visitor{Visit: r.readTable, Skip: r.tally.skipFile}
	before := int64(0)
	err := files.Walk(r.ctx, paths, r.set.contactFiles(), visitor, func(name string) error {
		if r.tally.sound() == before {
			return r.noContacts(name, before == 0)
		}
		before = r.tally.sound()
		return nil
	})
	if err != nil {
		return err
	}
	if err := r.doubts.judgeSides(); err != nil {
		return err
	}
	if err := r.spells.finish(); err != nil {
		return err
	}
	r.doubts.warn(r.spells.warnings()...)
	return r.out.finish()
}

// noContacts explains that a path, or the whole input, gave none. The counts are those of all paths so far,
// so they explain only the first.
func (r *reader) noContacts(path string, first bool) error {
	report := r.report()
	notes := slices.DeleteFunc(report.Notes, func(note string) bool { return strings.HasSuffix(note, ": "+path) })
	notes = append(notes, report.Warnings...)
	if len(notes) == 0 || !first {
		return errors.New("found no contacts")
	}
	return fmt.Errorf("found no contacts (%s)", strings.Join(notes, "; "))
}

func (r *reader) readTable(name string, t table.Table) error {
	s, err := table.TakeSample(t, r.set.TempDir)
	if err != nil {
		return err
	}
	defer s.Close()
	defer func() { r.warnOf(name, t) }()
	l, err := layout.Find(name, s, &r.set.layout, r.previous)
	if errors.Is(err, layout.ErrNoRows) {
		return r.skipTable(name, s)
	}
	if err != nil {
		return err
	}
	if l.ListEvidence != nil && l.ListEvidence.DependsOnLaterList(l.Lists) {
		if err := s.SearchAhead(l.SeeAddressLists); err != nil {
			return err
		}
		// A sample can be searched ahead only once, and the dates may need that too.
		if s, err = table.TakeSample(s, r.set.TempDir); err != nil {
			return err
		}
		defer s.Close()
	}
	rows, err := r.newRowReader(name, l, s)
	if err != nil {
		return err
	}
	if err := r.doubts.startTable(name, l); err != nil {
		return err
	}
	r.previous = l
	if project := t.Info().Project; project != nil && r.set.BadRows == nil { // a bad row is kept whole
		project(rows.neededColumns(len(t.Info().Names)))
	}
	// The encoding and the lists may show only after the first rows.
	defer func() { r.tally.addTable(name, rows.describe(t.Info().Format), rows.examples, l.Unread) }()
	if err := r.readRows(name, rows, s); err != nil {
		return err
	}
	return rows.finish()
}

// warnOf passes on what the reader of a table's format found doubtful.
func (r *reader) warnOf(name string, t table.Table) {
	if warning := t.Info().Warning; warning != "" {
		r.doubts.warn(name + ": " + warning)
	}
}

// skipTable passes over a table without rows, unless that is because none could be read.
func (r *reader) skipTable(name string, s *table.Sample) error {
	for _, row := range s.Rows {
		if row.Fault != nil {
			return table.AtLine(row.Line, row.Fault)
		}
	}
	r.tally.skipFile(name)
	return nil
}

func (r *reader) readRows(name string, rows *rowReader, s *table.Sample) error {
	maySplit := rows.plain && r.set.workers() > 1
	for {
		if t, ok := s.Splittable(); ok && maySplit {
			maySplit = false
			if err := r.readInParallel(name, rows, t); err != nil {
				return err
			}
		}
		if err := r.readRow(name, rows, s); err != nil {
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		}
	}
}

// readRow reads the next row of a table, or returns io.EOF.
func (r *reader) readRow(name string, rows *rowReader, t table.Table) error {
	row, err := t.Next()
	if err != nil {
		return err
	}
	fault, err := rows.read(row)
	if fault != nil {
		err = r.reject(name, row, fault)
	}
	if err != nil {
		return err
	}
	return r.out.countBytes(row.Size())
}

// reject fails on a bad row, or counts and keeps it.
func (r *reader) reject(name string, row *table.Row, f *table.Fault) error {
	if !r.set.SkipBadRows {
		return table.AtLine(row.Line, fmt.Errorf("%w\n  %s\n--skip-bad-rows goes on without such rows", f, table.Excerpt(row.Text())))
	}
	r.tally.bad[f.Reason]++
	if r.set.BadRows == nil {
		return nil
	}
	// With the reason as a comment, the rows can be mended in place and read again.
	if _, err := fmt.Fprintf(r.set.BadRows, "# %s:%d: %s\n%s\n", name, row.Line, f.Reason, row.Text()); err != nil {
		return fmt.Errorf("writing --bad-rows: %w", err)
	}
	return nil
}
