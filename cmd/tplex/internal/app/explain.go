package app

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"syscall"

	"github.com/tplexdb/tplex/cmd/tplex/internal/failure"
	"github.com/tplexdb/tplex/cmd/tplex/internal/slurm"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/machine"
	"github.com/tplexdb/tplex/internal/resources"
)

// An openError is a failure to open the database, as opposed to another file.
type openError struct{ error }

func (e openError) Unwrap() error { return e.error }

// Explain returns the cause of a failure and what to do about it.
func (a *App) Explain(ctx context.Context, err error) string {
	lines := []string{err.Error()}
	if ctx.Err() != nil && (errors.Is(err, context.Cause(ctx)) || errors.Is(err, context.Canceled)) {
		lines[0] = "interrupted"
	}
	if advice := a.adviceFor(err); advice != "" {
		lines = append(lines, advice)
	}
	return strings.Join(append(lines, failure.Advice(err)...), "\n")
}

func (a *App) adviceFor(err error) string {
	_, opening := errors.AsType[openError](err)
	switch {
	case errors.Is(err, db.ErrMemory):
		return adviceOnMemory(err)
	case opening && errors.Is(err, fs.ErrNotExist):
		return "To create a database: " + failure.CommandLine("ingest", a.path, "FILE...")
	case errors.Is(err, db.ErrNotDatabase):
		return "It was left as it is. The database comes first, as in: tplex ingest study.tplex contacts.csv"
	case errors.Is(err, db.ErrLocked):
		return "Try again when that has finished, or wait longer with --wait 5m."
	case errors.Is(err, db.ErrCannotLock):
		return "On a cluster, keep the database on a shared file system that has locks: Lustre needs the mount option flock, and NFS a lock service.\n" +
			"Or change a copy on a local disk; parts can be merged into any copy."
	case errors.Is(err, db.ErrBadParts):
		return "Nothing was changed."
	case errors.Is(err, slurm.ErrAbsent):
		return "Run this on a login node of the cluster, perhaps after 'module load slurm'. Without Slurm, run each --part I/N yourself, and then 'tplex merge'."
	case errors.Is(err, slurm.ErrNoArrays):
		return "Submit a job of your own for each --part I/N, and then run 'tplex merge'."
	case errors.Is(err, db.ErrDamaged):
		return "To see what is affected and what can be done: " + failure.CommandLine("check", a.path)
	case errors.Is(err, db.ErrTooManyPlexes):
		return "The search stopped at --max-plexes. Use a larger --min-size, a smaller --delta or --k, or a --min-duration; or raise --max-plexes.\n" +
			"'tplex gatherings' sums up a crowd without listing its plexes."
	case errors.Is(err, db.ErrCrowd):
		return "Every pair of them would be a contact. Raise --max-crowd, or leave those rows out with --keep."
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
