package query

import (
	"cmp"
	"slices"
)

// In a long meeting whose people come and go, no plex lasts throughout, and there is one core after another.
// Such cores are merged: the heaviest stays, and the others join it. To merge all cores that a plex overlaps would
// make one gathering of a whole school, so that plex, the bridge, must show one meeting going on while its people change:
//
//   - It lasts at least 3Δ, and is at least a third as heavy as either core.
//   - A fifth of the earlier core have left when the later one ends: they are in no plex then. One of them is in the bridge.
//   - They left one by one, as they do not when one meeting follows another: fewer are gone Δ after their own core.
//   - The same holds backwards in time, for the members of the later core who came.
const (
	driftDeltas   = 3
	driftWeight   = 3
	driftTurnover = 5
)

// mayBridge reports whether a plex lasts long enough to merge cores.
func (j *joining) mayBridge(p rankedPlex) bool { return (p.To-p.From)/(driftDeltas-1) >= j.delta }

// mergeAcross merges the core that a plex joins with each other one that it shows to be of the same meeting.
func (j *joining) mergeAcross(bridge, joined *openPlex) error {
	if !j.mayBridge(bridge.rankedPlex) {
		return nil
	}
	ample := personTime(j.ticksOf(bridge.rankedPlex), driftWeight*len(bridge.Members))
	isLight := func(core *openPlex) bool { return j.personTime(core.rankedPlex).compare(ample) <= 0 }
	for _, o := range bridge.overlaps {
		if o.core == joined || !isLight(o.core) || !isLight(joined) {
			continue
		}
		earlier, later := joined, o.core
		if later.number < earlier.number {
			earlier, later = later, earlier
		}
		first, second := j.ticksOf(earlier.rankedPlex), j.ticksOf(later.rankedPlex)
		left, errLeft := j.turnsOver(earlier, bridge, first.To+j.delta+1, second.To)
		came, errCame := j.turnsOver(later, bridge, second.From-j.delta-1, first.From)
		if err := cmp.Or(errLeft, errCame); err != nil {
			return err
		}
		if left && came {
			j.merge(earlier, later)
		}
	}
	return nil
}

// turnsOver reports whether the members of a core go one by one: enough are absent at a far tick,
// one of them a member of the bridge, and fewer at a near one.
func (j *joining) turnsOver(core, bridge *openPlex, near, far int64) (bool, error) {
	soon, errNear := j.absent(core, near)
	finally, errFar := j.absent(core, far)
	isBridged := slices.ContainsFunc(finally, func(member rank) bool { return slices.Contains(bridge.Members, member) })
	return isBridged && driftTurnover*len(finally) >= len(core.Members) && len(soon) < len(finally), cmp.Or(errNear, errFar)
}

// absent returns the members of a core who are in no plex at a tick.
func (j *joining) absent(core *openPlex, tick int64) (members []rank, err error) {
	for _, member := range core.Members {
		held, err := j.present.held(member, interval{From: tick, To: tick})
		if err != nil {
			return nil, err
		}
		if held == 0 {
			members = append(members, member)
		}
	}
	return members, nil
}

func (j *joining) merge(a, b *openPlex) {
	a, b = j.heaviestMergedWith(a), j.heaviestMergedWith(b)
	switch cmp.Or(j.personTime(a.rankedPlex).compare(j.personTime(b.rankedPlex)), cmp.Compare(b.number, a.number)) {
	case 1:
		j.mergedInto[b.number] = a
	case -1:
		j.mergedInto[a.number] = b
	}
}

func (j *joining) heaviestMergedWith(core *openPlex) *openPlex {
	for j.mergedInto[core.number] != nil {
		core = j.mergedInto[core.number]
	}
	return core
}
