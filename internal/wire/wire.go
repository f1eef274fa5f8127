// Package wire reads and writes the varints that stored and spilled bytes are made of.
package wire

import (
	"encoding/binary"
	"math"
)

// A Buffer collects encoded values.
type Buffer []byte

// Uint appends an unsigned varint.
func (b *Buffer) Uint(x uint64) {
	if x < 0x80 {
		*b = append(*b, byte(x))
		return
	}
	*b = binary.AppendUvarint(*b, x)
}

// Int appends a zigzag varint.
func (b *Buffer) Int(x int64) { b.Uint(uint64(x<<1 ^ x>>63)) }

// Float appends the 8 bytes of x, little-endian.
func (b *Buffer) Float(x float64) { *b = binary.LittleEndian.AppendUint64(*b, math.Float64bits(x)) }

// Count appends a length.
func (b *Buffer) Count(n int) { b.Uint(uint64(n)) }

// Bytes appends data after its length.
func (b *Buffer) Bytes(data []byte) {
	b.Count(len(data))
	*b = append(*b, data...)
}

// Text appends a string after its length.
func (b *Buffer) Text(text string) {
	b.Count(len(text))
	*b = append(*b, text...)
}

// A Reader decodes what a Buffer wrote. After a failure it returns zeros,
// so a caller decodes everything and asks Done once.
type Reader struct {
	data   []byte
	at     int
	failed bool
}

// NewReader returns a Reader of data.
func NewReader(data []byte) *Reader { return &Reader{data: data} }

// Uint reads an unsigned varint.
func (r *Reader) Uint() uint64 {
	var x uint64
	for shift := 0; shift < 64 && r.at < len(r.data); shift += 7 {
		b := r.data[r.at]
		r.at++
		x |= uint64(b&0x7f) << shift
		if b < 0x80 {
			return x
		}
	}
	r.Require(false)
	return 0
}

// Int reads a zigzag varint.
func (r *Reader) Int() int64 {
	x := r.Uint()
	return int64(x>>1) ^ -int64(x&1)
}

// Float reads 8 bytes.
func (r *Reader) Float() float64 {
	if !r.Require(r.Left() >= 8) {
		return 0
	}
	r.at += 8
	return math.Float64frombits(binary.LittleEndian.Uint64(r.data[r.at-8:]))
}

// Count reads the number of items that follow. Each takes a byte at least,
// so a forged count cannot make the caller allocate without bound.
func (r *Reader) Count() int {
	n := r.Uint()
	if !r.Require(n <= uint64(r.Left())) {
		return 0
	}
	return int(n)
}

// Bytes reads a length and that many bytes, which alias the Reader's data.
func (r *Reader) Bytes() []byte {
	n := r.Count()
	r.at += n
	return r.data[r.at-n : r.at]
}

// Require fails the Reader unless ok holds, and returns ok.
func (r *Reader) Require(ok bool) bool {
	if !ok {
		r.failed = true
		r.at = len(r.data)
	}
	return ok
}

// Left returns the number of unread bytes.
func (r *Reader) Left() int { return len(r.data) - r.at }

// Failed reports whether something could not be read.
func (r *Reader) Failed() bool { return r.failed }

// Done reports whether everything was read, and without a failure.
func (r *Reader) Done() bool { return !r.failed && r.Left() == 0 }
