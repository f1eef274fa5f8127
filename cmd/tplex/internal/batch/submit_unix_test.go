//go:build unix

package batch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// fakeSlurm leaves nothing on the PATH but the given shell scripts, and returns an empty batch.
func fakeSlurm(t *testing.T, parts int, scripts map[string]string) *Batch {
	bin := t.TempDir()
	for name, script := range scripts {
		if err := os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\n"+script), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", bin)
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "")
	b, err := Open(t.TempDir(), parts)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// arrayOptions returns the value of --array in each script of a request.
func arrayOptions(t *testing.T, b *Batch, r Request) (values []string) {
	scripts, err := b.Scripts(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	for _, script := range scripts {
		for _, option := range script.Options {
			if value, ok := strings.CutPrefix(option, "--array="); ok {
				values = append(values, value)
			}
		}
	}
	return values
}

func TestScatteredPartsAreCutIntoListsThatSlurmTakes(t *testing.T) {
	b := fakeSlurm(t, 4000, map[string]string{"scontrol": "echo MaxArraySize = 100001"})
	var odd []int
	var want []string
	for part := 1; part < b.Parts; part += 2 {
		odd = append(odd, part)
		want = append(want, fmt.Sprint(part))
	}
	lists := arrayOptions(t, b, Request{Parts: odd})
	if len(lists) != 3 || strings.Join(lists, ",") != strings.Join(want, ",") {
		t.Errorf("got %d arrays: %.200s", len(lists), lists)
	}
	for _, list := range lists {
		if len(list) > 4096 {
			t.Errorf("a list has %d characters", len(list))
		}
	}
}

func TestTheArrayLimitIsThatOfTheClustersThatAreAskedFor(t *testing.T) {
	b := fakeSlurm(t, 4, map[string]string{"scontrol": `case $1 in --clusters=big) n=4;; --clusters=small) n=3;; *) n=9;; esac; echo MaxArraySize = $n`})
	check := func(options, want string) {
		if got := arrayOptions(t, b, Request{Parts: []int{1, 2, 3, 4}, Options: strings.Fields(options)}); strings.Join(got, " ") != want {
			t.Errorf("%q: got %v, want %s", options, got, want)
		}
	}
	check("", "1-4")
	check("--clusters=big", "1-3 1")
	check("--clusters big,small", "1-2 1-2")
	check("-Mbig -vM small", "1-2 1-2")
	t.Setenv("SBATCH_CLUSTERS", "small")
	check("", "1-2 1-2")
	check("--cluster=big", "1-3 1")
}

func TestReservedOptionsAreRefusedInEverySpelling(t *testing.T) {
	for _, args := range []string{"--qui", "--arr=1", "--out x", "--test", "--wr=ls", "-HQ", "-vvW", "-sofile", "-p short --chd=/"} {
		if err := CheckOptions(strings.Fields(args)); err == nil || !strings.Contains(err.Error(), "cannot be passed on") {
			t.Errorf("%s: got %v", args, err)
		}
	}
	if err := CheckOptions(strings.Fields("--wait-all-nodes=1 --qos=a -q a -wnode -vH -Hpeast -JQ --time 5 --exclusive")); err != nil {
		t.Error(err)
	}
}

func TestAJobInheritsNeitherEventsNorAnAllocation(t *testing.T) {
	b := fakeSlurm(t, 1, map[string]string{"sbatch": `echo "[$TPLEX_EVENTS$SLURM_NTASKS$SLURM_MEM_PER_NODE$KEPT]" >&2; echo 7`})
	for _, name := range []string{"TPLEX_EVENTS", "SLURM_NTASKS", "SLURM_MEM_PER_NODE", "KEPT"} {
		t.Setenv(name, name)
	}
	var seen string
	_, _, err := b.Submit(t.Context(), Request{Parts: []int{1}, Warn: func(text string) { seen = text }})
	if err != nil || seen != "[KEPT]" {
		t.Errorf("sbatch saw %s: %v", seen, err)
	}
}

func TestWaitingEndsAtHeldTasksButNotAtRevokedOnes(t *testing.T) {
	for _, c := range []struct{ first, second, merge, want string }{
		{"FAILED", "REQUEUE_HOLD", "PENDING", "holds task 7_2 (REQUEUE_HOLD)"},
		{"RESV_DEL_HOLD", "SPECIAL_EXIT", "PENDING", "holds task 7_1 (RESV_DEL_HOLD), task 7_2 (SPECIAL_EXIT)"},
		{"RUNNING", "SPECIAL_EXIT", "PENDING", "still waiting: {Done:0 Running:1 Queued:0 Held:1"},
		{"FAILED", "FAILED", "REQUEUE_HOLD", "<nil>"},
		{"FAILED", "REVOKED", "FAILED", "still waiting: {Done:0 Running:1"},
		{"FAILED", "FAILED", "REVOKED", "still waiting"},
	} {
		b := fakeSlurm(t, 2, map[string]string{
			"sbatch": `case $* in *--array*) echo 7;; *) echo 8;; esac`,
			"squeue": fmt.Sprintf(`echo '7|1|%s|None'; echo '7|2|%s|None'; echo '8|N/A|%s|None'`, c.first, c.second, c.merge),
		})
		parts := []int{1, 2}
		if _, _, err := b.Submit(t.Context(), Request{Parts: parts, Merge: []string{"merge"}}); err != nil {
			t.Fatal(err)
		}
		ctx, stop := context.WithCancelCause(t.Context())
		err := b.Wait(ctx, parts, func(tally Tally) { stop(fmt.Errorf("still waiting: %+v", tally)) })
		stop(nil)
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
		if again := slices.Contains(b.NotQueued(parts), 2); again != (c.second == "FAILED") {
			t.Errorf("%+v: part 2 would be submitted again: %t", c, again)
		}
	}
}
