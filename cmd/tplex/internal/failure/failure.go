// Package failure marks errors with what caused them, which decides the exit status, and with what to do next.
package failure

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"syscall"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/outfile"
	"github.com/tplexdb/tplex/internal/shell"
)

// A usageError is a wrong command line.
type usageError struct{ error }

// Usage returns an error that blames the command line, and so leads to exit status 2.
func Usage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// A fileError is a fault in a file that the command reads. The library calls some of those invalid arguments.
type fileError struct{ error }

func (e fileError) Unwrap() error { return e.error }

// FromFile says that err, unless it is nil, is about the content of a file and not about a flag.
func FromFile(err error) error {
	if err == nil {
		return nil
	}
	return fileError{err}
}

// IsUsage reports whether the command line is to blame for an error.
func IsUsage(err error) bool {
	_, wrongFlag := errors.AsType[usageError](err)
	_, wrongFile := errors.AsType[fileError](err)
	_, wrongOutput := errors.AsType[outfile.Refusal](err)
	return wrongFlag || wrongOutput || errors.Is(err, db.ErrInvalid) && !wrongFile
}

// An advised error comes with what to do next.
type advised struct {
	error
	advice string
}

func (e advised) Unwrap() error { return e.error }

// Advise adds what to do next to err, unless that is nil.
func Advise(err error, format string, args ...any) error {
	if err == nil {
		return nil
	}
	return advised{err, fmt.Sprintf(format, args...)}
}

// Advice returns what was added to an error by Advise, in the order of adding.
func Advice(err error) []string {
	last, ok := errors.AsType[advised](err)
	if !ok {
		return nil
	}
	return append(Advice(last.error), last.advice)
}

// CommandLine returns a command on a database, ready to be pasted into a shell.
func CommandLine(command, path string, words ...string) string {
	return strings.Join(append([]string{"tplex", command, shell.QuotePath(path)}, words...), " ")
}

// IsClosedPipe reports whether a write failed because the reader of a pipe has gone.
func IsClosedPipe(err error) bool {
	const brokenPipe, pipeClosing = syscall.Errno(109), syscall.Errno(232) // of Windows
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, pipeClosing))
}
