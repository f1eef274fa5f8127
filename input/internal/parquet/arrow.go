package parquet

import (
	"bytes"
	"encoding/base64"
	"strings"
	"time"
)

// Parquet has no type for a length of time or for a period of pandas. Arrow, and so pandas, Polars and R, write a plain
// integer, and keep its meaning in their own schema among the file's properties. That is a FlatBuffers message, of which
// these slots matter.
const (
	messageHeaderSlot = 2
	schemaFieldsSlot  = 1
	nameSlot          = 0 // of a field, or the key of its metadata
	fieldKindSlot     = 2
	fieldTypeSlot     = 3
	fieldChildrenSlot = 5
	fieldMetadataSlot = 6
	metadataValueSlot = 1
	durationUnitSlot  = 0

	durationKind = 18
)

// An arrowSchema has no fields if the file has none.
type arrowSchema struct{ flatTable }

func parseArrowSchema(encoded string) (arrowSchema, error) {
	message, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "="))
	if err != nil {
		return arrowSchema{}, damaged("its Arrow schema is not base64")
	}
	message = bytes.TrimPrefix(message, []byte("\xff\xff\xff\xff")) // older writers lack this mark before the length
	buffer := flatBuffer(message[min(4, len(message)):])
	root := flatTable{buffer, buffer.follow(0)}
	return arrowSchema{root.table(messageHeaderSlot)}, nil
}

// An arrowField describes a column. The zero value says nothing of it.
type arrowField struct{ flatTable }

func (s arrowSchema) field(path []string) arrowField {
	field, slot := s.flatTable, int64(schemaFieldsSlot)
	for _, name := range path {
		field = field.childNamed(slot, name)
		slot = fieldChildrenSlot
	}
	return arrowField{field}
}

// durationUnit returns 0 if the field is no duration.
func (f arrowField) durationUnit() time.Duration {
	if f.scalar(fieldKindSlot, 1, 0) != durationKind {
		return 0
	}
	units := map[int64]time.Duration{0: time.Second, 1: time.Millisecond, 2: time.Microsecond, 3: time.Nanosecond}
	const defaultUnit = 1
	return units[f.table(fieldTypeSlot).scalar(durationUnitSlot, 2, defaultUnit)]
}

// extension returns the name and the parameters of a type that is not Arrow's own.
func (f arrowField) extension() (name, parameters string) {
	metadata := func(key string) string { return f.childNamed(fieldMetadataSlot, key).text(metadataValueSlot) }
	return metadata("ARROW:extension:name"), metadata("ARROW:extension:metadata")
}

// A flatBuffer reads as zero beyond its ends, so whatever a damaged offset points to is absent.
type flatBuffer []byte

func (b flatBuffer) slice(at, size int64) []byte {
	if at < 0 || at+size > int64(len(b)) {
		return nil
	}
	return b[at : at+size]
}

func (b flatBuffer) number(at, size int64) int64 { return int64(littleEndian(b.slice(at, size))) }

// follow returns the position that the offset at a position points to.
func (b flatBuffer) follow(at int64) int64 { return at + b.number(at, 4) }

// A flatTable is an object in a flatBuffer. Its zero value has nothing in any slot.
type flatTable struct {
	buffer flatBuffer
	at     int64
}

// find returns the position of what is in a slot. The object starts with the way back to an index of its slots.
func (t flatTable) find(slot int64) (at int64, found bool) {
	index := t.at - int64(int32(t.buffer.number(t.at, 4)))
	entry := 4 + 2*slot // after the sizes of the index and of the object
	offset := t.buffer.number(index+entry, 2)
	return t.at + offset, entry < t.buffer.number(index, 2) && offset != 0
}

func (t flatTable) scalar(slot, size, otherwise int64) int64 {
	at, found := t.find(slot)
	if !found {
		return otherwise
	}
	return t.buffer.number(at, size)
}

func (t flatTable) table(slot int64) flatTable {
	at, found := t.find(slot)
	if !found {
		return flatTable{}
	}
	return flatTable{t.buffer, t.buffer.follow(at)}
}

// vector returns where the items of a list or a string start, and how many there are.
func (t flatTable) vector(slot int64) (start, count int64) {
	at, found := t.find(slot)
	if !found {
		return 0, 0
	}
	at = t.buffer.follow(at)
	return at + 4, t.buffer.number(at, 4)
}

func (t flatTable) text(slot int64) string { return string(t.buffer.slice(t.vector(slot))) }

// childNamed searches the list of fields or of metadata in a slot.
func (t flatTable) childNamed(slot int64, name string) flatTable {
	start, count := t.vector(slot)
	for i := range min(count, maxThriftList, int64(len(t.buffer)/4)) {
		child := flatTable{t.buffer, t.buffer.follow(start + 4*i)}
		if string(t.buffer.slice(child.vector(nameSlot))) == name {
			return child
		}
	}
	return flatTable{}
}
