package table

import (
	"context"
	"fmt"
	"io"
	"os"
)

// A TempFile is a temporary file that vanishes when it is closed.
type TempFile struct{ *os.File }

// NewTempFile creates a TempFile in dir, or in the system's default if that is empty.
func NewTempFile(dir string) (TempFile, error) {
	file, err := os.CreateTemp(dir, "tplex-input-*")
	if err != nil {
		return TempFile{}, fmt.Errorf("%w: choose another folder with --temp-dir", err)
	}
	// Where an open file can be unlinked, not even a killed process leaves it behind.
	_ = os.Remove(file.Name())
	return TempFile{file}, nil
}

// Close closes and removes the file.
func (s TempFile) Close() error {
	defer os.Remove(s.Name())
	return s.File.Close()
}

// Cancellable returns a reader that fails once ctx ends.
func Cancellable(ctx context.Context, source io.Reader) io.Reader { return cancellable{ctx, source} }

type cancellable struct {
	ctx    context.Context
	source io.Reader
}

func (c cancellable) Read(into []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.source.Read(into)
}
