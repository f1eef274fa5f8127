package browser

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// program is the path of the tplex command, built from the source beside this module.
var program string

func TestMain(m *testing.M) {
	status, err := buildAndRun(m)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(status)
}

func buildAndRun(m *testing.M) (status int, err error) {
	dir, err := os.MkdirTemp("", "tplex-browser-*")
	if err != nil {
		return 1, err
	}
	defer os.RemoveAll(dir)
	program = filepath.Join(dir, "tplex.exe") // Windows needs the suffix, and other systems do not mind it
	out, err := exec.Command("go", "build", "-C", "../..", "-o", program, "./cmd/tplex").CombinedOutput()
	if err != nil {
		return 1, fmt.Errorf("cannot build tplex: %w\n%s", err, out)
	}
	return m.Run(), nil
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// tplex runs a command to its end.
func tplex(t *testing.T, args ...string) {
	t.Helper()
	out, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("tplex %q: %v\n%s", args, err, out)
	}
}

// serve runs tplex serve until the test ends, and returns the page's address.
func serve(t *testing.T, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	command := exec.CommandContext(t.Context(), program, append([]string{"serve", "--listen", "127.0.0.1:0", "--temp-dir", t.TempDir()}, args...)...)
	command.Stderr = &stderr
	stdout, err := command.StdoutPipe()
	check(t, err)
	check(t, command.Start())
	t.Cleanup(func() { _ = command.Wait() }) // it reports that it was killed
	address, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatalf("tplex serve %q: %v\n%s", args, command.Wait(), &stderr)
	}
	return strings.TrimSpace(address)
}
