package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/cmd/tplex/internal/commands"
	"github.com/tplexdb/tplex/cmd/tplex/internal/console"
)

// TestMain lets tests run this binary as the program.
func TestMain(m *testing.M) {
	if os.Getenv("TPLEX_TEST_MAIN") != "" {
		main()
	}
	os.Exit(m.Run())
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var root = must(filepath.Abs("../.."))

type outcome struct {
	status         int
	stdout, stderr string
}

func try(t *testing.T, stdin string, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	status := commands.Run(t.Context(), &app.App{Stdin: strings.NewReader(stdin), Console: console.Console{Stdout: &stdout, Stderr: &stderr}}, args)
	return outcome{status, stdout.String(), stderr.String()}
}

// tplex runs a command line of plain words, which has to succeed, and returns its standard output.
func tplex(t *testing.T, line string) string {
	t.Helper()
	o := try(t, "", strings.Fields(line)...)
	if o.status != 0 {
		t.Fatalf("tplex %s: %+v", line, o)
	}
	return o.stdout
}

func write(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// inOffice moves to a new directory with the sample, and with its database as "db".
func inOffice(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "office.csv", read(filepath.Join(root, "testdata/office.csv")))
	write(t, "people.csv", read(filepath.Join(root, "testdata/office_people.csv")))
	tplex(t, "ingest db office.csv")
	tplex(t, "enumerate db --delta 10m")
	tplex(t, "annotate db people.csv")
}

func listing() (files []string) {
	for _, entry := range must(os.ReadDir(".")) {
		files = append(files, entry.Name()+" "+string(must(os.ReadFile(entry.Name()))))
	}
	return files
}

func read(path string) string { return string(must(os.ReadFile(path))) }

// onTerminal runs a command line of plain words as on a terminal of 80 columns.
func onTerminal(t *testing.T, line string) outcome {
	var stdout, stderr bytes.Buffer
	status := commands.Run(t.Context(), &app.App{Console: console.Console{Stdout: &stdout, Stderr: &stderr, Width: 80}}, strings.Fields(line))
	return outcome{status, stdout.String(), stderr.String()}
}

// expect runs a command line of plain words, which has to end with a status and say something on standard error.
func expect(t *testing.T, line string, status int, says string) outcome {
	t.Helper()
	o := try(t, "", strings.Fields(line)...)
	if o.status != status || !strings.Contains(o.stderr, says) {
		t.Errorf("tplex %s: want status %d and %q, got %+v", line, status, says, o)
	}
	return o
}

func equal(t *testing.T, what, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got\n%.2000s\nwant\n%.2000s", what, got, want)
	}
}

// withContacts moves to a new directory with some contacts as "in.csv", and their database as "db".
func withContacts(t *testing.T, text string) {
	t.Chdir(t.TempDir())
	write(t, "in.csv", text)
	tplex(t, "ingest db in.csv")
}
