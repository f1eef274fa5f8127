package db

import (
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/enumerate"
	"github.com/tplexdb/tplex/internal/resources"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/migrations"
)

// Errors about the file. A missing one is an [io/fs.ErrNotExist]. Test for all of these with [errors.Is].
var (
	ErrNotDatabase = store.ErrNotDatabase // the file is something else, and was left untouched
	ErrNewerFormat = migrations.ErrNewer  // a later release wrote the file, which was left untouched
	ErrDamaged     = store.ErrDamaged     // a checksum or the structure is wrong
	ErrLocked      = store.ErrLocked      // another writer held the file for all of Options.Wait, or one took no notice of this reader
	ErrCannotLock  = store.ErrCannotLock  // the file system has no locks, as on some clusters
	ErrReadOnly    = store.ErrReadOnly
	ErrClosed      = store.ErrClosed
)

// Errors about a request.
var (
	ErrInvalid       = errors.New("invalid argument")
	ErrUnknownVertex = errors.New("unknown vertex")
	ErrUnknownPlex   = errors.New("no such plex")
	ErrNoResultSet   = errors.New("no stored result set fits")              // enumerate one
	ErrAmbiguous     = errors.New("several stored result sets fit")         // select more closely
	ErrNotCurrent    = errors.New("the result set is not current")          // enumerate or refresh to finish it
	ErrBelowFloor    = errors.New("the result set lacks plexes that small") // enumerate with lower minimums
	ErrBadParts      = errors.New("the parts cannot be merged")             // the text names each that is wrong or missing
	ErrCrowd         = errors.New("too many to pair")                       // see Pairing.MaxCrowd
	ErrTooManyPlexes = enumerate.ErrTooMany                                 // see Options.MaxPlexes
	ErrMemory        = resources.ErrMemory                                  // raise Options.Memory; the text says how much would do
)

// An invalidError is an ErrInvalid that reads as just its cause.
type invalidError struct{ error }

func (invalidError) Is(target error) bool { return target == ErrInvalid }

func invalid(format string, args ...any) error { return invalidError{fmt.Errorf(format, args...)} }
