package resources

import (
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/internal/machine"
)

// ErrMemory is the error that every ShortError wraps.
var ErrMemory = errors.New("too little memory")

// ErrWindow reports a frame with more pairs than a search can number, whatever the memory.
var ErrWindow = errors.New("the pairs of one Δ-window are more than the billion that a search can take: choose a smaller Δ")

// A ShortError reports work that cannot be done in the memory that it was given.
type ShortError struct {
	What       string
	Have, Need int64
}

func (e *ShortError) Error() string {
	return fmt.Sprintf("%s do not fit in %dMiB of memory: %dMiB would do", e.What, e.Have>>20, e.Need>>20+1)
}

// Unwrap returns ErrMemory.
func (e *ShortError) Unwrap() error { return ErrMemory }

// RequireHeap returns a ShortError if the limits of the process do not allow bytes more, on top of the budgets.
func RequireHeap(what string, bytes int64) error {
	if room, limited := machine.HeapRoom(); limited && bytes > room {
		return &ShortError{What: what, Have: room, Need: bytes}
	}
	return nil
}
