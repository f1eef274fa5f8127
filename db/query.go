package db

import (
	"context"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/query"
)

// A Plex is a maximal Δ-k-plex.
type Plex struct {
	Start, End int64    // both included: the start of its first window, and the end of its last
	Members    []string // in byte order
}

// ID returns a name for the plex that depends only on its times and members, so it survives
// a refresh or a rebuild. It is the start, with "m" for a minus sign, and a hash of the rest.
func (p Plex) ID() string {
	data := binary.BigEndian.AppendUint64(make([]byte, 0, 256), uint64(p.End))
	for _, label := range p.Members {
		data = append(binary.AppendUvarint(data, uint64(len(label))), label...)
	}
	id := strconv.AppendInt(make([]byte, 0, 40), p.Start, 10)
	if p.Start < 0 {
		id[0] = 'm' // or it would look like a flag, and a formula
	}
	return string(hex.AppendEncode(append(id, '-'), binary.BigEndian.AppendUint64(data[:0], xxhash.Sum64(data))))
}

// startOf returns the start that an ID names.
func startOf(id string) (int64, error) {
	number, hash, _ := strings.Cut(id, "-")
	start, err := strconv.ParseInt(strings.Replace(number, "m", "-", 1), 10, 64)
	if err != nil || len(hash) != 16 {
		return 0, invalid("%q is not the id of a plex, such as 1291597340-5f0c2a9be13d7a41", id)
	}
	return start, nil
}

// A selection is the plexes that a Filter selects from a result set or a search.
type selection struct {
	*state
	query.Results
	params Params
	filter query.Filter
	order  query.Order
	limit  int64
}

func (s *state) selection(p Params, f Filter) (*selection, error) {
	sel := &selection{state: s, params: p, order: query.Order(f.Sort), limit: f.Limit}
	sel.Results = query.Results{K: p.K, Vertices: int(s.Index.Vertices), Ranking: s.ranking, Limits: s.limits}
	sel.Frames, sel.Delta = temporal.Frames(s.Index.Lifetime(), p.Delta, p.Pad)
	var err error
	sel.filter, err = s.compile(f, p, sel.Delta)
	return sel, err
}

// stored selects from a result set, if that can give the exact answer.
func (s *state) stored(which Selector, f Filter) (*selection, error) {
	at, err := s.choose(which)
	if err != nil {
		return nil, err
	}
	set := &s.Sets[at]
	switch {
	case !set.Current():
		return nil, fmt.Errorf("%w: it is %s", ErrNotCurrent, describe(set).State)
	case f.MinSize > 0 && f.MinSize < set.MinSize:
		return nil, fmt.Errorf("%w: its minimum size is %d", ErrBelowFloor, set.MinSize)
	case f.MinDuration != nil && max(*f.MinDuration, s.shortest(set)) < set.MinDuration:
		return nil, fmt.Errorf("%w: its minimum duration is %s", ErrBelowFloor, s.clock().AppendDuration(nil, set.MinDuration))
	}
	labels, err := s.labels()
	if err != nil {
		return nil, err
	}
	sel, err := s.selection(describe(set).Params, f)
	sel.Source = query.Stored(s.reader, set, labels.Numbers())
	sel.Lifelong = sel.Source
	return sel, err
}

func (sel *selection) emit(ctx context.Context, emit func(Plex) error) error {
	for p, err := range sel.Plexes(ctx, sel.filter, sel.order, sel.limit) {
		var members []string
		if err == nil {
			members, err = sel.labelsOf(p.Members...)
		}
		if err == nil {
			err = emit(Plex{p.From, p.To + sel.Delta, members})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (sel *selection) count(ctx context.Context) (int64, error) {
	n, err := sel.Count(ctx, sel.filter)
	if sel.limit > 0 {
		n = min(n, sel.limit)
	}
	return n, err
}

// Query yields the plexes of a stored result set that f selects.
func (d *DB) Query(ctx context.Context, set Selector, f Filter) iter.Seq2[Plex, error] {
	return stream(ctx, d, func(s *state, emit func(Plex) error) error {
		sel, err := s.stored(set, f)
		if err != nil {
			return err
		}
		return sel.emit(ctx, emit)
	})
}

// Count returns the number of plexes that [DB.Query] would yield.
func (d *DB) Count(ctx context.Context, set Selector, f Filter) (int64, error) {
	return read(ctx, d, func(s *state) (int64, error) {
		sel, err := s.stored(set, f)
		if err != nil {
			return 0, err
		}
		return sel.count(ctx)
	})
}
