package main

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/machine"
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
func (a *app) enumeratePart(ctx context.Context, s session, p db.Params, part db.Part, to destination) error {
	if to.count {
		n, err := s.CountPart(ctx, p, part)
		if err != nil {
			return err
		}
		return to.writeCount(a, n)
	}
	n, err := s.EnumeratePart(ctx, p, part, to.path)
	if err != nil {
		return err
	}
	a.say("wrote %s to %s, as part %v of %s", counted(n, "plex"), to.path, part, s.searchFlags(p))
	return nil
}

func (a *app) mergeCommand() *cobra.Command {
	c := a.command(spec{
		use: "merge", args: []string{"DB", "PART..."}, short: "Store the parts of an enumeration as one result set",
		long: `The files of all parts of 'tplex enumerate --part' are stored all or not at all, as one search would have
stored their plexes. They are left in place.`,
		example: "tplex merge study.tplex parts/*.part",
	}, func(ctx context.Context, args []string) error {
		a.fitAllocation()
		return a.with(ctx, args[0], toWrite, func(s session) error { return a.merge(ctx, s, args[1:]) })
	})
	a.addMaxPlexesFlag(c)
	return c
}

func (a *app) merge(ctx context.Context, s session, paths []string) error {
	r, err := s.Merge(ctx, paths)
	if err != nil {
		return err
	}
	a.sayStored(s, r)
	return nil
}

// fitAllocation takes all the CPUs and memory that Slurm has given this task, unless flags say otherwise.
// Other commands take no more than the default memory, since they may share a job with other programs.
func (a *app) fitAllocation() {
	const maxWorkers = 1024 // that db.Open takes
	cpus, memory := machine.Allocation()
	var taken []string
	if cpus > 0 && !a.question.Has("workers") {
		a.workers = min(cpus, maxWorkers)
		taken = append(taken, "--workers", strconv.Itoa(a.workers))
	}
	if memory > 0 && !a.question.Has("memory") {
		a.memory = byteSize(machine.Memory(memory))
		taken = append(taken, "--memory", a.memory.String())
	}
	if taken != nil {
		a.limitResources()
		a.say("from Slurm's allocation: %s", strings.Join(taken, " "))
	}
}
