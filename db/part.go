package db

import (
	"context"
	"errors"
	"fmt"

	"github.com/cespare/xxhash/v2"

	"github.com/tplexdb/tplex/enumerate"
	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/outfile"
	"github.com/tplexdb/tplex/query/part"
)

// MaxParts is the most parts that an enumeration can have.
const MaxParts = 100_000

// A Part is one piece of an enumeration, for one machine to search. Which plexes it has depends only
// on the contacts, the [Params] and the number of parts. Every plex is in exactly one part.
type Part struct {
	Index int // from 1
	Of    int
}

// String returns the part as in "3/8".
func (p Part) String() string { return fmt.Sprintf("%d/%d", p.Index, p.Of) }

func (p Part) inSweep() enumerate.Part { return enumerate.Part{Index: p.Index - 1, Of: p.Of} }

// completeFor is complete for the search of a part, which it checks too.
func (p Params) completeFor(which Part) (Params, error) {
	switch {
	case which.Of < 1 || which.Of > MaxParts:
		return p, invalid("the number of parts must be from 1 to %d", MaxParts)
	case which.Index < 1 || which.Index > which.Of:
		return p, invalid("there is no part %v: they are numbered from 1 to %d", which, which.Of)
	case p.BronKerbosch != nil:
		return p, invalid("the paper's algorithm cannot search in parts")
	}
	return p.complete()
}

// EnumeratePart searches one part of the plexes of p, writes them to a file for [DB.Merge], and returns their number.
// The file appears only when it is complete. The database is only read, and may be any copy with the same contacts.
// An interrupted call leaves nothing, and starts afresh when it is repeated.
func (d *DB) EnumeratePart(ctx context.Context, p Params, which Part, path string) (int64, error) {
	return read(ctx, d, func(s *state) (int64, error) {
		p, err := p.completeFor(which)
		if err != nil {
			return 0, err
		}
		if path == "" {
			return 0, invalid("the part needs the name of a file")
		}
		plexes, err := s.writePart(ctx, p, which, path)
		if _, refused := errors.AsType[outfile.Refusal](err); refused {
			return 0, invalidError{err}
		}
		return plexes, err
	})
}

func (s *state) writePart(ctx context.Context, p Params, which Part, path string) (int64, error) {
	file, err := new(outfile.Guard).Create(path, s.warn)
	if err != nil {
		return 0, err
	}
	defer file.Discard()
	whole, err := s.wholeOf(ctx, p, which.Of)
	if err != nil {
		return 0, err
	}
	view, err := s.view(p.Delta, p.Pad)
	if err != nil {
		return 0, err
	}
	sweep := s.sweep(p, view)
	sweep.Part = which.inSweep()
	w := part.NewWriter(file, part.Header{Whole: whole, Index: which.Index})
	if err := enumerate.List(ctx, view, sweep, s.limits, sinkFunc(w.Add)); err != nil {
		return 0, err
	}
	if err := w.Finish(); err != nil {
		return 0, err
	}
	return w.Plexes, file.Commit()
}

// CountPart returns the number of plexes in one part. Those of all parts add up to [DB.SearchCount],
// so the first part counts the trivial plexes too, which no file holds.
func (d *DB) CountPart(ctx context.Context, p Params, which Part) (int64, error) {
	return ask(ctx, d, p, Filter{}, func(sel *Selection) (int64, error) {
		if _, err := p.completeFor(which); err != nil {
			return 0, err
		}
		sel.set = nil // a stored set is not divided into parts
		results, err := sel.results(ctx, searchOptions{part: which.inSweep()})
		if err != nil {
			return 0, err
		}
		if which.Index > 1 {
			return results.Source.Count(ctx, &sel.filter)
		}
		return results.Count(ctx, sel.filter)
	})
}

// wholeOf returns what the files of all parts of one enumeration have in common: its contacts, its parameters and the number of parts.
func (s *state) wholeOf(ctx context.Context, p Params, parts int) (part.Whole, error) {
	contacts, err := s.digest(ctx)
	return part.Whole{
		Rules: enumerate.PartRules, Contacts: contacts, Parts: parts,
		Delta: p.Delta, K: p.K, Pad: p.Pad, MinSize: p.MinSize, MinDuration: p.MinDuration,
	}, err
}

func paramsOfWhole(w part.Whole) Params {
	return Params{Delta: w.Delta, K: w.K, Pad: w.Pad, MinSize: w.MinSize, MinDuration: w.MinDuration}
}

// digest returns a hash of the contacts, and of the clock that gives their times a meaning.
func (s *state) digest(ctx context.Context) (uint64, error) {
	labels, err := s.labels()
	if err != nil {
		return 0, err
	}
	ranking, err := s.ranking()
	if err != nil {
		return 0, err
	}
	contacts, err := index.Digest(ctx, s.reader, s.Index, labels, ranking)
	clock := s.clock()
	return xxhash.Sum64(fmt.Appendf(nil, "%d %t %d %d", contacts, clock.Dates, clock.Unit, clock.Tick)), err
}
