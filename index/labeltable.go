package index

import (
	"github.com/tplexdb/tplex/internal/spill"
	"github.com/tplexdb/tplex/internal/temporal"
)

// A textList holds many short texts end to end, in a Space.
type textList struct {
	bytes []byte
	ends  []int64
}

// add appends a text and returns its position.
func (l *textList) add(space *spill.Space, text string) (position uint32, err error) {
	if l.bytes, err = spill.Grow(space, l.bytes, len(text)); err != nil {
		return 0, err
	}
	if l.ends, err = spill.Grow(space, l.ends, 1); err != nil {
		return 0, err
	}
	l.bytes = append(l.bytes, text...)
	l.ends = append(l.ends, int64(len(l.bytes)))
	return uint32(len(l.ends) - 1), nil
}

// at returns a text, which is valid until the next is added.
func (l *textList) at(position uint32) []byte {
	if position == 0 {
		return l.bytes[:l.ends[0]]
	}
	return l.bytes[l.ends[position-1]:l.ends[position]]
}

// A labelTable finds the vertex of a label. Most labels are short enough to be their own key in a hash table
// with linear probing, where a lookup costs one cache miss; the built-in map takes three, which is most of a shuffled ingest.
type labelTable struct {
	space *spill.Space
	slots []labelSlot // none, or a power of two that is at most half used
	used  int
	texts textList
}

type labelSlot struct {
	key    temporal.LabelKey // 0 if the slot is free
	vertex vertex
	text   uint32 // its position in texts
}

func (t *labelTable) home(key temporal.LabelKey) uint64 {
	return temporal.Scatter(uint64(key)) >> 32 & uint64(len(t.slots)-1)
}

// slot returns where a label is, or belongs.
func (t *labelTable) slot(key temporal.LabelKey, label string) *labelSlot {
	for i := t.home(key); ; i = (i + 1) & uint64(len(t.slots)-1) {
		s := &t.slots[i]
		if s.key == 0 || s.key == key && (key.IsWhole() || string(t.texts.at(s.text)) == label) {
			return s
		}
	}
}

// get returns the vertex of a label whose key is given, or Unknown.
func (t *labelTable) get(key temporal.LabelKey, label string) vertex {
	if len(t.slots) == 0 {
		return Unknown
	}
	if s := t.slot(key, label); s.key != 0 {
		return s.vertex
	}
	return Unknown
}

// getAll is get for many labels.
func (t *labelTable) getAll(labels []string, vertices []vertex) {
	const cachedSlots = 1 << 16
	var keys [32]temporal.LabelKey
	for len(labels) > 0 {
		some := labels[:min(len(labels), len(keys))]
		for i, label := range some {
			keys[i] = temporal.KeyOf(label)
		}
		if len(t.slots) > cachedSlots {
			for i, key := range keys[:len(some)] { // these loads wait for nothing, so their cache misses overlap
				vertices[i] = t.slots[t.home(key)].vertex
			}
		}
		for i, label := range some {
			vertices[i] = t.get(keys[i], label)
		}
		labels, vertices = labels[len(some):], vertices[len(some):]
	}
}

// put adds a label that the table lacks, and returns the position of its text.
func (t *labelTable) put(label string, v vertex) (text uint32, err error) {
	if temporal.IsFull(t.used, len(t.slots)) {
		if err := t.grow(); err != nil {
			return 0, err
		}
	}
	if text, err = t.texts.add(t.space, label); err != nil {
		return 0, err
	}
	key := temporal.KeyOf(label)
	*t.slot(key, label) = labelSlot{key, v, text}
	t.used++
	return text, nil
}

func (t *labelTable) grow() error {
	old := t.slots
	slots, err := spill.Make[labelSlot](t.space, max(2*len(old), 64))
	if err != nil {
		return err
	}
	t.slots = slots
	for _, s := range old {
		if s.key == 0 {
			continue
		}
		i := t.home(s.key)
		for slots[i].key != 0 {
			i = (i + 1) & uint64(len(slots)-1)
		}
		slots[i] = s
	}
	spill.Free(t.space, old)
	return nil
}

// dropSlots keeps only the texts.
func (t *labelTable) dropSlots() {
	spill.Free(t.space, t.slots)
	t.slots = nil
}
