package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"syscall"

	"github.com/tplexdb/tplex/cmd/tplex/internal/slurm"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/machine"
	"github.com/tplexdb/tplex/internal/outfile"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/shell"
)

// A usageError is a wrong command line.
type usageError struct{ error }

func usage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// A fileError is a fault in a file that the command reads. The library calls some of those invalid arguments.
type fileError struct{ error }

func (e fileError) Unwrap() error { return e.error }

// fromFile says that err, unless it is nil, is about the content of a file and not about a flag.
func fromFile(err error) error {
	if err == nil {
		return nil
	}
	return fileError{err}
}

// isUsage reports whether the command line is to blame for an error.
func isUsage(err error) bool {
	_, wrongFlag := errors.AsType[usageError](err)
	_, wrongFile := errors.AsType[fileError](err)
	_, wrongOutput := errors.AsType[outfile.Refusal](err)
	return wrongFlag || wrongOutput || errors.Is(err, db.ErrInvalid) && !wrongFile
}

// An openError is a failure to open the database, as opposed to another file.
type openError struct{ error }

func (e openError) Unwrap() error { return e.error }

// An advised error comes with what to do next.
type advised struct {
	error
	advice string
}

func (e advised) Unwrap() error { return e.error }

// advise adds what to do next to err, unless that is nil.
func advise(err error, format string, args ...any) error {
	if err == nil {
		return nil
	}
	return advised{err, fmt.Sprintf(format, args...)}
}

// explain returns the cause of a failure and what to do about it.
func (a *app) explain(ctx context.Context, err error) string {
	lines := []string{err.Error()}
	if ctx.Err() != nil && (errors.Is(err, context.Cause(ctx)) || errors.Is(err, context.Canceled)) {
		lines[0] = "interrupted"
	}
	if advice := a.adviceFor(err); advice != "" {
		lines = append(lines, advice)
	}
	return strings.Join(append(lines, adviceIn(err)...), "\n")
}

// adviceIn returns what was added to an error by advise, in the order of adding.
func adviceIn(err error) []string {
	last, ok := errors.AsType[advised](err)
	if !ok {
		return nil
	}
	return append(adviceIn(last.error), last.advice)
}

func (a *app) adviceFor(err error) string {
	_, opening := errors.AsType[openError](err)
	switch {
	case errors.Is(err, db.ErrMemory):
		return adviceOnMemory(err)
	case opening && errors.Is(err, fs.ErrNotExist):
		return "To create a database: " + commandLine("ingest", a.path, "FILE...")
	case errors.Is(err, db.ErrNotDatabase):
		return "It was left as it is. The database comes first, as in: tplex ingest study.tplex contacts.csv"
	case errors.Is(err, db.ErrLocked):
		return "Try again when that has finished, or wait longer with --wait 5m."
	case errors.Is(err, db.ErrCannotLock):
		return "On a cluster, keep the database on a shared file system that has locks: Lustre needs the mount option flock, and NFS a lock service.\n" +
			"Or copy it to each machine and run 'tplex enumerate --part' there; the parts can be merged into any copy."
	case errors.Is(err, db.ErrBadParts):
		return "Nothing was changed."
	case errors.Is(err, slurm.ErrAbsent):
		return "Run this on a login node of the cluster, perhaps after 'module load slurm'. Without Slurm, run each --part I/N yourself, and then 'tplex merge'."
	case errors.Is(err, slurm.ErrNoArrays):
		return "Submit a job of your own for each --part I/N, and then run 'tplex merge'."
	case errors.Is(err, db.ErrDamaged):
		return "To see what is affected and what can be done: " + commandLine("check", a.path)
	case errors.Is(err, db.ErrTooManyPlexes):
		return "The search stopped at --max-plexes. Use a larger --min-size, a smaller --delta or --k, or a --min-duration; or raise --max-plexes."
	case errors.Is(err, db.ErrUnknownVertex):
		return "Labels are text, compared exactly: 007 is not 7."
	case errors.Is(err, syscall.ENOSPC) || strings.Contains(err.Error(), syscall.EFBIG.Error()): // bbolt does not wrap it
		return "The disk is full, or the file has reached a size limit. Make room, or choose another --temp-dir, and run the command again."
	}
	return ""
}

func adviceOnMemory(err error) string {
	const otherwise = "use a smaller --delta or a higher --min-size."
	short, ok := errors.AsType[*resources.ShortError](err)
	if !ok {
		return "Raise --memory, or " + otherwise
	}
	if room, limited := machine.HeapRoom(); limited && room < short.Need {
		return fmt.Sprintf("The limits of ulimit leave %dMiB, whatever --memory says. Raise them, or %s", room>>20, otherwise)
	}
	return fmt.Sprintf("Pass --memory %dMiB, or %s", short.Need>>20+1, otherwise)
}

// commandLine returns a command on a database, ready to be pasted into a shell.
func commandLine(command, path string, words ...string) string {
	return strings.Join(append([]string{"tplex", command, shell.QuotePath(path)}, words...), " ")
}
