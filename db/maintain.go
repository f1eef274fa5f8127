package db

import (
	"context"
	"errors"
	"fmt"

	"github.com/tplexdb/tplex/index"
	"github.com/tplexdb/tplex/internal/store"
	"github.com/tplexdb/tplex/query"
	"github.com/tplexdb/tplex/sightings"
)

// A Damage is a fault that [DB.Check] found.
type Damage struct {
	Err error      // an [ErrDamaged] that says what is wrong
	Set *ResultSet // if not nil, only this set is affected: drop it and enumerate it again
}

// Check reads the whole file. It verifies bbolt's structure, every checksum, and that directories, summaries
// and postings match what they describe. Changes through d wait for it. A [DB.Snapshot] checks what d sees now.
func (d *DB) Check(ctx context.Context) ([]Damage, error) {
	if err := d.requireOpen(); err != nil {
		return nil, err
	}
	root, audit, err := d.file.Audit(ctx)
	if err != nil {
		return nil, err
	}
	defer audit.Close()
	var found findings
	s, err := d.stateAt(audit, root)
	found.add(err, nil)
	if err := d.file.CheckPages(); errors.Is(err, store.ErrChanging) {
		d.warn(err.Error())
	} else {
		found.add(err, nil)
	}
	if found.clean() { // one wrong page would be reported for each of its blobs
		s.check(ctx, found.add)
	}
	if found.clean() { // only then have all blobs been read
		found.add(audit.Balance(), nil)
	}
	return found.damage, found.failure
}

// findings are the errors of a check.
type findings struct {
	damage  []Damage
	failure error // of the check itself
}

func (f *findings) clean() bool { return len(f.damage) == 0 && f.failure == nil }

// add takes an error, which may be nil or join several.
func (f *findings) add(err error, set *ResultSet) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			f.add(part, set)
		}
		return
	}
	if errors.Is(err, ErrDamaged) {
		f.damage = append(f.damage, Damage{err, set})
	} else if err != nil {
		f.failure = err
	}
}

// check reads every blob that the state names.
func (s *state) check(ctx context.Context, report func(error, *ResultSet)) {
	report(index.Check(ctx, s.reader, s.Index), nil)
	report(sightings.Check(ctx, s.reader, s.Sighted), nil)
	labels, err := s.labels()
	if err != nil { // which has just been reported
		return
	}
	for i, set := range s.Sets {
		s.progress(Progress{Stage: "checking", Share: float64(i+1) / float64(len(s.Sets)+1)})
		report(query.Check(ctx, s.reader, set, labels.Numbers()), new(s.describe(set)))
	}
}

// Backup writes a consistent copy of the database to a new file, which is as private as the
// original. Changes can go on meanwhile.
func (d *DB) Backup(ctx context.Context, path string) error {
	snapshot, err := d.pin()
	if err != nil {
		return err
	}
	defer snapshot.Release()
	if err := snapshot.Backup(ctx, path); err != nil {
		return fmt.Errorf("cannot write the backup: %w", err)
	}
	return nil
}

// Compact replaces the file by a copy without free space, and so without any trace of what has been
// deleted, unless something still reads that: then [Options.Warn] is told. It needs room for the copy beside the file.
//
// The copy has the owner, group, permissions and extended attributes of the file. If it cannot have them
// all, [Options.Warn] is told. So it is if the file has other hard links: they keep the old file, from
// which the deleted data is erased, and see no later change.
func (d *DB) Compact(ctx context.Context) error {
	if err := d.writable(); err != nil {
		return err
	}
	warnings, err := d.file.Compact(ctx)
	for _, warning := range warnings {
		d.warn(warning)
	}
	return err
}
