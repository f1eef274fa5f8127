// Package slurm submits, watches and cancels batch jobs through Slurm's own commands.
package slurm

import (
	"context"
	"fmt"
	"regexp"
	"strings"
)

// A Script is a batch job that has not been submitted.
type Script struct {
	Options []string // for sbatch; of two that conflict, the later wins
	Command string   // a line for the shell
}

// String returns the text of the script, which sbatch takes as it is. No option may hold a line break.
func (s Script) String() string {
	lines := []string{"#!/bin/sh"}
	for _, option := range s.Options {
		lines = append(lines, "#SBATCH "+quoteOption(option))
	}
	return strings.Join(append(lines, "exec "+s.Command, ""), "\n")
}

var plainWord = regexp.MustCompile(`^[\w./:@%+=,-]+$`)

// quoteOption quotes for sbatch, which reads the lines of options by rules of its own.
func quoteOption(option string) string {
	if plainWord.MatchString(option) {
		return option
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(option) + `"`
}

// A Job is a script that has been submitted, which may be an array of tasks.
type Job struct {
	ID      string `json:"id"`
	Cluster string `json:"cluster,omitempty"` // if the options named one
}

// onCluster returns the arguments of a command, with one that leads it to a cluster unless that is the local one.
func onCluster(cluster string, args ...string) []string {
	if cluster == "" {
		return args
	}
	return append([]string{"--clusters=" + cluster}, args...)
}

var submitted = regexp.MustCompile(`(?m)^(\d+)(?:;(\S+))?$`)

// Submit queues a script, and returns what sbatch has warned of. It cannot be
// interrupted, since a job whose number never arrived could not be cancelled.
func Submit(s Script) (job Job, warning string, err error) {
	// Variables such as SBATCH_PARTITION outrank the lines of a script, and arguments outrank those.
	out, warning, err := run(context.Background(), s.String(), "sbatch", append([]string{"--parsable"}, s.Options...)...)
	if err != nil {
		return Job{}, "", err
	}
	found := submitted.FindStringSubmatch(out)
	if found == nil {
		return Job{}, "", fmt.Errorf("sbatch named no job: %s", strings.TrimSpace(out+warning))
	}
	return Job{ID: found[1], Cluster: found[2]}, warning, nil
}

// Cancel ends a job with all its tasks. It cannot be interrupted.
func (j Job) Cancel() error {
	_, _, err := run(context.Background(), "", "scancel", onCluster(j.Cluster, "--quiet", j.ID)...)
	return err
}
