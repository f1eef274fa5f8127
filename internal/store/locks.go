package store

import (
	"errors"
	"time"
)

// Processes tell each other two things, by locks that nobody waits for and that end with their process:
// a reader which state it has pinned, and a writer that it is still at work. Each system has its own
// type locks, with these methods:
//
//	pin(next)      moves this reader's pin to the state with that next ID; ErrLocked means try again
//	isPinned(next) whether another handle has pinned that state or an earlier one
//	markWriter()   lasts until the file is closed
//	hasWriter()    whether another handle has called markWriter
//
// Where the file system has no locks, pin does nothing and the questions say no.

// pinHead returns the state that a reader sees, and keeps writers from deleting its blobs.
func (h *handle) pinHead(accept func(format int) error, deadline time.Time) (found head, err error) {
	if err := h.pinAll(deadline); err != nil {
		return head{}, err
	}
	err = h.view(func(t *tree) (err error) {
		found, err = t.head(accept)
		if err == nil && found.published != nil && h.locks.hasWriter() {
			format := found.format
			found, err = decodeHead(found.published)
			found.format = format
		}
		return err
	})
	if err == nil {
		_ = h.locks.pin(found.next) // otherwise all stays pinned
	}
	return found, err
}

// pinAll pins every state, since the reader does not know its own yet. It has to wait on a network file
// system, where the writer's lock covers the whole file, and on some systems while a writer looks for pins.
func (h *handle) pinAll(deadline time.Time) error {
	const pause, leastTries = 10 * time.Millisecond, 10
	for tries := 1; ; tries++ {
		err := h.locks.pin(0)
		if !errors.Is(err, ErrLocked) || tries >= leastTries && time.Now().After(deadline) {
			return err
		}
		time.Sleep(pause)
	}
}
