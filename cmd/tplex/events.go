package main

import (
	"io"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
)

// sendsEvents is set when the Python package runs the program. Messages, progress and rows then all go to
// standard output, as the events of [output.WriteEvent]. A wheel carries both sides, so these may change freely.
var sendsEvents = os.Getenv("TPLEX_EVENTS") != ""

func init() {
	if sendsEvents {
		go stopWithoutReader(os.Stdout)
	}
}

// stopWithoutReader sends a pulse until nobody reads it, and then stops the program. A notebook's kernel
// that is killed cannot do that itself. The pulse also wakes a reader on Windows, whom Ctrl-C does not.
func stopWithoutReader(w io.Writer) {
	for output.WriteEvent(w, "pulse", "") == nil {
		time.Sleep(250 * time.Millisecond)
	}
	self, err := os.FindProcess(os.Getpid())
	if err != nil || self.Signal(syscall.SIGTERM) != nil { // Windows has no such signal
		os.Exit(1)
	}
}

// sendMessage sends a message as the kind of event that the start of its format stands for.
// The message itself cannot tell, since it may start with the name of a file.
func sendMessage(w io.Writer, format, message string) {
	kind := "note"
	for prefix, meaning := range map[string]string{"tplex: ": "error", "warning: ": "warning"} {
		if strings.HasPrefix(format, prefix) {
			kind = meaning
			message = strings.TrimPrefix(message, prefix)
		}
	}
	_ = output.WriteEvent(w, kind, message) // as on standard error, a message that is lost is no reason to fail
}

// progressEvents turns each drawing of a progress bar into an event. An empty one erases the bar.
type progressEvents struct{ w io.Writer }

func (p progressEvents) Write(drawing []byte) (int, error) {
	return len(drawing), output.WriteEvent(p.w, "progress", strings.TrimSpace(string(drawing)))
}
