package parquet

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/format"
)

// maxFooter is the size of the footer of some hundred thousand chunks.
const maxFooter = 64 << 20

// A footer has the fields of the format's FileMetaData that are needed to read rows. The others are skipped unseen.
type footer struct {
	Schema     []format.SchemaElement `thrift:"2,required"`
	RowGroups  []rowGroup             `thrift:"4,required"`
	Properties []property             `thrift:"5,optional"`
	CreatedBy  string                 `thrift:"6,optional"`
	Encryption *struct{}              `thrift:"8,optional"`
}

type property struct {
	Key   string `thrift:"1,required"`
	Value string `thrift:"2,optional"`
}

type rowGroup struct {
	Columns []struct {
		OtherFile string `thrift:"1,optional"`
		Chunk     *chunk `thrift:"3,optional"`
	} `thrift:"1,required"`
	Rows int64 `thrift:"3,required"`
}

// A chunk describes the pages of one column in one row group.
type chunk struct {
	Type             format.Type             `thrift:"1,required"`
	Codec            format.CompressionCodec `thrift:"4,required"`
	Values           int64                   `thrift:"5,required"`
	Size             int64                   `thrift:"6,required"` // without compression
	DataOffset       int64                   `thrift:"9,required"`
	DictionaryOffset int64                   `thrift:"11,optional"`
}

var errEncrypted = errors.New("the Parquet file is encrypted: decrypt it first")

// readFooter reads what precedes the last eight bytes of a file, which are its length and a mark.
func readFooter(file *io.SectionReader) (*footer, error) {
	end := file.Size() - 8
	if end < 0 {
		return nil, damaged("it has no footer")
	}
	tail, err := readAt(file, end, 8)
	if err != nil {
		return nil, err
	}
	length, mark := int64(binary.LittleEndian.Uint32(tail)), string(tail[4:])
	switch {
	case mark == "PARE":
		return nil, errEncrypted
	case mark != "PAR1" || length > end:
		return nil, damaged("it has no footer")
	case length > maxFooter:
		return nil, errors.New("its footer is larger than the limit of 64 MiB: write it again with fewer row groups or columns")
	}
	encoded, err := readAt(file, end-length, length)
	if err != nil {
		return nil, err
	}
	f := new(footer)
	if _, err := decodeThrift(encoded, f); err != nil {
		return nil, damaged("in its footer: %v", err)
	}
	if f.Encryption != nil {
		return nil, errEncrypted
	}
	return f, nil
}

// readAt reads bytes that lie within the size that the file had when it was opened.
func readAt(file io.ReaderAt, offset, size int64) (cursor, error) {
	content := make(cursor, size)
	n, err := file.ReadAt(content, offset)
	switch {
	case n == len(content):
		return content, nil
	case errors.Is(err, io.EOF):
		return nil, damaged("it shrank while it was read")
	}
	return nil, err
}

func (f *footer) property(key string) string {
	for _, p := range f.Properties {
		if p.Key == key {
			return p.Value
		}
	}
	return ""
}

// chunkOf returns a column's chunk, if it agrees with the rest of the footer.
func (g rowGroup) chunkOf(c *column) (*chunk, error) {
	if c.leaf >= len(g.Columns) || g.Columns[c.leaf].Chunk == nil {
		return nil, damaged("a row group lacks %s", c.name)
	}
	entry := g.Columns[c.leaf]
	switch {
	case entry.OtherFile != "":
		return nil, errors.New("it only describes other Parquet files: name those, or their folder")
	case entry.Chunk.Type != c.physical:
		return nil, damaged("%s has two types", c.name)
	case g.Rows < 0 || entry.Chunk.Values < g.Rows || entry.Chunk.Values > g.Rows && !c.isList:
		return nil, damaged("%s has %d values for %d rows", c.name, entry.Chunk.Values, g.Rows)
	}
	return entry.Chunk, nil
}
