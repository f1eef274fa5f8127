package temporal

import (
	"encoding/binary"

	"github.com/cespare/xxhash/v2"
)

// A LabelKey stands for a label in a hash table, and is never 0. It is the bytes of a short label, and a hash of any other.
type LabelKey uint64

// isHash marks the keys that are hashes. UTF-8 has no such byte.
const isHash = 0xFF << 56

// KeyOf returns the key of a label.
func KeyOf(label string) LabelKey {
	n := len(label)
	switch {
	case n > 8 || n == 0 || label[0] == 0 || label[0] == isHash>>56:
		return LabelKey(xxhash.Sum64String(label)) | isHash
	case n >= 4: // where the two halves overlap, they agree
		return firstFour(label)<<(8*(n-4)) | firstFour(label[n-4:])
	}
	return LabelKey(label[0])<<(8*(n-1)) | LabelKey(label[n/2])<<(8*(n-1-n/2)) | LabelKey(label[n-1])
}

func firstFour(text string) LabelKey { return LabelKey(binary.BigEndian.Uint32([]byte(text[:4]))) }

// IsWhole reports whether no other label has this key.
func (k LabelKey) IsWhole() bool { return k < isHash }

// IsFull reports whether a table of labels should grow. While memory is no concern it is kept
// so empty that nearly every label is in its first slot, which the processor then predicts.
func IsFull(labels, slots int) bool { return 2*labels >= slots || 8*labels >= slots && slots < 1<<18 }
