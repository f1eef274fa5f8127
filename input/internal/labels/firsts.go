package labels

import "slices"

// Firsts drops most repeats from a stream of labels, with a direct-mapped cache, so that goroutines can spare
// the one Watch most of its work. The zero value is ready for use.
type Firsts struct {
	labels []string // in order: the first occurrence of each, and some later ones
	hashes []uint64 // of the labels
	recent [1 << recentBits]uint64
}

const recentBits = 13

// Reset forgets all labels.
func (f *Firsts) Reset() {
	f.labels = f.labels[:0]
	f.hashes = f.hashes[:0]
	clear(f.recent[:])
}

// See takes a label.
func (f *Firsts) See(label string) {
	hash := hashOf(label)
	if slot := &f.recent[hash>>(64-recentBits)]; *slot != hash {
		*slot = hash
		f.labels = append(f.labels, label)
		f.hashes = append(f.hashes, hash)
	}
}

// SeeFirsts has the effect of See on the whole stream, and reports true. It does nothing while the repeats
// still matter, which is as long as they may change whether plain numbers are collected.
func (w *Watch) SeeFirsts(f *Firsts) bool {
	if w.countdown > 0 || !w.oddNumber && slices.ContainsFunc(f.labels, isOddNumber) {
		return false
	}
	// In shuffled input few labels repeat soon, and each lookup in a large table is a cache miss.
	// The loads of the first loop wait for nothing, so their misses overlap.
	var found [64]uint64
	for first := 0; first < len(f.hashes); first += len(found) {
		hashes := f.hashes[first:min(first+len(found), len(f.hashes))]
		for i, hash := range hashes {
			found[i] = w.hashes[w.home(hash)]
		}
		for i, hash := range hashes {
			if found[i] != hash {
				w.See(f.labels[first+i])
			}
		}
	}
	return true
}
