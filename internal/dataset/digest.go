package dataset

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// A Digest is the checksum of plexes, added in any order, that the table of answers holds. The zero Digest is empty.
type Digest struct {
	lines   []string
	largest int
}

// Add adds a plex as users see it: its times, and its labels in byte order.
func (d *Digest) Add(start, end int64, members []string) {
	d.lines = append(d.lines, fmt.Sprintf("%d\t%d\t%s\n", start, end, strings.Join(members, " ")))
	d.largest = max(d.largest, len(members))
}

// Sum returns the first 16 hex digits of the SHA-256 of the plexes' sorted lines.
func (d *Digest) Sum() string {
	slices.Sort(d.lines)
	hash := sha256.New()
	for _, line := range d.lines {
		hash.Write([]byte(line))
	}
	return hex.EncodeToString(hash.Sum(nil)[:8])
}

// Check fails tb unless the plexes are the answer to c.
func (d *Digest) Check(tb testing.TB, c Case) {
	tb.Helper()
	if sum := d.Sum(); len(d.lines) != c.Plexes || d.largest != cmp.Or(c.Largest, d.largest) || sum != cmp.Or(c.SHA256, sum) {
		tb.Errorf("got %d plexes, largest %d, digest %s; want %d, %d, %s",
			len(d.lines), d.largest, sum, c.Plexes, c.Largest, c.SHA256)
	}
}
