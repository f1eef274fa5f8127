package kernel

import (
	"slices"

	"github.com/tplexdb/tplex/enumerate/internal/neighbourhood"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A maximalityCheck tests plexes against the excluded vertices that did not fit in a matrix, as between two very large
// hubs. It takes a few at a time, in a search with all members chosen, which reports the plex again unless one can join
// it.
type maximalityCheck struct {
	vertices []temporal.Local
	kernels  *Kernels
	detector detector
}

// A detector is a Reporter that only records that there was a plex.
type detector struct {
	Reporter
	reported bool
}

func (d *detector) Report([]temporal.Rank, int, int64) { d.reported = true }

// canJoin reports whether one of the vertices can join a plex for as long as it lasts.
func (m *maximalityCheck) canJoin(s *Setting, members []temporal.Local) bool {
	const atOnce = 448
	if m.kernels == nil {
		setting := *s
		m.detector.Reporter = s.Reporter
		setting.Reporter, setting.CountOnly = &m.detector, true
		m.kernels = New(setting)
	}
	chunk := max(min(atOnce, neighbourhood.MaxVertices-len(members))>>s.BitsetShift, 1)
	for some := range slices.Chunk(m.vertices, chunk) {
		m.detector.reported = false
		m.kernels.Search(neighbourhood.Neighbourhood{Vertices: slices.Concat(members, some), Eligible: len(members), Chosen: members})
		if !m.detector.reported {
			return true
		}
	}
	return false
}
