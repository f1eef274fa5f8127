package input

import (
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/labels"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/times"
	"github.com/tplexdb/tplex/internal/parallel"
)

// Workers parse the plain rows of a text speculatively, a block each: they assume that the rows before their block change
// nothing about how it is read, such as the tick. Where that proves wrong, and from a block's first row that is not plain,
// the rows are read one by one. So the contacts and the messages are the same for any number of workers.

// A parsedBlock is what the plain rows at the start of a block hold.
type parsedBlock struct {
	contacts  []db.Contact
	firsts    labels.Firsts // of their labels
	selfLoops int64
	lists     labels.Lists // how the worker read them
	times     *times.Fork
	hasFault  bool // in a time, so the block must be read again row by row
}

var parsedBlocks parallel.Pool[parsedBlock]

func newParsedBlock(rows *rowReader) *parsedBlock {
	parsed := parsedBlocks.Get()
	parsed.contacts, parsed.selfLoops, parsed.hasFault = parsed.contacts[:0], 0, false
	parsed.lists, parsed.times = rows.Lists, rows.times.Fork()
	parsed.firsts.Reset()
	return parsed
}

// readInParallel reads all but the last rows of a table.
func (r *reader) readInParallel(name string, rows *rowReader, t table.Splittable) error {
	line := parallel.NewLine(r.set.workers())
	defer line.Close()
	for block := t.ReadAhead(); block != nil; block = t.ReadAhead() {
		parsed := newParsedBlock(rows)
		err := line.Go(func() func() error {
			block.Parse(func(row *table.Row) bool { return parsed.take(rows, row) })
			return func() error { return r.mergeBlock(name, rows, t, block, parsed) }
		})
		if err != nil {
			return err
		}
	}
	return line.Finish()
}

// take reports whether a row is plain, and if so keeps what it holds.
func (b *parsedBlock) take(rows *rowReader, row *table.Row) bool {
	u, v, isPlain := rows.plainEnds(row, &b.lists)
	if !isPlain {
		return false
	}
	span, fault := b.times.Span(row)
	switch {
	case fault != nil:
		b.hasFault = true
		return false
	case u == v:
		b.selfLoops++
	default:
		b.times.Include(span)
		b.firsts.See(u)
		b.firsts.See(v)
		b.contacts = append(b.contacts, db.Contact{Time: span.First, Duration: span.Last - span.First, U: u, V: v})
	}
	return true
}

// mergeBlock reads the rows up to a block, and then emits what a worker parsed of it, if the worker's assumptions held.
func (r *reader) mergeBlock(name string, rows *rowReader, t table.Splittable, block table.Block, parsed *parsedBlock) error {
	defer parsedBlocks.Put(parsed)
	for t.HasRowsBefore(block) {
		if err := r.readRow(name, rows, t); err != nil {
			return err
		}
	}
	if parsed.hasFault || parsed.lists != rows.Lists || !rows.times.Agrees(parsed.times) || !t.Skip(block) {
		return nil
	}
	rows.times.Join(parsed.times)
	r.tally.used += int64(len(parsed.contacts))
	if parsed.selfLoops > 0 {
		r.tally.dropped[selfLoop] += parsed.selfLoops
	}
	for i := range parsed.contacts {
		r.doubts.sides.See(parsed.contacts[i].U, parsed.contacts[i].V)
	}
	return r.out.addBatch(parsed.contacts, &parsed.firsts)
}
