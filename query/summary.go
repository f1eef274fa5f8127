package query

import (
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/internal/wire"
)

// A summary bounds the plexes of a block or a chunk, so that a query can skip it unread, as with a zone map.
type summary struct {
	id               store.ID
	plexes           int64
	starts           interval
	lastEnd, longest int64
	minSize, maxSize int
}

// include widens s to hold plexes that come later.
func (s *summary) include(later summary) {
	if s.plexes == 0 {
		*s = later
		s.id = 0
		return
	}
	s.plexes += later.plexes
	s.starts.To = later.starts.To
	s.lastEnd = max(s.lastEnd, later.lastEnd)
	s.longest = max(s.longest, later.longest)
	s.minSize = min(s.minSize, later.minSize)
	s.maxSize = max(s.maxSize, later.maxSize)
}

// includePlex widens s to hold one plex that comes later.
func (s *summary) includePlex(frames interval, size int) {
	if s.plexes == 0 {
		*s = summary{starts: interval{From: frames.From}, lastEnd: frames.To, minSize: size}
	}
	s.plexes++
	s.starts.To = frames.From
	s.lastEnd = max(s.lastEnd, frames.To)
	s.longest = max(s.longest, frames.To-frames.From)
	s.minSize = min(s.minSize, size)
	s.maxSize = max(s.maxSize, size)
}

func (s summary) write(b *wire.Buffer) {
	b.Uint(uint64(s.id))
	b.Int(s.plexes)
	b.Int(s.starts.From)
	b.Int(s.starts.To - s.starts.From)
	b.Int(s.lastEnd - s.starts.To)
	b.Int(s.longest)
	b.Count(s.minSize)
	b.Count(s.maxSize)
}

func readSummary(r *wire.Reader) (s summary) {
	s.id = store.ID(r.Uint())
	s.plexes = r.Int()
	s.starts.From = r.Int()
	s.starts.To = s.starts.From + r.Int()
	s.lastEnd = s.starts.To + r.Int()
	s.longest = r.Int()
	s.minSize = int(r.Uint())
	s.maxSize = int(r.Uint())
	return s
}
