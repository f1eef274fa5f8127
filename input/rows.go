package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/keep"
	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/layout"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
)

// A rowReader turns the rows of one table into contacts or sightings.
type rowReader struct {
	*layout.Layout
	reader  *reader
	cells   cellReader
	times   *times.Reader // nil if the table is static
	filters []filter
	plain   bool // each row is one pair, and no option chooses or changes any

	examples   []string // what the first rows say, in words
	rowsBefore int64    // in the tables before this one

	hasLateColumn atomic.Bool // a row has filled one of the EmptyColumns; atomic since blocks are parsed in parallel
}

// A filter is a condition of --keep, and the column that it names.
type filter struct {
	*keep.Condition
	column int
	reason string // under which the rows that fail it are counted
}

func (r *reader) newRowReader(name string, l *layout.Layout, s *table.Sample) (*rowReader, error) {
	if r.set.Stay != 0 && l.Shape <= layout.Groups {
		return nil, errors.New("--stay is how long a sighting lasts, but no column holds places: name it, as in --columns place=NAME, or pass --place")
	}
	if l.Shape == layout.Positions && (l.HasEvents() || r.set.OpenEnd == times.LastTime) {
		return nil, errors.New("positions go without events and without --open-end last")
	}
	place, err := r.doubts.placeOf(name)
	if err != nil {
		return nil, err
	}
	rows := &rowReader{Layout: l, reader: r, rowsBefore: r.tally.rows(), cells: cellReader{layout: l, place: place, set: r.set, ignored: r.ignored}}
	rows.plain = l.HasOnePair() && len(r.set.conditions)+len(r.ignored) == 0 && !r.set.FoldCase && !r.set.ExclusiveEnd &&
		!l.Static && !l.HasEvents() && r.set.OpenEnd == ""
	rows.cells.decimalComma = s.Info().Delimiter == ';' || strings.EqualFold(r.set.TimeFormat, "decimal-comma")
	if l.ListEvidence != nil {
		rows.cells.recheck = labels.NewRecheck(*l.ListEvidence, r.set.memoryBudget()/4)
	}
	if err := rows.findFilters(); err != nil {
		return nil, s.Show(err, l.Names())
	}
	r.doubts.warn(l.Warnings...)
	if l.Static {
		return rows, r.timeline.AdmitStatic()
	}
	if rows.times, err = r.timeline.NewReader(s, l.Names(), l.Times()); err != nil {
		return nil, err
	}
	if r.set.OpenEnd != "" && !l.Lasts() {
		r.doubts.warn("--open-end changes nothing in rows without an end: name its column, as in --columns end=NAME")
	}
	if r.set.ExclusiveEnd && !l.Lasts() && r.set.Stay == 0 {
		r.doubts.warn("--end exclusive changes nothing in rows without an end: name its column, as in --columns end=NAME")
	}
	return rows, nil
}

func (r *rowReader) findFilters() error {
	for i := range r.reader.set.conditions {
		c := &r.reader.set.conditions[i]
		column, ok := r.Column(c.Column)
		if !ok {
			return fmt.Errorf("--keep %q names %q, but no column has that name: without a header, list the columns, as in --columns time,u,v,metres", c.Text, c.Column)
		}
		r.filters = append(r.filters, filter{c, column, failedKeep + c.Text})
	}
	return nil
}

// neededColumns returns the columns that are read as text, and those that are read as times, in a table of some width.
func (r *rowReader) neededColumns(width int) (text, times []int) {
	t := r.Times()
	text = slices.Concat(r.UParts, r.EmptyColumns, []int{t.Date, t.EndDate, t.Duration, t.Event})
	text = r.OthersIn(&table.Row{Cells: make([]string, width)}, text)
	for _, f := range r.filters {
		text = append(text, f.column)
	}
	return text, []int{t.Time, t.End}
}

// finish checks what the first rows decided against all rows.
func (r *rowReader) finish() error {
	doubts := r.reader.doubts
	doubts.warn(r.CountLineWarnings(r.reader.tally.rows() - r.rowsBefore)...)
	if r.times != nil {
		doubts.warn(r.times.Warnings()...)
	}
	switch {
	case r.ListEvidence == nil:
	case r.Lists.Any():
		doubts.warn(r.cells.recheck.Warnings(r.Lists)...)
	default:
		doubts.unsplit = r.ListEvidence
	}
	return r.Lists.CheckAddresses()
}

// describe says how the table is read.
func (r *rowReader) describe(format string) string {
	if r.times == nil {
		return r.Describe(format) + "; no times"
	}
	return r.Describe(format) + "; " + r.times.Describe()
}

// read emits what a row holds, or counts why it holds nothing, or returns what is wrong with it.
func (r *rowReader) read(row *table.Row) (*table.Fault, error) {
	if !r.plain || len(r.examples) < exampleRows {
		return r.readAny(row)
	}
	u, v, isPlain := r.plainEnds(row, &r.Lists)
	if !isPlain || u == v {
		return r.readAny(row)
	}
	span, fault := r.span(row, layout.NoEvent)
	if fault != nil {
		return r.readAny(row)
	}
	r.reader.tally.used++
	r.reader.timeline.Include(span)
	r.reader.doubts.sides.See(u, v)
	return nil, r.reader.out.addContact(db.Contact{Time: span.First, Duration: span.Last - span.First, U: u, V: v})
}

// plainEnds is the fast path for the commonest row: two cells that are labels as they stand, and a time.
func (r *rowReader) plainEnds(row *table.Row, lists *labels.Lists) (u, v string, isPlain bool) {
	if !r.IsOrdinary(row) || r.fillsLateColumn(row) {
		return "", "", false
	}
	u, v = row.Cells[r.U], row.Cells[r.Others[0]]
	return u, v, u != "" && v != "" && len(u)+len(v) <= db.MaxLabelLen && lists.AreVerbatim(u, v)
}

// fillsLateColumn reports whether a row is the first with a value in one of the EmptyColumns.
func (r *rowReader) fillsLateColumn(row *table.Row) bool {
	return r.EmptyColumns != nil && !r.hasLateColumn.Load() && r.LateColumn(row) != ""
}

// readAny is read without the fast path.
func (r *rowReader) readAny(row *table.Row) (*table.Fault, error) {
	tally := &r.reader.tally
	if row.Comment && r.IsComment(row) {
		if r.HidesData(row) {
			tally.commented++
		}
		r.reader.doubts.seeComment(r.Layout, row)
		return nil, nil
	}
	if row.Cell(0) == "" && row.Empty() || r.IsHeader(row) {
		return nil, nil
	}
	if fault := r.CheckWidth(row); fault != nil {
		return fault, nil
	}
	if r.fillsLateColumn(row) {
		r.hasLateColumn.Store(true)
		r.reader.doubts.warn(fmt.Sprintf("%q is empty in the first rows, and so was not read: "+
			"if it holds times or vertices, give it a role in --columns", table.Excerpt(r.LateColumn(row))))
	}
	if fault := r.cells.read(row); fault != nil {
		return fault, nil
	}
	if reason := r.cells.whyTooFew(); reason != "" {
		tally.dropped[reason]++
		return nil, nil
	}
	reason, fault := r.filter(row)
	if fault != nil {
		return fault, nil
	}
	if reason != "" {
		tally.dropped[reason]++
		return nil, nil
	}
	event, fault := r.Event(row)
	if fault != nil {
		return fault, nil
	}
	span, fault := r.span(row, event)
	if fault != nil {
		return fault, nil
	}
	switch {
	case span.Empty() && event == layout.NoEvent:
		tally.dropped[emptySpell]++
	case !r.cells.dropRepeats():
		tally.dropped[selfLoop]++
	default:
		tally.used++
		r.noteExample(span, event)
		return nil, r.emit(row, span, event)
	}
	return nil, nil
}

// filter returns the reason why --keep drops a row, if it does. A row that fails one condition
// need not have cells that the others can compare, so one condition can shield another from NA.
func (r *rowReader) filter(row *table.Row) (reason string, fault *table.Fault) {
	for _, f := range r.filters {
		holds, incomparable := f.Holds(row.Value(f.column), r.cells.decimalComma)
		if !holds && incomparable == nil {
			return f.reason, nil
		}
		fault = cmp.Or(fault, incomparable)
	}
	return "", fault
}

func (r *rowReader) span(row *table.Row, event layout.Event) (times.Span, *table.Fault) {
	if r.times == nil {
		return times.Span{}, nil
	}
	defer r.reader.out.followClock()
	if event == layout.Off {
		return r.times.Ending(row)
	}
	return r.times.Span(row)
}

// emit sends the contacts or the sighting of a row to the output.
func (r *rowReader) emit(row *table.Row, span times.Span, event layout.Event) error {
	spells, doubts := r.reader.spells, r.reader.doubts
	u, others := r.cells.u, r.cells.others
	r.reader.timeline.Include(span)
	switch r.Shape {
	case layout.Sightings:
		doubts.places.See(others[0])
		doubts.seeSighting(u, span, r.reader.timeline.Clock())
		return spells.add(subject{u, others[0], true}, span, event)
	case layout.Positions:
		return r.emitPosition(u, r.cells.position, span)
	case layout.Groups:
		return r.emitGroup(row, others, span, event)
	}
	for _, v := range others {
		doubts.sides.See(u, v)
		if err := spells.add(subject{u: u, v: v}, span, event); err != nil {
			return err
		}
	}
	return nil
}

func (r *rowReader) emitGroup(row *table.Row, members []string, span times.Span, event layout.Event) error {
	out := r.reader.out
	if len(members) > r.reader.set.MaxCrowd {
		return table.AtLine(row.Line, out.crowdError(fmt.Sprintf("the group of %d", len(members)), span.First))
	}
	for i, u := range members {
		for _, v := range members[:i] {
			if err := r.reader.spells.add(subject{u: v, v: u}, span, event); err != nil {
				return err
			}
		}
	}
	return nil
}
