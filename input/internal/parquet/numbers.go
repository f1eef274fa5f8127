package parquet

import (
	"encoding/binary"

	"github.com/parquet-go/parquet-go/format"
)

var errShortPage = damaged("a page ends before its values do")

// A cursor is the bytes that are still to be read.
type cursor []byte

func (c *cursor) take(size int64) ([]byte, error) {
	if size < 0 || size > int64(len(*c)) {
		return nil, errShortPage
	}
	taken := (*c)[:size]
	*c = (*c)[size:]
	return taken, nil
}

// takeSized takes as many bytes as the first four say.
func (c *cursor) takeSized() ([]byte, error) {
	size, err := c.take(4)
	if err != nil {
		return nil, err
	}
	return c.take(int64(binary.LittleEndian.Uint32(size)))
}

// takePacked takes count numbers of width bits, or all that is left: writers may leave out the padding of the last.
func (c *cursor) takePacked(count uint64, width int) packed {
	size := min(uint64(len(*c)), (min(count, 1<<40)*uint64(width)+7)/8)
	taken := (*c)[:size]
	*c = (*c)[size:]
	return packed{bytes: taken, width: width}
}

func (c *cursor) uvarint() (uint64, error) {
	n, size := binary.Uvarint(*c)
	if size <= 0 {
		return 0, errShortPage
	}
	*c = (*c)[size:]
	return n, nil
}

func (c *cursor) varint() (int64, error) {
	zigzag, err := c.uvarint()
	return int64(zigzag>>1) ^ -int64(zigzag&1), err
}

// numbers decode a series of integers, one at a time.
type numbers interface {
	next() (uint64, error)
}

// packed are numbers of up to 64 bits each, from the lowest bit of each byte upwards.
type packed struct {
	bytes []byte
	width int
	at    int64 // in bits
}

func (p *packed) next() (uint64, error) {
	if p.at+int64(p.width) > 8*int64(len(p.bytes)) {
		return 0, errShortPage
	}
	var n uint64
	for filled := 0; filled < p.width; {
		shift := int(p.at % 8)
		taken := min(8-shift, p.width-filled)
		n |= uint64(p.bytes[p.at/8]>>shift) & (1<<taken - 1) << filled
		filled += taken
		p.at += int64(taken)
	}
	return n, nil
}

// packedDownwards are levels in the oldest encoding, which starts at the highest bit of each byte.
type packedDownwards packed

func (p *packedDownwards) next() (n uint64, _ error) {
	if p.at+int64(p.width) > 8*int64(len(p.bytes)) {
		return 0, errShortPage
	}
	for range p.width {
		n = n<<1 | uint64(p.bytes[p.at/8]>>(7-p.at%8)&1)
		p.at++
	}
	return n, nil
}

// runs are numbers in the encoding RLE: each run either repeats one number, or packs a multiple of eight.
type runs struct {
	rest  cursor
	width int // of a number, in bits

	left     uint64 // in the current run
	repeats  bool
	repeated uint64
	packed   packed
}

func (r *runs) next() (uint64, error) {
	for r.left == 0 {
		if err := r.beginRun(); err != nil {
			return 0, err
		}
	}
	r.left--
	if r.repeats {
		return r.repeated, nil
	}
	return r.packed.next()
}

func (r *runs) beginRun() error {
	header, err := r.rest.uvarint()
	if err != nil {
		return err
	}
	r.left, r.repeats = header>>1, header&1 == 0
	if !r.repeats {
		r.left *= 8
		r.packed = r.rest.takePacked(r.left, r.width)
		return nil
	}
	number, err := r.rest.take(int64(r.width+7) / 8)
	r.repeated = littleEndian(number)
	return err
}

// takeLevels takes the levels at the start of a page of version 1.
func takeLevels(content *cursor, encoding format.Encoding, width int, count int64) (numbers, error) {
	switch encoding {
	case format.RLE:
		encoded, err := content.takeSized()
		return &runs{rest: encoded, width: width}, err
	case format.BitPacked:
		levels := packedDownwards(content.takePacked(uint64(count), width))
		return &levels, nil
	}
	return nil, damaged("levels cannot have encoding %d", int(encoding))
}

// deltas are numbers in the encoding DELTA_BINARY_PACKED. After the first number come blocks of differences.
// A block states its least difference, and packs the excess of each in groups that have a width of their own.
type deltas struct {
	rest      cursor
	groups    uint64 // in a block
	groupSize uint64
	left      uint64 // numbers in all
	last      uint64
	begun     bool // the first number has been returned

	least     int64
	widths    []byte // of the block's remaining groups
	group     packed
	groupLeft uint64
}

func newDeltas(encoded cursor) (*deltas, error) {
	var header [3]uint64
	for i := range header {
		var err error
		if header[i], err = encoded.uvarint(); err != nil {
			return nil, err
		}
	}
	blockSize, groups, count := header[0], header[1], header[2]
	if groups == 0 || blockSize < groups || blockSize%groups != 0 {
		return nil, damaged("a page has impossible blocks")
	}
	first, err := encoded.varint()
	return &deltas{rest: encoded, groups: groups, groupSize: blockSize / groups, left: count, last: uint64(first)}, err
}

func (d *deltas) next() (uint64, error) {
	if d.left == 0 {
		return 0, errShortPage
	}
	d.left--
	if !d.begun {
		d.begun = true
		return d.last, nil
	}
	if d.groupLeft == 0 {
		if err := d.beginGroup(); err != nil {
			return 0, err
		}
	}
	d.groupLeft--
	excess, err := d.group.next()
	d.last += uint64(d.least) + excess // the format counts on overflow
	return d.last, err
}

func (d *deltas) beginGroup() (err error) {
	if len(d.widths) == 0 {
		if d.least, err = d.rest.varint(); err != nil {
			return err
		}
		if d.widths, err = d.rest.take(int64(d.groups)); err != nil {
			return err
		}
	}
	width := int(d.widths[0])
	if width > 64 {
		return damaged("a page has numbers of %d bits", width)
	}
	d.widths = d.widths[1:]
	d.group, d.groupLeft = d.rest.takePacked(d.groupSize, width), d.groupSize
	return nil
}

// after returns the bytes that follow the numbers. None of them may have been read yet.
func (d deltas) after() (cursor, error) {
	for left := max(d.left, 1) - 1; left > 0; left -= min(left, d.groupSize) {
		if err := d.beginGroup(); err != nil {
			return nil, err
		}
	}
	return d.rest, nil
}
