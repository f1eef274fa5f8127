package labels

import (
	"slices"
	"strings"

	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/internal/temporal"
)

const (
	// firstNumbers is how many labels are seen before plain numbers are passed over.
	firstNumbers = 2 * table.SampleRows
	// bytesPerLabel is about what a Watch and its Review take for a label, besides its text.
	bytesPerLabel = 72
	// spareBytes is the room that a full Watch still has for placeholders.
	spareBytes = 64 * bytesPerLabel
)

// A Watch collects the distinct labels of an ingest, for a [Review] at its end, until its memory is full.
// It sees both endpoints of every contact, so it is built to cost little more than a hash for a label that recurs.
type Watch struct {
	hashes []uint64 // a hash table with linear probing, at most half full, in which 0 marks a free slot
	labels []string // in the order in which they came
	free   int64    // bytes

	countdown int  // until plain numbers are passed over
	oddNumber bool // some label, such as 7.0, may be another spelling of a plain number
}

// NewWatch returns a Watch that takes about maxBytes at most.
func NewWatch(maxBytes int64) *Watch {
	return &Watch{hashes: make([]uint64, 1<<10), free: maxBytes, countdown: firstNumbers}
}

// See takes a label of the input.
func (w *Watch) See(label string) {
	// Plain numbers are the bulk of large files, and no two of them are spellings of one label.
	if w.countdown > 0 || w.oddNumber || !table.AllDigits(label) {
		w.add(label)
	}
}

func (w *Watch) add(label string) {
	w.countdown = max(0, w.countdown-1)
	hash := hashOf(label)
	slot := w.slot(hash)
	if *slot == hash || label == "" || w.free < 0 && (w.free < -spareBytes || !isPlaceholder(label) && !isNegative(label)) {
		return
	}
	*slot = hash
	w.labels = append(w.labels, strings.Clone(label))
	w.free -= int64(len(label) + bytesPerLabel)
	w.oddNumber = w.oddNumber || isOddNumber(label)
	if temporal.IsFull(len(w.labels), len(w.hashes)) {
		w.grow()
	}
}

// hashOf is never 0.
func hashOf(label string) uint64 { return temporal.Scatter(uint64(temporal.KeyOf(label))) }

func isOddNumber(label string) bool {
	whole := strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(label), "."), ".0")
	return whole != label && table.AllDigits(whole)
}

func (w *Watch) home(hash uint64) uint64 { return hash >> 32 & uint64(len(w.hashes)-1) }

// slot returns where a hash is, or else where it belongs.
func (w *Watch) slot(hash uint64) *uint64 {
	mask := uint64(len(w.hashes) - 1)
	for i := w.home(hash); ; i++ {
		if slot := &w.hashes[i&mask]; *slot == hash || *slot == 0 {
			return slot
		}
	}
}

func (w *Watch) grow() {
	old := w.hashes
	w.hashes = make([]uint64, 2*len(old))
	for _, hash := range old {
		if hash != 0 {
			*w.slot(hash) = hash
		}
	}
}

// has reports whether a label has been collected.
func (w *Watch) has(label string) bool { return *w.slot(hashOf(label)) != 0 }

// HasPrefix reports whether a collected label starts with some text.
func (w *Watch) HasPrefix(prefix string) bool {
	return slices.ContainsFunc(w.labels, func(label string) bool { return strings.HasPrefix(label, prefix) })
}
