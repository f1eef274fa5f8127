package input

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/input/internal/labels"
)

// ErrNobodyMet says that there were sightings or positions, but that they made no contact.
var ErrNobodyMet = errors.New("no two were at one place, or within --distance, at the same time: " +
	"let the sightings last longer with --stay, or bin them with --resolution")

// errStopped unwinds a reading whose consumer wants no more.
var errStopped = errors.New("stopped")

// Files returns the contacts in some files, folders and archives. The path "-" stands for [Options.Stdin].
//
// Nothing is read until the source is iterated. Each iteration starts over, and fills in the report when it ends,
// even if it ends early. Labels are parts of large blocks of text, so clone those that you keep.
// In a new database, a batch may have a tick that is finer than those before it by a power of ten.
func Files(ctx context.Context, paths []string, o Options) (db.Source, *Report) {
	report := new(Report)
	source := func(yield func(db.Batch, error) bool) {
		err := read(ctx, paths, o, report, func(b db.Batch) error {
			if !yield(b, nil) {
				return errStopped
			}
			return nil
		})
		if err != nil {
			yield(db.Batch{}, cmp.Or(ctx.Err(), err))
		}
	}
	return source, report
}

// Stream is [Files] for the content of one file, in any format. Its source can be iterated once.
func Stream(ctx context.Context, content io.Reader, o Options) (db.Source, *Report) {
	o.Stdin = content
	return Files(ctx, []string{"-"}, o)
}

// CouldBeSplit reports whether [Files] could take one of some labels for a list, in a table with the header time,u,v.
// That depends on the others: "Smith, Ann" is a name, and "a, b" beside "a" is none. It errs on the side of yes.
// Whoever writes such a table should then state its clock, as an export does, which also says that it holds no lists.
func CouldBeSplit(vertices iter.Seq2[string, error]) (bool, error) {
	return labels.CouldBeSplit(vertices)
}

func read(ctx context.Context, paths []string, o Options, report *Report, emit func(db.Batch) error) error {
	*report = Report{}
	r, err := newReader(ctx, o, emit)
	if err != nil {
		return err
	}
	defer r.close()
	err = r.read(paths)
	*report = r.report()
	return err
}
