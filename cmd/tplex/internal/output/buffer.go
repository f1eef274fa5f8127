package output

import "io"

const bufferSize = 64 << 10

// A buffer collects text by append, which is faster than a call to a bufio.Writer for each value.
type buffer struct {
	w   io.Writer
	out []byte
	err error
}

func (b *buffer) add(texts ...string) {
	for _, text := range texts {
		b.out = append(b.out, text...)
	}
}

func (b *buffer) flushIfFull() error {
	if len(b.out) < bufferSize {
		return b.err
	}
	return b.flush()
}

func (b *buffer) flush() error {
	if b.err == nil && len(b.out) > 0 {
		_, b.err = b.w.Write(b.out)
	}
	b.out = b.out[:0]
	return b.err
}
