package query

// A rawBlock is the plexes of a block, before they are encoded. Neighbours mostly begin with the
// same members, so it keeps only the others, and the encoder need not look at the shared ones again.
type rawBlock struct {
	plexes  []rawPlex
	others  []rank
	members int // of all plexes
}

type rawPlex struct {
	from, to     int64
	shared, size int32
}

// add takes a copy of a plex. At least its first shared members are those of the one before.
func (b *rawBlock) add(p *rankedPlex, shared int) {
	if len(b.plexes) == 0 {
		shared = 0
	}
	b.plexes = append(b.plexes, rawPlex{p.From, p.To, int32(shared), int32(len(p.Members))})
	b.others = append(b.others, p.Members[shared:]...)
	b.members += len(p.Members)
}

// appendAndEmpty moves the plexes of a later rawBlock to the end of b.
func (b *rawBlock) appendAndEmpty(later *rawBlock) {
	b.plexes = append(b.plexes, later.plexes...)
	b.others = append(b.others, later.others...)
	b.members += later.members
	*later = later.emptied()
}

func (b *rawBlock) emptied() rawBlock { return rawBlock{plexes: b.plexes[:0], others: b.others[:0]} }

// fills reports whether the rawBlock has the given number of plexes, or too many members for that many of the usual size.
func (b *rawBlock) fills(plexes int) bool {
	return len(b.plexes) >= plexes || b.members >= 4*membersPerPlex*plexes/3
}
