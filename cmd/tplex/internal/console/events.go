package console

import (
	"io"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/tplexdb/tplex/cmd/tplex/internal/output"
)

// SendsEvents is set when the Python package runs the program. Messages, progress and rows then all go to
// standard output, as the events of [output.WriteEvent]. A wheel carries both sides, so these may change freely.
var SendsEvents = os.Getenv("TPLEX_EVENTS") != ""

func init() {
	if SendsEvents {
		go stopWithoutReader(os.Stdout)
	}
}

// stopWithoutReader sends a heartbeat, the event "pulse", until nobody reads it, and then stops the program. A notebook's kernel
// that is killed cannot do that itself. The heartbeat also wakes a reader on Windows, where Ctrl-C does not interrupt a read.
func stopWithoutReader(w io.Writer) {
	for output.WriteEvent(w, "pulse", "") == nil {
		time.Sleep(250 * time.Millisecond)
	}
	self, err := os.FindProcess(os.Getpid())
	if err != nil || self.Signal(syscall.SIGTERM) != nil { // Windows has no such signal
		os.Exit(1)
	}
}

// sendMessage sends a message as an error, a warning or a note, according to the prefix of its format string.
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
