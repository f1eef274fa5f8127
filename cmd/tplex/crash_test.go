//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tplexdb/tplex/internal/dataset"
)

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
	writeGatherings(t, "early.csv", 0, 500)
	writeGatherings(t, "late.csv", 300, 800)
	tplex(t, "ingest db early.csv")
	for _, step := range [][2]string{
		{"", "enumerate db --delta 25"},
		{"", "ingest db late.csv"},
		{"", "delete db --vertex p9"},
		{"delete db --vertex p20 --before 650 --no-refresh", "refresh db"},
		{"", "compact db"},
	} {
		if step[0] != "" {
			tplex(t, step[0])
		}
		all = append(all, scenarioOf(t, step[1]))
	}
	write(t, "db", read(filepath.Join(root, "testdata", "format1.tplex")))
	tplex(t, "drop db --delta 2ms --k 1")
	tplex(t, "drop db --delta 4ms --k 1 --pad")
	return append(all, scenarioOf(t, "delete db --vertex 007")) // which upgrades it first
}

func scenarioOf(t *testing.T, line string) *scenario {
	s := &scenario{line: line, file: read("db"), contactsBefore: tplex(t, "export db")}
	began := time.Now()
	if out, err := process("", s.line).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v: %s", s.line, err, out)
	}
	s.took = time.Since(began)
	s.contactsAfter = tplex(t, "export db")
	s.plexesAfter = tplex(t, "query db")
	return s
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
	tplex(t, "check db")
	if tplex(t, "export db") != s.contactsAfter || tplex(t, "query db") != s.plexesAfter {
		t.Fatalf("%s again gave a wrong result", s.line)
	}
}

func TestACrashLosesNothing(t *testing.T) {
	all := scenarios(t)
	crashes := 3 * len(all)
	if dataset.Long() {
		crashes = 300
	}
	t.Run("a kill or Ctrl-C", func(t *testing.T) {
		r := rand.New(rand.NewPCG(1, 1))
		for i := range crashes {
			s := all[i%len(all)]
			write(t, "db", s.file)
			c := process("", s.line)
			start(t, c)
			time.Sleep(time.Duration(r.Int64N(int64(s.took))))
			_ = c.Process.Signal([]syscall.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGINT}[i%3]) // it may have ended
			_ = c.Wait()
			s.recover(t)
		}
	})
	t.Run("a full disk", func(t *testing.T) {
		r := rand.New(rand.NewPCG(1, 1))
		failures := 0
		for i := range crashes {
			s := all[i%len(all)]
			write(t, "db", s.file)
			blocks := r.IntN(2 * len(s.file) / 512)
			if out, err := process(fmt.Sprintf("ulimit -f %d;", blocks), s.line).CombinedOutput(); err != nil {
				failures++
				if !strings.Contains(string(out), "The disk is full") {
					t.Fatalf("%s with room for %d blocks: %v: %s", s.line, blocks, err, out)
				}
			}
			s.recover(t)
		}
		if failures == 0 {
			t.Error("the disk was never full")
		}
	})
}
