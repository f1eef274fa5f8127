package db

import (
	"encoding/binary"
	"encoding/hex"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"
)

// A Plex is a maximal Δ-k-plex.
type Plex struct {
	Start, End int64    // both included: the start of its first Δ-window, and the end of its last
	Members    []string // in byte order
}

// ID returns a name for the plex that depends only on its times and members, so it survives
// a refresh or a rebuild. It is the start, with "m" for a minus sign, and a hash of the rest.
func (p Plex) ID() string {
	data := binary.BigEndian.AppendUint64(make([]byte, 0, 256), uint64(p.End))
	for _, label := range p.Members {
		data = append(binary.AppendUvarint(data, uint64(len(label))), label...)
	}
	id := strconv.AppendInt(make([]byte, 0, 40), p.Start, 10)
	if p.Start < 0 {
		id[0] = 'm' // or it would look like a flag, and a formula
	}
	hash := binary.BigEndian.AppendUint64(data[:0], xxhash.Sum64(data))
	return string(hex.AppendEncode(append(id, '-'), hash))
}

// startOf returns the start that an ID names.
func startOf(id string) (int64, error) {
	number, hash, _ := strings.Cut(id, "-")
	start, err := strconv.ParseInt(strings.Replace(number, "m", "-", 1), 10, 64)
	if err != nil || len(hash) != 16 {
		return 0, invalid("%q is not the id of a plex, such as 1291597340-5f0c2a9be13d7a41", id)
	}
	return start, nil
}
