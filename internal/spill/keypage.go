package spill

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"

	"github.com/tplexdb/tplex/internal/wire"
)

// A keyPage collects keys and sorts them.
//
// Comparing keys would read their shared prefixes again and again. So it copies eight bytes of each key into its
// entry, sorts the entries by these words without comparing, and goes on to the next eight only where words tie.
type keyPage struct {
	data    []byte // the keys, end to end
	entries []keyEntry
	spare   []keyEntry  // scratch
	out     wire.Buffer // scratch
}

type keyEntry struct {
	word      uint64
	from, end uint32 // in data
}

const (
	wordBytes     = 8
	keyEntryBytes = 16
	fewEntries    = 24 // for which an insertion sort is the fastest
)

var keyPages = sync.Pool{New: func() any { return new(keyPage) }} // a search makes thousands of sorters

func newKeyPage() *keyPage { return keyPages.Get().(*keyPage) }

func (p *keyPage) release() {
	p.data = p.data[:0]
	p.entries = p.entries[:0]
	keyPages.Put(p)
}

func (p *keyPage) add(key []byte) {
	from := len(p.data)
	p.data = append(p.data, key...)
	p.entries = append(p.entries, keyEntry{from: uint32(from), end: uint32(len(p.data))})
}

func (p *keyPage) bytes() int { return len(p.data) + keyEntryBytes*len(p.entries) }

// sorted returns the keys in order, as writeKey writes them.
func (p *keyPage) sorted() []byte {
	p.data = slices.Grow(p.data, wordBytes) // so that a whole word can be read at the end
	p.spare = slices.Grow(p.spare[:0], len(p.entries))
	p.sort(p.entries, 0)
	p.out = p.out[:0]
	var before []byte
	for _, e := range p.entries {
		key := p.data[e.from:e.end]
		writeKey(&p.out, key, sharedPrefix(before, key))
		before = key
	}
	return bytes.Clone(p.out)
}

// wordAt returns eight bytes of a key from the given depth, with zeros beyond its end.
func (p *keyPage) wordAt(e keyEntry, depth uint32) uint64 {
	at := min(e.from+depth, e.end)
	beyond := wordBytes - min(e.end-at, wordBytes)
	word := binary.BigEndian.Uint64(p.data[at : at+wordBytes])
	return word >> (8 * beyond) << (8 * beyond)
}

// sort orders entries whose words before the given depth are the same.
func (p *keyPage) sort(entries []keyEntry, depth uint32) {
	longest := uint32(0)
	for i, e := range entries {
		entries[i].word = p.wordAt(e, depth)
		longest = max(longest, e.end-e.from)
	}
	if longest <= depth { // they can differ only in the number of zeros at their ends
		slices.SortFunc(entries, func(a, b keyEntry) int { return cmp.Compare(a.end-a.from, b.end-b.from) })
		return
	}
	p.sortByWord(entries)
	for len(entries) > 0 {
		ties := 1
		for ties < len(entries) && entries[ties].word == entries[0].word {
			ties++
		}
		if ties > 1 {
			p.sort(entries[:ties], depth+wordBytes)
		}
		entries = entries[ties:]
	}
}

// sortByWord is an MSD radix sort. It distributes the entries into buckets by the highest bits in which
// their words differ, and then sorts each bucket.
func (p *keyPage) sortByWord(entries []keyEntry) {
	if len(entries) <= fewEntries {
		insertionSort(entries)
		return
	}
	differing := uint64(0)
	for _, e := range entries {
		differing |= e.word ^ entries[0].word
	}
	if differing == 0 {
		return
	}
	digitBits := min(bits.Len(uint(len(entries))), 8) // about as many buckets as entries
	shift := uint(max(bits.Len64(differing)-digitBits, 0))
	lastBucket := uint8(1<<digitBits - 1)
	bucketOf := func(e keyEntry) uint8 { return uint8(e.word>>(shift%64)) & lastBucket }

	var counts, next [256]uint32
	for _, e := range entries {
		counts[bucketOf(e)]++
	}
	for bucket := range lastBucket {
		next[bucket+1] = next[bucket] + counts[bucket]
	}
	distributed := p.spare[:len(entries)]
	for _, e := range entries {
		bucket := bucketOf(e)
		distributed[next[bucket]] = e
		next[bucket]++
	}
	copy(entries, distributed)
	for _, n := range counts[:int(lastBucket)+1] {
		if n > 1 {
			p.sortByWord(entries[:n])
		}
		entries = entries[n:]
	}
}

func insertionSort(entries []keyEntry) {
	for i, e := range entries {
		for ; i > 0 && entries[i-1].word > e.word; i-- {
			entries[i] = entries[i-1]
		}
		entries[i] = e
	}
}

// sharedPrefix returns the number of bytes with which both a and b begin.
func sharedPrefix(a, b []byte) int {
	shorter := min(len(a), len(b))
	n := 0
	for ; n+wordBytes <= shorter; n += wordBytes {
		if differing := binary.BigEndian.Uint64(a[n:]) ^ binary.BigEndian.Uint64(b[n:]); differing != 0 {
			return n + bits.LeadingZeros64(differing)/8
		}
	}
	for n < shorter && a[n] == b[n] {
		n++
	}
	return n
}
