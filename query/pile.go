package query

// A pile is the plexes of a block, before they are encoded. Neighbours mostly begin with the
// same members, so it keeps only the others, and the encoder need not look at the shared ones again.
type pile struct {
	plexes  []piled
	others  []rank
	members int // of all plexes
}

type piled struct {
	from, to     int64
	shared, size int32
}

// add takes a copy of a plex that begins with at least so many of the same members as the one before.
func (b *pile) add(p *rankedPlex, shared int) {
	if len(b.plexes) == 0 {
		shared = 0
	}
	b.plexes = append(b.plexes, piled{p.From, p.To, int32(shared), int32(len(p.Members))})
	b.others = append(b.others, p.Members[shared:]...)
	b.members += len(p.Members)
}

// takeOver moves the plexes of a later pile to the end of b.
func (b *pile) takeOver(later *pile) {
	b.plexes = append(b.plexes, later.plexes...)
	b.others = append(b.others, later.others...)
	b.members += later.members
	*later = later.emptied()
}

func (b *pile) emptied() pile { return pile{plexes: b.plexes[:0], others: b.others[:0]} }

// fills reports whether the pile is enough for a block of so many plexes of the usual size.
func (b *pile) fills(plexes int) bool {
	return len(b.plexes) >= plexes || b.members >= 4*membersPerPlex*plexes/3
}
