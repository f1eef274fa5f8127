package input

import (
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
	"github.com/tplexdb/tplex/internal/parallel"
)

// Plain rows are read on all cores, a piece of the text each. A piece is read on the guess that the rows before
// it will change nothing, such as the tick. Where that guess fails, or from the first row that is not plain, the
// rows are read one after another as usual. So the outcome, and each message, is the same for any number of cores.

// A harvest is what the plain rows at the start of a piece hold.
type harvest struct {
	contacts  []db.Contact
	firsts    labels.Firsts // of their labels
	selfLoops int64
	lists     labels.Lists // as they were read
	times     *times.Fork
	isSpoiled bool // a time was faulty, which must be counted only once
}

var harvests parallel.Pool[harvest]

func newHarvest(rows *rowReader) *harvest {
	h := harvests.Get()
	h.contacts, h.selfLoops, h.isSpoiled = h.contacts[:0], 0, false
	h.lists, h.times = rows.Lists, rows.times.Fork()
	h.firsts.Reset()
	return h
}

// readInPieces reads all but the last rows of a table.
func (r *reader) readInPieces(name string, rows *rowReader, t table.Divisible) error {
	line := parallel.NewLine(r.set.workers())
	defer line.Close()
	for piece := t.NextPiece(); piece != nil; piece = t.NextPiece() {
		h := newHarvest(rows)
		err := line.Go(func() func() error {
			piece.Read(func(row *table.Row) bool { return h.take(rows, row) })
			return func() error { return r.bringIn(name, rows, t, piece, h) }
		})
		if err != nil {
			return err
		}
	}
	return line.Finish()
}

// take reports whether a row is plain, and if so keeps what it holds.
func (h *harvest) take(rows *rowReader, row *table.Row) bool {
	u, v, isPlain := rows.plainEnds(row, &h.lists)
	if !isPlain {
		return false
	}
	span, fault := h.times.Span(row)
	switch {
	case fault != nil:
		h.isSpoiled = true
		return false
	case u == v:
		h.selfLoops++
	default:
		h.times.Include(span)
		h.firsts.See(u)
		h.firsts.See(v)
		h.contacts = append(h.contacts, db.Contact{Time: span.First, Duration: span.Last - span.First, U: u, V: v})
	}
	return true
}

// bringIn reads the rows up to a piece, and then takes its harvest if that is what reading on would give.
func (r *reader) bringIn(name string, rows *rowReader, t table.Divisible, piece table.Piece, h *harvest) error {
	defer harvests.Put(h)
	for t.IsBefore(piece) {
		if err := r.readRow(name, rows, t); err != nil {
			return err
		}
	}
	if h.isSpoiled || h.lists != rows.Lists || !rows.times.Agrees(h.times) || !t.Skip(piece) {
		return nil
	}
	rows.times.Join(h.times)
	r.tally.used += int64(len(h.contacts))
	if h.selfLoops > 0 {
		r.tally.dropped[selfLoop] += h.selfLoops
	}
	for i := range h.contacts {
		r.doubts.sides.See(h.contacts[i].U, h.contacts[i].V)
	}
	return r.out.addBatch(h.contacts, &h.firsts)
}
