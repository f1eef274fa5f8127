package files

import (
	"context"
	"io"
)

// await returns what call returns, unless ctx ends first. The call is then left to finish alone.
func await[T any](ctx context.Context, call func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// A pipe reads a source that may block, and gives up when its context ends.
type pipe struct {
	ctx    context.Context
	source io.Reader
	buffer []byte // its own, since an abandoned read may still fill it
}

func (p *pipe) Read(into []byte) (int, error) {
	if err := p.ctx.Err(); err != nil {
		return 0, err
	}
	buffer := p.buffer[:min(len(into), len(p.buffer))]
	n, err := await(p.ctx, func() (int, error) { return p.source.Read(buffer) })
	return copy(into, buffer[:n]), err
}

// A countingReader reports the bytes read through it.
type countingReader struct {
	source io.Reader
	report func(n int)
}

func (m countingReader) Read(into []byte) (int, error) {
	n, err := m.source.Read(into)
	m.report(n)
	return n, err
}

// A countingFile reports the bytes read from it.
type countingFile struct {
	file   io.ReaderAt
	report func(n int)
}

func (m countingFile) ReadAt(into []byte, offset int64) (int, error) {
	n, err := m.file.ReadAt(into, offset)
	m.report(n)
	return n, err
}
