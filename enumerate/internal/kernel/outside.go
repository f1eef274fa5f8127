package kernel

import (
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/temporal"
)

// outsiders are the excluded vertices for which a matrix had no room, as between two very large hubs.
// A plex is tested against a few of them at a time, by a search in which all its members are chosen:
// that search reports the plex again unless one of them can join it.
type outsiders struct {
	vertices []temporal.Local
	kernels  *Kernels
	witness  witness
}

// A witness is a Reporter that only notes that there was a plex.
type witness struct {
	Reporter
	reported bool
}

func (w *witness) Report([]temporal.Rank, int, int64) { w.reported = true }

// canJoin reports whether one of the outsiders can join a plex for as long as it lasts.
func (o *outsiders) canJoin(s *Setting, members []temporal.Local) bool {
	const atOnce = 448
	if o.kernels == nil {
		setting := *s
		o.witness.Reporter = s.Reporter
		setting.Reporter, setting.CountOnly = &o.witness, true
		o.kernels = New(setting)
	}
	room := max(min(atOnce, neighbourhood.MaxVertices-len(members))>>s.BitsetShift, 1)
	for some := range slices.Chunk(o.vertices, room) {
		o.witness.reported = false
		o.kernels.Search(neighbourhood.Neighbourhood{Vertices: slices.Concat(members, some), Inner: len(members), Chosen: members})
		if !o.witness.reported {
			return true
		}
	}
	return false
}
