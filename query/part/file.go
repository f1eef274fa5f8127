package part

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/cespare/xxhash/v2"
)

// A File is a part file whose checksum has been found right.
type File struct {
	Header
	Path   string
	Plexes int64

	bytes    int64 // before the checksum
	checksum uint64
}

// An Error is a fault of one file.
type Error struct {
	Path string
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("%s: %v", e.Path, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

func errorIn(path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok { // which would repeat the path
		err = pathError.Err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = ErrDamaged
	}
	return &Error{path, err}
}

// Verify reads a whole file, without decoding its plexes. Its error is an [Error], unless ctx is done.
func Verify(ctx context.Context, path string) (*File, error) {
	f, err := verify(ctx, path)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if err != nil {
		return nil, errorIn(path, err)
	}
	return f, nil
}

func verify(ctx context.Context, path string) (*File, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() { // to open a pipe would wait for a writer
		return nil, ErrNotPart
	}
	f := &File{Path: path, bytes: info.Size() - wordBytes}
	if err := f.readEnds(); err != nil {
		return nil, err
	}
	r := f.reader(ctx, int(min(f.bytes, maxBufferBytes)))
	h, headerErr := r.header()
	if err := r.finish(); err != nil { // a wrong checksum comes first, since it may be the cause of a wrong header
		return nil, err
	}
	f.Header = h
	return f, headerErr
}

// readEnds checks the start of the file, and takes the numbers at its end.
func (f *File) readEnds() error {
	start := make([]byte, len(magic))
	n, err := f.readAt(start, 0)
	if string(start[:n]) != magic[:n] {
		return ErrNotPart
	}
	if err != nil {
		return err
	}
	var end [2 * wordBytes]byte
	if _, err := f.readAt(end[:], max(f.bytes-wordBytes, 0)); err != nil {
		return err
	}
	f.Plexes = int64(binary.LittleEndian.Uint64(end[:]))
	f.checksum = binary.LittleEndian.Uint64(end[wordBytes:])
	return nil
}

// readAt keeps the file open only during the call, since a merge may read more files than a process can have open.
func (f *File) readAt(data []byte, offset int64) (int, error) {
	file, err := os.Open(f.Path)
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }()
	return file.ReadAt(data, offset)
}

// A body is an io.Reader of all that the checksum of a file covers. It ends with ErrDamaged unless that is right.
type body struct {
	ctx      context.Context
	file     *File
	offset   int64
	checksum *xxhash.Digest
}

func (b *body) Read(data []byte) (int, error) {
	left := b.file.bytes - b.offset
	switch {
	case b.ctx.Err() != nil:
		return 0, context.Cause(b.ctx)
	case left == 0 && b.checksum.Sum64() == b.file.checksum:
		return 0, io.EOF
	case left == 0:
		return 0, ErrDamaged
	}
	data = data[:min(int64(len(data)), left)]
	_, err := b.file.readAt(data, b.offset)
	if errors.Is(err, io.EOF) { // the file has shrunk
		return 0, ErrDamaged
	}
	if err != nil {
		return 0, err
	}
	b.offset += int64(len(data))
	return b.checksum.Write(data)
}
