//go:build unix

package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tplexdb/tplex/internal/dataset"
)

// The questions of the readers. A backup stands for both of the first two, asked of one state.
var readerLines = []string{"export db", "query db --delta 25", "backup db copy", "check db"}

// answersOf returns the contacts and the plexes of a database. The plexes of a stale result set are "refused".
func answersOf(t *testing.T, path string) [2]string {
	plexes := try(t, "", "query", path, "--delta", "25")
	if plexes.status != 0 {
		plexes.stdout = "refused"
	}
	return [2]string{tplex(t, "export "+path), plexes.stdout}
}

// A change is a command that leads from one state of "db" to another.
type change struct {
	line          string
	file          string
	before, after [2]string
	took          time.Duration
}

func changes(t *testing.T) (all []change) {
	t.Chdir(t.TempDir())
	writeGatherings(t, "early.csv", 0, 150)
	writeGatherings(t, "late.csv", 100, 250)
	tplex(t, "ingest db early.csv")
	tplex(t, "enumerate db --delta 25")
	for _, line := range []string{"ingest db late.csv", "delete db --vertex p9", "enumerate db --delta 20", "delete db --before 60", "compact db"} {
		c := change{line: line, file: read("db"), before: answersOf(t, "db")}
		began := time.Now()
		if out, err := process("", line).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s", line, err, out)
		}
		c.took, c.after = time.Since(began), answersOf(t, "db")
		all = append(all, c)
	}
	return all
}

// A job is a command that starts at a random moment, and may be killed at another.
type job struct {
	*exec.Cmd
	line           string
	stdout, stderr bytes.Buffer
	done           chan struct{}
}

func startJob(r *rand.Rand, line string, startWithin, killWithin time.Duration, kill bool) *job {
	j := &job{Cmd: process("", line), line: line, done: make(chan struct{})}
	j.Stdout, j.Stderr = &j.stdout, &j.stderr
	delay, life := time.Duration(r.Int64N(int64(startWithin)+1)), time.Duration(r.Int64N(int64(killWithin)))
	go func() {
		defer close(j.done)
		time.Sleep(delay)
		if err := j.Start(); err != nil {
			panic(err)
		}
		if kill {
			defer time.AfterFunc(life, func() { _ = j.Process.Kill() }).Stop()
		}
		_ = j.Wait()
	}()
	return j
}

func (j *job) wasKilled() bool {
	<-j.done
	return j.ProcessState.Sys().(syscall.WaitStatus).Signaled()
}

func TestEveryReaderSeesACommittedState(t *testing.T) {
	all := changes(t)
	rounds := 2 * len(all)
	if dataset.Long() {
		rounds = 1000
	}
	r := rand.New(rand.NewPCG(1, 1))
	tally := map[string]int{}
	for round := range rounds {
		c := all[round%len(all)]
		_ = os.Remove("copy")
		write(t, "db", c.file)
		writer := startJob(r, c.line+" --wait 0", 0, 2*c.took, r.IntN(2) == 0)
		var readers []*job
		for _, line := range readerLines {
			readers = append(readers, startJob(r, line+" --wait 0", 3*c.took, c.took, r.IntN(5) == 0))
		}
		states := [][2]string{c.before, c.after}
		if writer.wasKilled() { // perhaps between the contacts and their refresh
			tally["writers killed"]++
			states = append(states, [2]string{c.after[0], "refused"})
		} else if !writer.ProcessState.Success() {
			t.Errorf("round %d, %s: %s", round, c.line, &writer.stderr)
		}
		for question, reader := range readers {
			if reader.wasKilled() {
				tally["readers killed"]++
				continue
			}
			state := slices.IndexFunc(states, func(state [2]string) bool { return reader.saw(t, question, state) })
			if state < 0 {
				t.Errorf("round %d, %s beside %s: %v, %s%.200s", round, reader.line, c.line, reader.ProcessState, &reader.stderr, &reader.stdout)
			}
			tally[fmt.Sprint("readers of state ", state)]++
		}
		tplex(t, "check db")
		if t.Failed() {
			return
		}
	}
	t.Log(tally)
}

// saw reports whether a reader answered one of readerLines as it would in a state.
func (j *job) saw(t *testing.T, question int, state [2]string) bool {
	switch {
	case !j.ProcessState.Success():
		return question == 1 && state[1] == "refused" && strings.Contains(j.stderr.String(), "refresh")
	case question < len(state):
		return j.stdout.String() == state[question]
	case strings.HasPrefix(j.line, "backup"):
		return answersOf(t, "copy") == state
	}
	return true
}

func TestAStoppedReaderWithoutWriteAccessHoldsUpNobody(t *testing.T) {
	dir := must(os.MkdirTemp("", "tplex-*")) // that of a test is closed to other users
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	t.Chdir(dir)
	writeGatherings(t, "early.csv", 0, 3000) // more than a pipe holds
	writeGatherings(t, "late.csv", 2000, 3100)
	tplex(t, "ingest db early.csv")
	want := tplex(t, "export db")

	reader := process("", "export db")
	modes := [2]os.FileMode{0o555, 0o444}
	if os.Getuid() == 0 { // whom no mode stops
		const nobody = 65534
		program := filepath.Join(dir, "program")
		if err := os.WriteFile(program, must(os.ReadFile(must(os.Executable()))), 0o755); err != nil {
			t.Fatal(err)
		}
		reader.Args[len(reader.Args)-1] = program
		reader.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
	chmod := func(modes [2]os.FileMode) {
		if err := errors.Join(os.Chmod(dir, modes[0]), os.Chmod("db", modes[1])); err != nil {
			t.Fatal(err)
		}
	}
	chmod(modes)
	stdout := bufio.NewReader(must(reader.StdoutPipe()))
	start(t, reader)
	must(stdout.Peek(1))
	_ = reader.Process.Signal(syscall.SIGSTOP)
	chmod([2]os.FileMode{0o755, 0o644})

	tplex(t, "delete db --vertex p9 --wait 0")
	tplex(t, "ingest db late.csv --wait 0")
	tplex(t, "enumerate db --delta 2 --wait 0")
	expect(t, "compact db --wait 0", 0, "still reads the old file")
	_ = reader.Process.Signal(syscall.SIGCONT)
	if got := must(io.ReadAll(stdout)); reader.Wait() != nil || string(got) != want {
		t.Errorf("the reader ended with %v after %d of %d bytes", reader.ProcessState, len(got), len(want))
	}
}
