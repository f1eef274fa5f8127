package query

import "slices"

// ongoing are the plexes of one person that may not have ended, in order of start.
type ongoing struct {
	cores  []*openPlex
	others []waitingPlex
}

type waitingPlex struct {
	*openPlex
	coresMet int // that began after it
}

// maxCoresMet bounds the cores that a plex meets through one member, of those that began before it and of those after.
// A hub is in very many at once, and would make the work quadratic.
const maxCoresMet = 16

// addCore lets a core meet the person's other plexes.
func (o *ongoing) addCore(core *openPlex, meet func(*openPlex)) {
	o.others = slices.DeleteFunc(o.others, func(p waitingPlex) bool { return p.end < core.From || p.coresMet == maxCoresMet })
	for i := range o.others {
		o.others[i].coresMet++
		meet(o.others[i].openPlex)
	}
	o.cores = appendOngoing(o.cores, core, func(p *openPlex) bool { return p.end < core.From })
}

// addOther lets a plex that is no core meet the person's latest cores.
func (o *ongoing) addOther(other *openPlex, meet func(*openPlex)) {
	for i, met := len(o.cores)-1, 0; i >= 0 && met < maxCoresMet; i-- {
		if o.cores[i].end < other.From {
			o.cores = slices.Delete(o.cores, i, i+1)
			continue
		}
		meet(o.cores[i])
		met++
	}
	o.others = appendOngoing(o.others, waitingPlex{openPlex: other}, func(p waitingPlex) bool { return p.end < other.From })
}

// appendOngoing is append, but drops the plexes that have ended when the list is full.
func appendOngoing[P any](plexes []P, added P, hasEnded func(P) bool) []P {
	if len(plexes) == cap(plexes) {
		plexes = slices.DeleteFunc(plexes, hasEnded)
		plexes = slices.Grow(plexes, len(plexes))
	}
	return append(plexes, added)
}
