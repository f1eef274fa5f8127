package labels

import "slices"

// Firsts picks from many labels the few that a Watch has to see, on any goroutine. The zero value is ready for use.
type Firsts struct {
	labels []string // in order: the first occurrence of each, and some later ones
	recent [1 << recentBits]uint64
}

const recentBits = 13

// Reset forgets all labels.
func (f *Firsts) Reset() {
	f.labels = f.labels[:0]
	clear(f.recent[:])
}

// See takes a label.
func (f *Firsts) See(label string) {
	hash := hashOf(label)
	if slot := &f.recent[hash>>(64-recentBits)]; *slot != hash {
		*slot = hash
		f.labels = append(f.labels, label)
	}
}

// SeeFirsts stands for seeing all labels that they were picked from, and reports whether it could.
// It cannot while a label may change which of the others are collected.
func (w *Watch) SeeFirsts(f *Firsts) bool {
	if w.countdown > 0 || !w.oddNumber && slices.ContainsFunc(f.labels, isOddNumber) {
		return false
	}
	for _, label := range f.labels {
		w.See(label)
	}
	return true
}
