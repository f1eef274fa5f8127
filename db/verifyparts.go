package db

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/tplexdb/tplex/enumerate"
	"github.com/tplexdb/tplex/query/part"
)

// maxListedFaults is the most faults that an error lists, since thousands of parts may have the same.
const maxListedFaults = 20

// verifyParts returns the files of all parts of one enumeration of these contacts, or else says all that is wrong with them.
// It reads them whole, so that a refusal comes before anything is written.
func (s *state) verifyParts(ctx context.Context, paths []string) ([]*part.File, error) {
	if len(paths) == 0 {
		return nil, invalid("there are no parts to merge")
	}
	contacts, err := s.digest(ctx)
	if err != nil {
		return nil, err
	}
	var files []*part.File
	var faults []error
	for i, path := range paths {
		f, err := s.verifyPart(ctx, path, i, len(paths))
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case err != nil:
			faults = append(faults, err)
		case f.Contacts != contacts:
			faults = append(faults, fmt.Errorf("%s: it is from other contacts than the database has now", path))
		default:
			files = append(files, f)
		}
	}
	if len(files) > 0 {
		faults = append(faults, s.mismatches(files)...)
	}
	if len(faults) > 0 {
		return nil, refuseParts(faults)
	}
	return files, nil
}

// verifyPart checks one file by itself. Its position among all is only for the progress report.
func (s *state) verifyPart(ctx context.Context, path string, position, all int) (*part.File, error) {
	s.progress(Progress{Stage: "checking parts", Share: float64(position) / float64(all)})
	f, err := part.Verify(ctx, path)
	if err != nil {
		return nil, err
	}
	if f.Rules != enumerate.PartRules {
		return nil, &part.Error{Path: path, Err: part.ErrOtherRelease}
	}
	stated := paramsOfWhole(f.Whole)
	if p, err := stated.completeFor(Part{f.Index, f.Parts}); err != nil || p != stated || f.Plexes < 0 {
		return nil, &part.Error{Path: path, Err: part.ErrDamaged}
	}
	return f, nil
}

// mismatches lists the parts that are missing, repeated, or from another enumeration than most of the files.
func (s *state) mismatches(files []*part.File) (faults []error) {
	usual, votes := files[0], map[part.Whole]int{}
	for _, f := range files {
		votes[f.Whole]++
		if votes[f.Whole] > votes[usual.Whole] {
			usual = f
		}
	}
	byIndex := map[int]*part.File{}
	for _, f := range files {
		switch first := byIndex[f.Index]; {
		case f.Whole != usual.Whole:
			faults = append(faults, fmt.Errorf("%s: it is from other parameters (%s) than %s (%s)",
				f.Path, s.describeWhole(f.Whole), usual.Path, s.describeWhole(usual.Whole)))
		case first != nil:
			faults = append(faults, fmt.Errorf("%s: part %v is repeated, after %s", f.Path, Part{f.Index, f.Parts}, first.Path))
		default:
			byIndex[f.Index] = f
		}
	}
	for index := 1; index <= usual.Parts; index++ {
		if byIndex[index] == nil {
			faults = append(faults, fmt.Errorf("part %v is missing", Part{index, usual.Parts}))
		}
	}
	return faults
}

func (m *manifest) describeWhole(w part.Whole) string {
	words := []string{"Δ = " + string(m.clock().AppendDuration(nil, w.Delta)), "k = " + strconv.Itoa(w.K)}
	if w.Pad {
		words = append(words, "padding")
	}
	return strings.Join(append(words, m.describeMinimums(paramsOfWhole(w)), fmt.Sprintf("%d parts", w.Parts)), ", ")
}

func (m *manifest) describeMinimums(p Params) string {
	if p.MinDuration == 0 {
		return fmt.Sprintf("minimum size %d", p.MinSize)
	}
	return fmt.Sprintf("minimum size %d, minimum duration %s", p.MinSize, m.clock().AppendDuration(nil, p.MinDuration))
}

func refuseParts(faults []error) error {
	if more := len(faults) - maxListedFaults; more > 0 {
		faults = append(faults[:maxListedFaults], fmt.Errorf("and %d more", more))
	}
	return fmt.Errorf("%w:\n%w", ErrBadParts, errors.Join(faults...))
}
