//go:build !race

package main

import (
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/internal/machine"
)

// The race detector needs more memory than these limits leave.
func TestCommandsRunUnderTheLimitsOfACluster(t *testing.T) {
	inOffice(t)
	for _, limit := range []string{"ulimit -v 2500000;", "ulimit -d 200000;"} {
		for line, want := range map[string]string{
			"find office.csv --delta 10m --count --workers 64": "22",
			"ingest db office.csv":                             "2,306 repeated",
			"compact db":                                       "compacted",
			"query db --sort size --count":                     "22",
		} {
			if out, err := process(limit, line).CombinedOutput(); err != nil || !strings.Contains(string(out), want) {
				t.Errorf("%s %s: %v: %.500s", limit, line, err, out)
			}
		}
	}
}

func TestAPartLogsItsMemoryAfterTheCap(t *testing.T) {
	inOffice(t)
	out, err := process("ulimit -d 409600; export SLURM_MEM_PER_NODE=16000;", "enumerate db "+officeSearch+" --part 1/2 --count").CombinedOutput()
	if err != nil || !strings.Contains(string(out), "--memory 240MiB") {
		t.Errorf("%v: %.500s", err, out)
	}
}

func TestTheHeapFitsInWhatTheLimitsLeave(t *testing.T) {
	if os.Getenv("TPLEX_TEST_FILL") != "" {
		room, _ := machine.HeapRoom()
		runtime.KeepAlive(make([]byte, min(room, 4<<30)))
		return
	}
	for _, limit := range []string{"ulimit -v 2500000;", "ulimit -d 400000;"} {
		c := process(limit, "-test.run "+t.Name())
		c.Env = append(os.Environ(), "TPLEX_TEST_FILL=1", "MALLOC_ARENA_MAX=1")
		if out, err := c.CombinedOutput(); err != nil {
			t.Errorf("%s %v: %.500s", limit, err, out)
		}
	}
}
