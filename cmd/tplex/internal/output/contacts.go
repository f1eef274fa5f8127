package output

import (
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/tplexdb/tplex/db"
)

// clockName is the name under which an export states its clock: that of a comment, a column or a key of metadata.
const clockName = "tplex"

// A ContactLayout says what an ingest needs to read contacts back unchanged, beyond their time, u and v.
type ContactLayout struct {
	WithEnd    bool // a column for the end of each contact
	StateClock bool // the unit and the tick, where the rows do not tell them
	Guarded    bool // some label gets an apostrophe in CSV, which its header then shows
	Escaped    bool // some label has control characters, which a table does not keep
	Decimals   bool // some time does not fit a double, so Parquet gets decimals in place of doubles
}

// WriteContacts writes contacts in any format of rows.
//
// TSV and tables state the clock in a comment, and Parquet in its metadata. Most readers of CSV and JSON
// know no comments, so there it is a further column, with a value in the first row.
func WriteContacts(to io.Writer, f Format, clock Clock, l ContactLayout, contacts iter.Seq2[db.Contact, error]) error {
	columns := []Column{{"time", Time}, {"u", Text}, {"v", Text}}
	if l.WithEnd {
		columns = append(columns, Column{"end", Time})
	}
	statement := ""
	if l.StateClock {
		statement = fmt.Sprintf("--time-unit %v --resolution %v", clock.Unit, clock.Tick)
	}
	clockColumn := l.StateClock && (f == CSV || f == JSON || f == JSONL)
	if clockColumn {
		columns = append(columns, Column{clockName, Text})
	}
	w := newContactWriter(to, f, clock, columns, l, statement)
	return WriteRows(w, contacts, func(c db.Contact) error {
		if c.Duration != 0 && !l.WithEnd {
			return fmt.Errorf("the contact of %q and %q has a duration, and the output no column for its end", c.U, c.V)
		}
		w.Time(c.Time)
		w.Text(c.U)
		w.Text(c.V)
		if l.WithEnd {
			w.Time(c.Time + c.Duration)
		}
		if clockColumn {
			w.textOrNull(statement)
			statement = ""
		}
		return w.EndRow()
	})
}

func newContactWriter(to io.Writer, f Format, clock Clock, columns []Column, l ContactLayout, statement string) *Writer {
	w := &Writer{columns: columns}
	comment := ""
	if statement != "" {
		comment = "# " + clockName + ": " + statement + "\n"
	}
	switch f {
	case Table:
		t := newTable(to, clock, columns)
		t.add(comment)
		t.quoteText = true
		w.encoder = t
	case TSV:
		w.encoder = newDelimited(to, &tsvContacts, clock, columns).withHeader(comment, false)
	case CSV:
		// The quotes around the first name tell an ingest that tplex put the guards there, and change nothing for other readers.
		w.encoder = newDelimited(to, &csvContacts, clock, columns).withHeader("", l.Guarded)
	case Parquet:
		var options []parquet.WriterOption
		if statement != "" {
			options = append(options, parquet.KeyValueMetadata(clockName, statement))
		}
		w.encoder, w.err = newParquet(to, clock, columns, l.Decimals, options...)
	default:
		return NewWriter(to, f, clock, columns...)
	}
	return w
}

// needsGuard reports whether a label gets a leading apostrophe in an export as CSV. One that a spreadsheet would
// evaluate does. So does one that looks guarded already, so that an ingest can always take one apostrophe off.
func needsGuard(label string) bool {
	unguarded := strings.TrimLeft(label, "'")
	if unguarded == label {
		return isFormula([]byte(label))
	}
	return startsFormula([]byte(unguarded))
}

// wouldBeMisread reports whether an ingest would trim a bare label, or take it for a comment.
func wouldBeMisread(label string) bool {
	return strings.TrimSpace(label) != label || strings.HasPrefix(label, "#") || strings.HasPrefix(label, "%")
}
