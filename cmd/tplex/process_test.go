//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tplexdb/tplex/internal/dataset"
)

// process returns the program as a process of its own, after some shell commands.
func process(prelude, line string) *exec.Cmd {
	c := exec.Command("sh", "-c", prelude+` exec "$0" `+line, must(os.Executable()))
	c.Env = append(os.Environ(), "TPLEX_TEST_MAIN=1")
	return c
}

// writeGatherings writes contacts of 64 people who meet in groups of 8.
func writeGatherings(t *testing.T, path string, from, to int) {
	r, text := rand.New(rand.NewPCG(uint64(from), 1)), []byte("time,u,v\n")
	for tick := from; tick < to; tick++ {
		for group := 0; group < 64; group += 8 {
			text = fmt.Appendf(text, "%d,p%d,p%d\n", tick, group+r.IntN(8), group+r.IntN(8))
		}
	}
	write(t, path, string(text))
}

// A scenario is a command on the database "db", with the state before it and the one after it.
type scenario struct {
	line           string
	file           string
	contactsBefore string
	contactsAfter  string
	plexesAfter    string
	took           time.Duration
}

func scenarios(t *testing.T) (all []*scenario) {
	t.Chdir(t.TempDir())
	writeGatherings(t, "early.csv", 0, 3000)
	writeGatherings(t, "late.csv", 2000, 5000)
	tplex(t, "ingest db early.csv")
	for _, step := range [][2]string{
		{"", "enumerate db --delta 25"},
		{"", "ingest db late.csv"},
		{"", "delete db --vertex p9"},
		{"delete db --vertex p20 --before 4000 --no-refresh", "refresh db"},
		{"", "compact db"},
	} {
		if step[0] != "" {
			tplex(t, step[0])
		}
		s := &scenario{line: step[1], file: string(must(os.ReadFile("db"))), contactsBefore: tplex(t, "export db")}
		began := time.Now()
		if out, err := process("", s.line).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s", s.line, err, out)
		}
		s.took, s.contactsAfter, s.plexesAfter = time.Since(began), tplex(t, "export db"), tplex(t, "query db")
		all = append(all, s)
	}
	return all
}

// recover checks the database after the command was cut short, and that running it again finishes it.
func (s *scenario) recover(t *testing.T) {
	tplex(t, "check db")
	if contacts := tplex(t, "export db"); contacts != s.contactsBefore && contacts != s.contactsAfter {
		t.Fatalf("%s left a part of its contacts", s.line)
	}
	if o := try(t, "", strings.Fields(s.line)...); o.status != 0 && !strings.Contains(o.stderr, "unknown vertex") {
		t.Fatalf("%s again: %+v", s.line, o)
	}
	if tplex(t, "check db"); tplex(t, "export db") != s.contactsAfter || tplex(t, "query db") != s.plexesAfter {
		t.Fatalf("%s again gave a wrong result", s.line)
	}
}

func crashes() int {
	switch {
	case dataset.Long():
		return 300
	case testing.Short():
		return 5
	}
	return 20
}

func TestAKillLosesNothing(t *testing.T) {
	all, r := scenarios(t), rand.New(rand.NewPCG(1, 1))
	for i := range crashes() {
		s := all[i%len(all)]
		write(t, "db", s.file)
		c := process("", s.line)
		if err := c.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Duration(r.Int64N(int64(s.took))))
		_ = c.Process.Signal([]syscall.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGINT}[i%3]) // it may have ended
		_ = c.Wait()
		s.recover(t)
	}
}

func TestAFullDiskLosesNothing(t *testing.T) {
	all, r, failures := scenarios(t), rand.New(rand.NewPCG(1, 1)), 0
	for i := range crashes() {
		s := all[i%len(all)]
		write(t, "db", s.file)
		blocks := r.IntN(2 * len(s.file) / 512)
		if out, err := process(fmt.Sprintf("ulimit -f %d;", blocks), s.line).CombinedOutput(); err != nil {
			if failures++; !strings.Contains(string(out), "The disk is full") {
				t.Fatalf("%s with room for %d blocks: %v: %s", s.line, blocks, err, out)
			}
		}
		s.recover(t)
	}
	if failures == 0 {
		t.Error("the disk was never full")
	}
}

func TestServeLetsAnIngestRunAndStopsOnCtrlC(t *testing.T) {
	inOffice(t)
	c := process("", "serve db --listen 127.0.0.1:0")
	stdout := must(c.StdoutPipe())
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = c.Process.Kill() }()
	address := strings.TrimSpace(must(bufio.NewReader(stdout).ReadString('\n')))
	write(t, "late.csv", "time,u,v\n2025-03-17T09:00,Amara,Newcomer\n")
	tplex(t, "ingest db late.csv")
	response := must(http.Get(address + "api/labels?search=newc"))
	body := must(io.ReadAll(response.Body))
	if err := errors.Join(response.Body.Close(), c.Process.Signal(os.Interrupt), c.Wait()); err != nil || !strings.Contains(string(body), "Newcomer") {
		t.Errorf("got %s, %v", body, err)
	}
}

func TestAClosedPipeEndsASearchCleanly(t *testing.T) {
	t.Chdir(t.TempDir())
	writeGatherings(t, "in.csv", 0, 20000)
	var stderr strings.Builder
	c := process("", "find in.csv --delta 25 --temp-dir .")
	stdout := must(c.StdoutPipe())
	if c.Stderr = &stderr; c.Start() != nil {
		t.Fatal("it did not start")
	}
	header := must(bufio.NewReader(stdout).ReadString('\n'))
	_ = stdout.Close()
	if err := c.Wait(); err != nil || !strings.HasPrefix(header, "id\t") || strings.Contains(stderr.String(), "pipe") || len(listing()) != 1 {
		t.Errorf("got %v, %q, %q and %d files", err, header, stderr.String(), len(listing()))
	}
}
