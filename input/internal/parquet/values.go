package parquet

import (
	"encoding/binary"
	"fmt"

	"github.com/parquet-go/parquet-go/format"
)

// values decode those of a page, one at a time, to what a speller takes. Each is valid until the next call.
type values interface {
	next() ([]byte, error)
}

func openValues(encoded cursor, encoding format.Encoding, c *column, d *dictionary) (values, error) {
	isInteger := c.physical == format.Int32 || c.physical == format.Int64
	isBytes := c.physical == format.ByteArray || c.physical == format.FixedLenByteArray
	switch {
	case encoding == format.Plain && c.physical == format.Boolean:
		return &integers{numbers: &packed{bytes: encoded, width: 1}, width: 1}, nil
	case encoding == format.Plain:
		return &plainValues{encoded, c.width}, nil
	case encoding == format.PlainDictionary || encoding == format.RLEDictionary: //nolint:staticcheck // old files have the deprecated name
		return openIndexes(encoded, d)
	case encoding == format.RLE && c.physical == format.Boolean:
		bits, err := encoded.takeSized()
		return &integers{numbers: &runs{rest: bits, width: 1}, width: 1}, err
	case encoding == format.DeltaBinaryPacked && isInteger:
		numbers, err := newDeltas(encoded)
		return &integers{numbers: numbers, width: c.width}, err
	case encoding == format.DeltaLengthByteArray && c.physical == format.ByteArray:
		return openSizedValues(encoded)
	case encoding == format.DeltaByteArray && isBytes:
		return openPrefixedValues(encoded, c.width)
	case encoding == format.ByteStreamSplit && c.width > 0 && len(encoded)%c.width == 0:
		return &splitValues{streams: encoded, count: len(encoded) / c.width}, nil
	case encoding > format.ByteStreamSplit:
		return nil, fmt.Errorf("it is damaged, or has a new kind of encoding (%d): write it again with the usual ones", int(encoding))
	}
	return nil, damaged("%s cannot have encoding %d", c.name, int(encoding))
}

// plainValues follow each other. Where their width varies, each comes after its size.
type plainValues struct {
	rest  cursor
	width int
}

func (v *plainValues) next() ([]byte, error) {
	if v.width == 0 {
		return v.rest.takeSized()
	}
	return v.rest.take(int64(v.width))
}

// integers turn decoded numbers back into plain values of width bytes.
type integers struct {
	numbers numbers
	width   int
	value   [8]byte
}

func (v *integers) next() ([]byte, error) {
	n, err := v.numbers.next()
	binary.LittleEndian.PutUint64(v.value[:], n)
	return v.value[:v.width], err
}

// splitValues have the first bytes of all values, then all second bytes, and so on.
type splitValues struct {
	streams   []byte
	count, at int
	value     []byte
}

func (v *splitValues) next() ([]byte, error) {
	if v.at == v.count {
		return nil, errShortPage
	}
	v.value = v.value[:0]
	for i := v.at; i < len(v.streams); i += v.count {
		v.value = append(v.value, v.streams[i])
	}
	v.at++
	return v.value, nil
}

// sizedValues have all their sizes first, and then all their bytes.
type sizedValues struct {
	sizes *deltas
	rest  cursor
}

func openSizedValues(encoded cursor) (*sizedValues, error) {
	sizes, err := newDeltas(encoded)
	if err != nil {
		return nil, err
	}
	rest, err := sizes.after()
	return &sizedValues{sizes, rest}, err
}

func (v *sizedValues) next() ([]byte, error) {
	size, err := v.sizes.next()
	if err != nil {
		return nil, err
	}
	return v.rest.take(int64(int32(size)))
}

// prefixedValues each start with some bytes of the one before.
type prefixedValues struct {
	shared   *deltas
	suffixes *sizedValues
	width    int // of every value, or 0
	value    []byte
}

func openPrefixedValues(encoded cursor, width int) (*prefixedValues, error) {
	shared, err := newDeltas(encoded)
	if err != nil {
		return nil, err
	}
	rest, err := shared.after()
	if err != nil {
		return nil, err
	}
	suffixes, err := openSizedValues(rest)
	return &prefixedValues{shared: shared, suffixes: suffixes, width: width}, err
}

func (v *prefixedValues) next() ([]byte, error) {
	number, err := v.shared.next()
	if err != nil {
		return nil, err
	}
	suffix, err := v.suffixes.next()
	if err != nil {
		return nil, err
	}
	shared := int(int32(number))
	if shared < 0 || shared > len(v.value) || v.width != 0 && shared+len(suffix) != v.width {
		return nil, damaged("a value has an impossible size")
	}
	v.value = append(v.value[:shared], suffix...)
	return v.value, nil
}

// A dictionary holds the distinct values of a chunk, which its pages refer to by index.
type dictionary struct {
	content cursor
	width   int
	count   int
	starts  []uint32 // of each value, if their width varies
}

func newDictionary(content cursor, c *column, count int) (*dictionary, error) {
	d := &dictionary{content: content, width: c.width, count: count}
	if c.physical == format.Boolean { // it has no more than two values, of one bit each
		bits := littleEndian(content[:min(1, len(content))])
		d.content = cursor{byte(bits & 1), byte(bits >> 1 & 1)}
	}
	if count < 0 || d.width > 0 && count > len(d.content)/d.width {
		return nil, errShortPage
	}
	for rest := content; d.width == 0 && len(d.starts) < count; {
		d.starts = append(d.starts, uint32(len(content)-len(rest)))
		if _, err := rest.takeSized(); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// indexedValues are those of a dictionary.
type indexedValues struct {
	indexes    runs
	dictionary *dictionary
}

func openIndexes(encoded cursor, d *dictionary) (*indexedValues, error) {
	if d == nil || len(encoded) == 0 || encoded[0] > 32 {
		return nil, damaged("a page has no dictionary, or no indexes into it")
	}
	return &indexedValues{runs{width: int(encoded[0]), rest: encoded[1:]}, d}, nil
}

func (v *indexedValues) next() ([]byte, error) {
	index, err := v.indexes.next()
	if err != nil {
		return nil, err
	}
	d := v.dictionary
	if index >= uint64(d.count) {
		return nil, damaged("a value is not in its dictionary")
	}
	if d.width > 0 {
		return d.content[int(index)*d.width:][:d.width], nil
	}
	rest := d.content[d.starts[index]:]
	return rest.takeSized()
}
