package files

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/tplexdb/tplex/input/internal/parquet"
	"github.com/tplexdb/tplex/input/internal/table"
	"github.com/tplexdb/tplex/input/internal/text"
)

// A stream is the content of a file, or of something packed in one.
type stream struct {
	io.Reader
	name     string
	depth    int               // the layers around it
	seekable *io.SectionReader // nil unless it can be read at any offset
}

// Limits on packed files, far above real use.
const (
	MaxNesting = 6       // layers of compression and archives
	maxHistory = 1 << 27 // bytes of history that a decompressor may ask for
)

const tarMagicOffset = 257

// unpack tells by its first bytes what a stream is, and visits the tables in it.
func (w *walker) unpack(s stream) (err error) {
	defer func() { err = table.InFile(s.name, err) }()
	if s.depth > MaxNesting {
		return fmt.Errorf("it is packed in more than %d layers: unpack it first", MaxNesting)
	}
	buffered := bufio.NewReader(s.Reader)
	s.Reader = buffered
	first, err := buffered.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	h := head(first)
	switch {
	case h.has(0, "\x1f\x8b"):
		return w.gzip(s)
	case h.has(0, "BZh") && (h.has(4, "1AY&SY") || h.has(4, "\x17\x72\x45\x38")):
		return w.inside(s, s.name, bzip2.NewReader(s))
	case h.has(0, "\xfd7zXZ\x00"):
		return w.xz(s, h)
	case h.has(0, "\x28\xb5\x2f\xfd"), h.has(1, "\x2a\x4d\x18"):
		return w.zstd(s)
	case h.has(tarMagicOffset, "ustar\x00"), h.has(tarMagicOffset, "ustar  \x00"):
		return w.tar(s)
	case h.has(0, "PK\x03\x04"), h.has(0, "PK\x05\x06"):
		return w.withRandomAccess(s, w.zip)
	case h.has(0, "PAR1\x15"), h.startsBinary(0, "PAR1"), h.startsBinary(0, "PARE"):
		return w.withRandomAccess(s, w.parquet)
	}
	if err := h.refuseOtherFormat(); err != nil {
		return err
	}
	return w.text(s)
}

func (w *walker) gzip(s stream) error {
	content, err := gzip.NewReader(s)
	if err != nil {
		return err
	}
	return w.inside(s, s.name, content)
}

func (w *walker) zstd(s stream) error {
	content, err := zstd.NewReader(s, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxHistory))
	if err != nil {
		return err
	}
	defer content.Close()
	return w.inside(s, s.name, content)
}

func (w *walker) text(s stream) error {
	t, err := text.Open(s.Reader, w.Text)
	if err != nil {
		return err
	}
	return w.Visit(s.name, t)
}

func (w *walker) parquet(s stream) error {
	return parquet.Read(s.seekable, w.Memory, func(t table.Table) error { return w.Visit(s.name, t) })
}

func (w *walker) inside(outer stream, name string, content io.Reader) error {
	return w.unpack(stream{Reader: table.Cancellable(w.ctx, content), name: name, depth: outer.depth + 1})
}

// xzHistory returns the bytes of history that the first block of an xz file asks for, all of which the decoder allocates.
func xzHistory(h head) int64 {
	// Among the filters of the block's header, a byte after the id of LZMA2 stands for 4, 6, 8, 12… KiB.
	const filtersFrom, filtersTo, largestCode = 14, 40, 40
	_, properties, _ := strings.Cut(string(h[min(filtersFrom, len(h)):min(filtersTo, len(h))]), "\x21\x01")
	if properties == "" {
		return 0
	}
	code := min(properties[0], largestCode)
	return int64(2+code%2) << (code/2 + 11)
}

func (w *walker) xz(s stream, h head) error {
	if xzHistory(h) > maxHistory {
		return fmt.Errorf("it needs over %d MiB of history to decompress: unpack it first", maxHistory>>20)
	}
	content, err := xz.NewReader(s.Reader)
	if err != nil {
		return err
	}
	return w.inside(s, s.name, content)
}

// withRandomAccess calls read with a stream that can be read at any offset, copying it to disk if need be.
func (w *walker) withRandomAccess(s stream, read func(stream) error) error {
	if s.seekable == nil {
		file, err := table.NewTempFile(w.TempDir)
		if err != nil {
			return err
		}
		defer file.Close()
		size, err := io.Copy(file, s.Reader)
		if err != nil {
			return err
		}
		s.seekable = io.NewSectionReader(file, 0, size)
	}
	return read(s)
}
