// Package part keeps the plexes of one part of an enumeration in a file, and merges such files.
//
// A file is written and read from front to back. Its plexes are in their final order and name their members
// by rank, so a merge sorts nothing, and the file fits every database that has the same contacts.
//
// The package serves package db. Its entry points take internal types, and are no API for other programs.
package part

import (
	"errors"
	"math"

	"github.com/tplexdb/tplex/internal/temporal"
	"github.com/tplexdb/tplex/internal/wire"
)

type plex = temporal.Plex[temporal.Rank]

const (
	magic   = "tplex part\x00"
	version = 1

	packetBytes    = 1 << 10 // small, since a merge holds one packet of every part
	maxPacketBytes = 1 << 20 // a packet ends with a whole plex, however large
	maxGapBytes    = 4
	wordBytes      = 8 // of the number of plexes and of the checksum, which end the file
)

// Faults of a file. A message puts each after the path.
var (
	ErrNotPart      = errors.New("it is not a part file")
	ErrDamaged      = errors.New("it is damaged or cut short")
	ErrOtherRelease = errors.New("it was written by a release of tplex that makes its parts differently")
)

// A Header says what a file is a part of.
type Header struct {
	Whole
	Index int // from 1
}

// A Whole is an enumeration in parts. Files belong together if their Wholes are equal.
type Whole struct {
	Rules    int    // the version of the rules that assign plexes to parts
	Contacts uint64 // a digest
	Parts    int

	Delta       int64
	K           int
	Pad         bool
	MinSize     int
	MinDuration int64
}

func (h Header) encode() []byte {
	var b wire.Buffer
	b.Count(version)
	b.Count(h.Rules)
	b.Uint(h.Contacts)
	b.Count(h.Index)
	b.Count(h.Parts)
	b.Int(h.Delta)
	b.Count(h.K)
	pad := 0
	if h.Pad {
		pad = 1
	}
	b.Count(pad)
	b.Count(h.MinSize)
	b.Int(h.MinDuration)
	return b
}

func decodeHeader(r *wire.Reader) (h Header, err error) {
	number := func() int {
		n := r.Uint()
		r.Require(n <= math.MaxInt)
		return int(n)
	}
	if number() != version {
		return Header{}, ErrOtherRelease
	}
	h.Rules = number()
	h.Contacts = r.Uint()
	h.Index = number()
	h.Parts = number()
	h.Delta = r.Int()
	h.K = number()
	h.Pad = number() != 0
	h.MinSize = number()
	h.MinDuration = r.Int()
	if !r.Done() || h.Index < 1 || h.Index > h.Parts {
		return Header{}, ErrDamaged
	}
	return h, nil
}
