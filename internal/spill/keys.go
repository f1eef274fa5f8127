package spill

import (
	"bytes"
	"context"

	"github.com/tplexdb/tplex/internal/wire"
)

// keyCodec stores a key as what it adds to the start that it shares with the one before.
var keyCodec = Codec[[]byte]{
	Compare: bytes.Compare,
	Size:    func(key []byte) int { return 24 + len(key) },
	Write: func(b *wire.Buffer, before, key []byte) {
		shared := 0
		for shared < min(len(before), len(key)) && before[shared] == key[shared] {
			shared++
		}
		b.Count(shared)
		b.Bytes(key[shared:])
	},
	Read: func(r *wire.Reader, before []byte) []byte {
		shared := min(r.Uint(), uint64(len(before)))
		rest, free := r.Bytes(), before[len(before):] // a key's spare capacity is the room for those after it
		if size := int(shared) + len(rest); cap(free) < size {
			free = make([]byte, 0, max(size, frameBytes))
		}
		return append(append(free, before[:shared]...), rest...)
	},
}

// A KeySorter sorts strings of bytes, of which it keeps copies.
type KeySorter struct {
	*Sorter[[]byte]
	free []byte
}

// NewKeys returns an empty KeySorter. The keys that it yields must not be changed or appended to.
func NewKeys(ctx context.Context, budget *Budget) *KeySorter {
	return &KeySorter{Sorter: New(ctx, budget, &keyCodec)}
}

// Add takes a copy of key.
func (s *KeySorter) Add(key []byte) error {
	if cap(s.free) < len(key) {
		s.free = make([]byte, 0, max(len(key), 8<<10))
	}
	kept := s.free[:len(key)]
	s.free = kept[copy(kept, key):]
	return s.Sorter.Add(kept)
}
