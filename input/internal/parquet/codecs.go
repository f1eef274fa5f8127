package parquet

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

const (
	maxBlockRatio = 255     // no byte of Snappy or LZ4 stands for more
	usualPage     = 2 << 20 // bytes that most pages stay below
)

var errPageSize = errors.New("it is not of the stated size")

// codecs decompress pages. None allocates a page's stated size unless its content bears that out.
type codecs struct{ zstd *zstd.Decoder }

func (c *codecs) close() {
	if c.zstd != nil {
		c.zstd.Close()
	}
}

func (c *codecs) decompress(codec format.CompressionCodec, stored []byte, size int) (content []byte, err error) {
	if codec == format.Uncompressed || len(stored) == 0 { // a page of nulls may have nothing to compress
		return stored, nil
	}
	if size < 0 {
		return nil, damaged("a page has an impossible size")
	}
	switch codec {
	case format.Snappy:
		content, err = fromSnappy(stored, size)
	case format.Gzip:
		content, err = fromGzip(stored, size)
	case format.Brotli:
		content, err = readExactly(brotli.NewReader(bytes.NewReader(stored)), size)
	case format.Zstd:
		content, err = c.fromZstd(stored, size)
	case format.Lz4Raw:
		content, err = fromLZ4Block(stored, size)
	case format.Lz4:
		content, err = fromOldLZ4(stored, size)
	case format.LZO:
		return nil, errors.New("it is compressed with LZO, which is not read: write it again with Snappy or zstd")
	default:
		return nil, fmt.Errorf("it is damaged, or has a new kind of compression (%d): write it again with Snappy or zstd", int(codec))
	}
	if err != nil {
		return nil, damaged("in a page of %v: %v", codec, err)
	}
	return content, nil
}

// readExactly grows its result only as the source delivers.
func readExactly(source io.Reader, size int) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(source, int64(size)+1))
	if err != nil {
		return nil, err
	}
	if len(content) != size {
		return nil, errPageSize
	}
	return content, nil
}

func fromSnappy(stored []byte, size int) ([]byte, error) {
	length, err := snappy.DecodedLen(stored)
	if err != nil {
		return nil, err
	}
	if length != size || size/maxBlockRatio > len(stored) {
		return nil, errPageSize
	}
	return snappy.DecodeStrict(nil, stored)
}

func fromGzip(stored []byte, size int) ([]byte, error) {
	source, err := gzip.NewReader(bytes.NewReader(stored))
	if err != nil {
		return nil, err
	}
	return readExactly(source, size)
}

// fromZstd tries ever larger buffers. As a stream, the decoder would allocate whatever history the page asks for.
func (c *codecs) fromZstd(stored []byte, size int) (_ []byte, err error) {
	if c.zstd == nil {
		if c.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true)); err != nil {
			return nil, err
		}
	}
	for room := usualPage; ; room *= 4 {
		content, err := c.zstd.DecodeAll(stored, make([]byte, 0, min(room, size)))
		switch {
		case errors.Is(err, zstd.ErrDecoderSizeExceeded) && room < size:
			continue
		case err != nil:
			return nil, err
		case len(content) != size:
			return nil, errPageSize
		}
		return content, nil
	}
}

func fromLZ4Block(block []byte, size int) ([]byte, error) {
	if size/maxBlockRatio > len(block) {
		return nil, errPageSize
	}
	content := make([]byte, size)
	length, err := lz4.UncompressBlock(block, content)
	if err != nil {
		return nil, err
	}
	if length != size {
		return nil, errPageSize
	}
	return content, nil
}

// fromOldLZ4 reads a codec that the format described so loosely that writers took it in three ways.
func fromOldLZ4(stored []byte, size int) ([]byte, error) {
	if content, err := fromHadoopLZ4(stored, size); err == nil {
		return content, nil
	}
	if bytes.HasPrefix(stored, []byte(lz4FrameMagic)) {
		return readExactly(lz4.NewReader(bytes.NewReader(stored)), size)
	}
	return fromLZ4Block(stored, size)
}

const lz4FrameMagic = "\x04\x22\x4d\x18"

// fromHadoopLZ4 reads groups of blocks. The size of its content stands before each group, and its own before each block.
func fromHadoopLZ4(stored cursor, size int) ([]byte, error) {
	if size/maxBlockRatio > len(stored) {
		return nil, errPageSize
	}
	content := make([]byte, size)
	filled, groupEnd := 0, 0
	for len(stored) > 0 {
		number, err := stored.take(4)
		if err != nil {
			return nil, err
		}
		length := int64(binary.BigEndian.Uint32(number))
		if filled == groupEnd {
			groupEnd = int(min(int64(filled)+length, int64(size)))
			continue
		}
		block, err := stored.take(length)
		if err != nil {
			return nil, err
		}
		n, err := lz4.UncompressBlock(block, content[filled:groupEnd])
		if err != nil {
			return nil, err
		}
		filled += n
	}
	if filled != size {
		return nil, errPageSize
	}
	return content, nil
}
