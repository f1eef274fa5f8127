package query

import (
	"encoding/binary"
	"slices"

	"github.com/tplexdb/tplex/internal/seq"
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A joining takes the plexes of a batch in order of start, and finds the core that each one joins.
// It holds in memory only those that have not ended. It must be closed.
type joining struct {
	*batch
	present *coverage // all plexes of the batch

	people  temporal.Numbering[rank]
	ongoing []ongoing   // for each of the people
	pending []*openPlex // the plexes that are no cores and may not have ended
	ripe    int         // when pending has this many, the ended ones are settled
	cores   int64
	met     []*openPlex // scratch: those that share members with the plex that is being added

	byCore     *spill.KeySorter // the number of a core, whether this is that core, and a plex
	mergedInto map[int64]*openPlex
}

// An openPlex is one whose overlaps are still being found.
type openPlex struct {
	rankedPlex
	end      int64 // its last tick
	role     role
	number   int64     // of a core, in order of start
	overlaps []overlap // of another plex, with the cores
	shared   int       // scratch: the members that it shares with the plex that is being added
}

type overlap struct {
	core       *openPlex
	personTime measure
}

func newJoining(b *batch) *joining {
	return &joining{batch: b, present: newCoverage(b.limits), byCore: b.newSorter(), mergedInto: map[int64]*openPlex{}}
}

func (j *joining) close() {
	j.present.close()
	j.byCore.Close()
}

func (j *joining) add(p rankedPlex, r role) error {
	added := &openPlex{rankedPlex: p, end: j.ticksOf(p).To, role: r}
	j.met = j.met[:0]
	for _, member := range p.Members {
		n := j.people.Number(member)
		if int(n) == len(j.ongoing) {
			j.ongoing = append(j.ongoing, ongoing{})
		}
		if r == asCore {
			j.ongoing[n].addCore(added, j.meet)
		} else {
			j.ongoing[n].addOther(added, j.meet)
		}
	}
	for _, met := range j.met {
		core, other := met, added
		if r == asCore {
			core, other = added, met
		}
		ticks := interval{From: p.From, To: min(added.end, met.end)}
		other.overlaps = append(other.overlaps, overlap{core, personTime(ticks, met.shared)})
		met.shared = 0
	}
	if r == asCore {
		j.cores++
		added.number = j.cores
		return j.put(j.byCore, added.number, true, p)
	}
	j.pending = append(j.pending, added)
	if len(j.pending) < j.ripe {
		return nil
	}
	return j.settle(p.From)
}

func (j *joining) meet(p *openPlex) {
	if p.shared++; p.shared == 1 {
		j.met = append(j.met, p)
	}
}

// settle joins each pending plex that ends before a tick to its core. Of equal cores it takes the first.
func (j *joining) settle(tick int64) error {
	hasEnded := func(p *openPlex) bool { return p.end < tick }
	for _, a := range j.pending {
		if !hasEnded(a) {
			continue
		}
		best := a.overlaps[0] // there is one, or the plex would be distinct
		for _, o := range a.overlaps {
			if order := o.personTime.compare(best.personTime); order > 0 || order == 0 && o.core.number < best.core.number {
				best = o
			}
		}
		if err := j.mergeAcross(a, best.core); err != nil {
			return err
		}
		if a.role == asBridge {
			continue
		}
		if err := j.put(j.byCore, best.core.number, false, a.rankedPlex); err != nil {
			return err
		}
	}
	j.pending = slices.DeleteFunc(j.pending, hasEnded)
	j.ripe = 2 * len(j.pending)
	return nil
}

// put adds a plex under the number of its core, and the core itself first.
func (j *joining) put(sorter *spill.KeySorter, core int64, isFirst bool, p rankedPlex) error {
	j.key = binary.BigEndian.AppendUint64(j.key[:0], uint64(2*core+1))
	if isFirst {
		j.key[numberBytes-1]--
	}
	j.key = temporal.AppendKey(j.key, p)
	return sorter.Add(j.key)
}

// eachByCore visits each core that is left, in order, and after it the plexes that have joined it.
func (j *joining) eachByCore(visit func(p rankedPlex, isCore bool) error) error {
	if err := j.settle(temporal.Never); err != nil {
		return err
	}
	var arena temporal.Arena[rank]
	coreOf := func(key []byte) int64 { return int64(binary.BigEndian.Uint64(key) / 2) }
	moved := j.newSorter()
	defer moved.Close()
	if len(j.mergedInto) > 0 {
		err := seq.Each(spill.SortedKeys(j.byCore), func(key []byte) error {
			if into := j.mergedInto[coreOf(key)]; into != nil {
				return j.put(moved, j.heaviestMergedWith(into).number, false, arena.Plex(key[numberBytes:]))
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return seq.Each(spill.SortedKeys(j.byCore, moved), func(key []byte) error {
		if j.mergedInto[coreOf(key)] != nil {
			return nil
		}
		return visit(arena.Plex(key[numberBytes:]), key[numberBytes-1]%2 == 0)
	})
}
