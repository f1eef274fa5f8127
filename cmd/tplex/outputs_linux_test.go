package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

func TestNoLinkOrRedirectionLetsAnOutputDestroyData(t *testing.T) {
	const find = "find --delta 0 --k 1 --format csv "
	for _, c := range []struct{ prelude, line string }{
		{"mkdir A; ln -s ../in.csv A/c.csv;", find + "A -o in.csv"},
		{"mkdir A; ln -s ../in.csv A/c.csv;", "ingest db A --bad-rows in.csv"},
		{"mkdir -p A/B; ln in.csv A/B/c.csv; ln -s A/B B;", find + "A -o B/c.csv"},
		{"mkdir A; ln in.csv A/c.csv; ln -s A/c.csv link; ln -s A B;", find + "B -o link"},
		{"ln -s new link;", "ingest new in.csv --bad-rows link"},
		{"ln -s out link;", find + "in.csv --bad-rows link -o out"},
		{"", find + "- -o in.csv <in.csv"},
		{"", find + "/dev/stdin -o in.csv <in.csv"},
		{"", find + "in.csv -o /dev/stdout >>db"},
		{"cp in.csv c.csv;", "serve c.csv --listen 127.0.0.1:0 --attributes in.csv --bad-rows in.csv"},
	} {
		withContacts(t, triangle)
		database := read("db")
		command := process(c.prelude, c.line)
		out, _ := command.CombinedOutput()
		if command.ProcessState.ExitCode() != 2 || !strings.Contains(string(out), "cannot write") || read("in.csv") != triangle || read("db") != database {
			t.Errorf("%s tplex %s: %v: %s", c.prelude, c.line, command.ProcessState, out)
		}
	}
}

func TestADatabaseThatCannotBeOpenedIsKept(t *testing.T) {
	withContacts(t, triangle)
	tplex(t, "backup db large")
	const size = 1 << 40 // more than the limit lets a process map, and no room on the disk
	if err := os.Truncate("large", size); err != nil {
		t.Skip(err)
	}
	out, _ := process("ulimit -v 3000000;", "export db --format tsv --output large").CombinedOutput()
	if must(os.Stat("large")).Size() != size || !strings.Contains(string(out), "would replace a database") {
		t.Errorf("got %s", out)
	}
}

// onPseudoTerminal runs a command line that ends in a flag, whose value is to be a terminal. It returns what that shows.
func onPseudoTerminal(t *testing.T, line string) string {
	controller, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer controller.Close()
	number, err := unix.IoctlGetInt(int(controller.Fd()), unix.TIOCGPTN)
	if err := errors.Join(err, unix.IoctlSetPointerInt(int(controller.Fd()), unix.TIOCSPTLCK, 0)); err != nil {
		t.Fatal(err)
	}
	tplex(t, fmt.Sprintf("%s /dev/pts/%d", line, number))
	shown, _ := io.ReadAll(controller) // it ends in an error, since the terminal is closed
	return string(shown)
}

func TestAnOutputThatIsATerminalGetsNoControlSequences(t *testing.T) {
	withContacts(t, triangle+"1,a,\x1b[2Jx\n")
	write(t, "bad.csv", triangle+"soon,a,\x1b[2Jx\n")
	for _, line := range []string{"export db --format csv --output", "ingest db bad.csv --bad-rows"} {
		if shown := onPseudoTerminal(t, line); !strings.Contains(shown, `\u001b[2Jx`) {
			t.Errorf("%s: %q", line, shown)
		}
	}
}
