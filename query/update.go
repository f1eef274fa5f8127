package query

import (
	"context"

	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/temporal"
)

// An Update replaces the plexes of a set that are in doubt by those that a search finds. It merges the
// two in order, and passes on every chunk and block that has none in doubt without reading it.
type Update struct {
	Added, Removed int64

	ctx     context.Context
	w       *store.Writer
	set     *Set
	ranking temporal.Ranking
	out     packer

	// What is left of the old set: the rest of the open block, then of the open chunk, then whole chunks.
	plexes []rankedPlex
	blocks []blockEntry
	chunks []chunkEntry

	arena   temporal.Arena[rank] // holds the members of u.plexes
	keepAll bool                 // pass on even the plexes that are in doubt
}

// NewUpdate begins the pending work of a set, which it changes when it is saved.
func NewUpdate(ctx context.Context, w *store.Writer, set *Set, ranking temporal.Ranking, limits resources.Limits) (*Update, error) {
	chunks, err := loadDirectory(w, set)
	if err != nil {
		return nil, err
	}
	out := packer{w: w, limits: limits, vertexOf: ranking.Vertices}
	return &Update{ctx: ctx, w: w, set: set, ranking: ranking, chunks: chunks, out: out}, nil
}

// Starts returns the frames that have to be searched: those in or right after a changed frame, and the
// starts of the plexes in doubt. Any other start has no plex that reaches a change, and so gains none.
func (u *Update) Starts() (temporal.IntervalSet, error) {
	var changed, doubted temporal.IntervalSet
	for _, c := range u.set.Changed {
		changed.Add(interval{From: c.From, To: c.To + 1})
	}
	doubtsOtherStarts := func(s summary) bool {
		return u.set.doubts(s.starts, s.lastEnd) && changed.LenWithin(s.starts) < s.starts.Len()
	}
	for block, err := range blocksOf(u.ctx, u.w, u.chunks, doubtsOtherStarts, new(Everything())) {
		if err != nil {
			return nil, err
		}
		plexes, err := u.load(block)
		if err != nil {
			return nil, err
		}
		for _, p := range plexes {
			if start := (interval{From: p.From, To: p.From}); u.set.doubts(start, p.To) {
				doubted.Add(start)
				doubted.Coarsen()
			}
		}
	}
	all := temporal.SetOf(append(changed, doubted...)...)
	return all.Within(interval{From: u.set.Resume, To: temporal.Never}), nil
}

func (u *Update) load(block summary) ([]plex, error) {
	return loadBlock(u.w, block.id, len(u.ranking.Ranks))
}

// Add takes the next plex that the search found.
func (u *Update) Add(p rankedPlex) error {
	if err := u.passOld(p); err != nil {
		return err
	}
	if len(u.plexes) > 0 && temporal.ComparePlexes(u.plexes[0], p) == 0 {
		u.plexes = u.plexes[1:]
	} else {
		u.Added++
	}
	u.out.addPlex(p)
	return u.w.Err()
}

// passOld passes on, or drops if they are in doubt, the old plexes that come before limit.
func (u *Update) passOld(limit rankedPlex) error {
	for {
		for len(u.plexes) > 0 {
			if temporal.ComparePlexes(u.plexes[0], limit) >= 0 {
				return nil
			}
			u.nextPlex()
		}
		var err error
		switch {
		case len(u.blocks) > 0 && u.blocks[0].starts.From <= limit.From:
			err = u.nextBlock(limit)
		case len(u.blocks) == 0 && len(u.chunks) > 0 && u.chunks[0].starts.From <= limit.From:
			err = u.nextChunk(limit)
		default:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func (u *Update) doubts(s summary) bool { return !u.keepAll && u.set.doubts(s.starts, s.lastEnd) }

// staysBefore reports whether a block or a chunk has no plex in doubt, and lies before limit.
func (u *Update) staysBefore(s summary, limit rankedPlex) bool {
	return !u.doubts(s) && (s.starts.To < limit.From || s.starts.To == limit.From && s.lastEnd < limit.To)
}

func (u *Update) nextPlex() {
	p := u.plexes[0]
	u.plexes = u.plexes[1:]
	if u.doubts(summary{starts: interval{From: p.From, To: p.From}, lastEnd: p.To}) {
		u.Removed++
	} else {
		u.out.addPlex(p)
	}
}

// nextBlock passes on a block unread if it can, and otherwise opens it. A tiny block
// is opened if more is to come, so that many small appends do not leave many small blocks.
func (u *Update) nextBlock(limit rankedPlex) error {
	block := u.blocks[0]
	u.blocks = u.blocks[1:]
	shouldGrow := limit.From != temporal.Never && u.out.tinyBlock(block.plexes, block.maxSize)
	if u.staysBefore(block.summary, limit) && !shouldGrow && !u.out.leavesTinyBlock() {
		u.out.addBlock(block)
		return nil
	}
	plexes, err := u.load(block.summary)
	if err != nil {
		return err
	}
	u.w.Free(block.id)
	u.plexes = make([]rankedPlex, 0, len(plexes))
	for _, p := range plexes {
		if ranks, living := u.ranksOf(p.Members); living {
			u.plexes = append(u.plexes, rankedPlex{Interval: p.Interval, Members: ranks})
		} else {
			u.Removed++
		}
	}
	return nil
}

// ranksOf returns the ranks of vertices, unless one has been forgotten.
func (u *Update) ranksOf(vertices []vertex) (ranks []rank, living bool) {
	ranks = u.arena.Take(len(vertices))
	for i, v := range vertices {
		ranks[i] = u.ranking.Ranks[v]
		if len(u.ranking.Vertices) == 0 || u.ranking.Vertices[ranks[i]] != v {
			return nil, false
		}
	}
	return ranks, true
}

// nextChunk is nextBlock for a chunk. The last one is opened if more is to come.
func (u *Update) nextChunk(limit rankedPlex) (err error) {
	entry := u.chunks[0]
	u.chunks = u.chunks[1:]
	shouldGrow := limit.From != temporal.Never && len(u.chunks) == 0
	if u.staysBefore(entry.summary, limit) && !shouldGrow && !u.out.leavesTinyChunk() {
		u.out.addChunk(entry)
		return nil
	}
	u.w.Free(entry.id)
	u.blocks, err = loadEntries(u.w, entry.id)
	return err
}

// Save writes the set as it is once every start before the given frame has been searched, for the
// caller to commit. [temporal.Never] finishes the work; after any other frame the Update can go on.
func (u *Update) Save(reached int64) error {
	if err := u.passOld(rankedPlex{Interval: interval{From: reached, To: -temporal.Never}}); err != nil {
		return err
	}
	if err := u.keepTheRest(); err != nil {
		return err
	}
	u.chunks = u.out.takeChunks() // what was written is the old set for the work that follows

	s := u.set
	u.w.Free(s.Directory)
	s.putDirectory(u.w, u.chunks)
	if reached > s.Resume {
		s.Resume, s.Headway = reached, nil
	}
	if reached == temporal.Never {
		s.finish()
	}
	return nil
}

// SaveHeadway is Save when a part of a start has been searched. The rest of that start is then merged with it.
func (u *Update) SaveHeadway(headway temporal.Headway) error {
	if err := u.passOld(rankedPlex{Interval: interval{From: headway.Start + 1, To: -temporal.Never}}); err != nil {
		return err
	}
	if err := u.Save(headway.Start); err != nil {
		return err
	}
	u.set.Headway = &headway
	return nil
}

// keepTheRest passes on the old plexes that the search has not reached. Those in doubt stay so.
func (u *Update) keepTheRest() error {
	u.keepAll = true
	defer func() { u.keepAll = false }()
	return u.passOld(rankedPlex{Interval: interval{From: temporal.Never, To: temporal.Never}})
}
