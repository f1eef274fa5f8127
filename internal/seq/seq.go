// Package seq helps with iterators that can fail. Such an iterator yields at most one error, as its last item.
package seq

import (
	"errors"
	"iter"
)

// Produce turns a function that emits items into an iterator. The function must return emit's first error.
func Produce[T any](producer func(emit func(T) error) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		stopped := false
		err := producer(func(item T) error {
			if !yield(item, nil) {
				stopped = true
				return errStopped
			}
			return nil
		})
		if err != nil && !stopped {
			var none T
			yield(none, err)
		}
	}
}

// errStopped unwinds a producer whose consumer has had enough.
var errStopped = errors.New("the iteration was stopped")

// Each calls use with every item, and returns the first error of the items or of use.
func Each[T any](items iter.Seq2[T, error], use func(T) error) error {
	for item, err := range items {
		if err != nil {
			return err
		}
		if err := use(item); err != nil {
			return err
		}
	}
	return nil
}

// Limit yields the first n items, and asks for no more. If n is 0 it yields all.
func Limit[T any](items iter.Seq2[T, error], n int64) iter.Seq2[T, error] {
	if n == 0 {
		return items
	}
	return func(yield func(T, error) bool) {
		left := n
		for item, err := range items {
			left--
			if !yield(item, err) || left == 0 {
				return
			}
		}
	}
}

// Count returns the number of items.
func Count[T any](items iter.Seq2[T, error]) (int64, error) {
	n := int64(0)
	for _, err := range items {
		if err != nil {
			return 0, err
		}
		n++
	}
	return n, nil
}

// A Cursor steps through an iterator on request, for merging it with another. It must be closed.
type Cursor[T any] struct {
	Item  T
	Valid bool  // false after the last item, and after an error
	Err   error // the one that ended it

	next  func() (T, error, bool)
	Close func()
}

// NewCursor returns a Cursor at the first of items.
func NewCursor[T any](items iter.Seq2[T, error]) *Cursor[T] {
	c := &Cursor[T]{}
	c.next, c.Close = iter.Pull2(items)
	c.Next()
	return c
}

// Next moves a valid Cursor to the next item.
func (c *Cursor[T]) Next() {
	var more bool
	c.Item, c.Err, more = c.next()
	c.Valid = more && c.Err == nil
}
