package spill

import (
	"encoding/binary"
	"math/rand/v2"
	"testing"
)

// BenchmarkMerge times only the merge of sorted pages, for items with keys, without keys, and for strings of bytes.
func BenchmarkMerge(b *testing.B) {
	const items, memory = 2 << 20, 1 << 30
	keyless := &Codec[int64]{Compare: intCodec.Compare, Size: intCodec.Size, Write: intCodec.Write, Read: intCodec.Read}
	for name, codec := range map[string]*Codec[int64]{"keys": &intCodec, "keyless": keyless} {
		b.Run(name, func(b *testing.B) {
			r, s := rand.New(rand.NewPCG(1, 1)), New(b.Context(), NewBudget(memory, b.TempDir()), codec)
			defer s.Close()
			for range items {
				mustSucceed(b, s.Add(r.Int64()))
			}
			for b.Loop() {
				for _, err := range Sorted(s) {
					mustSucceed(b, err)
				}
			}
		})
	}
	for name, stride := range map[string]uint64{"bytes": 0, "bytes nearly in order": 1 << 28} {
		b.Run(name, func(b *testing.B) {
			r, s := rand.New(rand.NewPCG(1, 1)), NewKeys(b.Context(), NewBudget(memory, b.TempDir()))
			defer s.Close()
			for i := range uint64(items) {
				mustSucceed(b, s.Add(binary.BigEndian.AppendUint64([]byte("prefix"), i*stride+r.Uint64N(1<<40))))
			}
			for b.Loop() {
				for _, err := range SortedKeys(s) {
					mustSucceed(b, err)
				}
			}
		})
	}
}

func mustSucceed(b *testing.B, err error) {
	if err != nil {
		b.Fatal(err)
	}
}
