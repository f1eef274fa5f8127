package commands

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
	"github.com/tplexdb/tplex/cmd/tplex/internal/results"
	"github.com/tplexdb/tplex/db"
)

// A partValue is the flag --part. It is zero unless it was given.
type partValue struct{ db.Part }

func (p *partValue) Type() string { return "part" }

func (p *partValue) String() string {
	if p.Of == 0 {
		return ""
	}
	return p.Part.String()
}

func (p *partValue) Set(text string) error {
	before, after, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(before)
	of, ofErr := strconv.Atoi(after)
	if indexErr != nil || ofErr != nil || index < 1 || index > of {
		return errors.New("it must be I/N with I from 1 to N, such as 3/8")
	}
	p.Part = db.Part{Index: index, Of: of}
	return nil
}

// enumeratePart writes the file of one part, or counts its plexes.
func enumeratePart(ctx context.Context, a *app.App, s app.Session, p db.Params, part db.Part, to results.Destination) error {
	if to.Count {
		n, err := s.CountPart(ctx, p, part)
		if err != nil {
			return err
		}
		return to.WriteCount(a, n)
	}
	n, err := s.EnumeratePart(ctx, p, part, to.Path)
	if err != nil {
		return err
	}
	a.Say("wrote %s to %s, as part %v of %s", console.Counted(n, "plex"), to.Path, part, s.SearchFlags(p))
	return nil
}
