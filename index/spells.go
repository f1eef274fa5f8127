package index

import (
	"cmp"

	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

func compareStarts(a, b spell) int { return cmp.Compare(a.From, b.From) }

// compareInTime orders spells by their first ticks, and then by pair.
func compareInTime(a, b spell) int {
	if a.From != b.From {
		return cmp.Compare(a.From, b.From)
	}
	return cmp.Compare(a.Pair, b.Pair)
}

// compareByPair orders spells by pair, and then by their first ticks.
func compareByPair(a, b spell) int {
	if a.Pair != b.Pair {
		return cmp.Compare(a.Pair, b.Pair)
	}
	return cmp.Compare(a.From, b.From)
}

// The orders in which spells are sorted on disk.
var (
	spellsByStart = spill.Codec[spell]{Compare: compareStarts, Key: startKey, Size: spellBytes, Write: writeSpell, Read: readSpell}
	spellsInTime  = spill.Codec[spell]{Compare: compareInTime, Key: startKey, Size: spellBytes, Write: writeSpell, Read: readSpell}
	spellsByPair  = spill.Codec[spell]{Compare: compareByPair, Key: pairKey, Size: spellBytes, Write: writeSpell, Read: readSpell}
)

func startKey(s spell) int64 { return s.From }
func pairKey(s spell) int64  { return int64(s.Pair) } // vertices take 31 bits
func spellBytes(spell) int   { return 24 }

func writeSpell(b *wire.Buffer, before, s spell) {
	u, v := s.Pair.Ends()
	u0, _ := before.Pair.Ends()
	b.Int(s.From - before.From)
	b.Int(int64(u) - int64(u0))
	putStretch(b, uint64(v-u), uint64(s.To-s.From))
}

func readSpell(r *wire.Reader, before spell) spell {
	u0, _ := before.Pair.Ends()
	from := before.From + r.Int()
	u := u0 + vertex(r.Int())
	step, duration := getStretch(r)
	return spell{Interval: interval{From: from, To: from + int64(duration)}, Pair: temporal.PairOf(u, u+vertex(step))}
}
