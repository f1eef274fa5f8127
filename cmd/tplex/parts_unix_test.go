//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// awkwardName has all that a shell or Slurm could take for more than text.
const awkwardName = `it's "50%" $HOME $(touch x) %a %% #1`

// awkwardCopy copies the database "db" into a folder with the given name, and returns its path.
func awkwardCopy(t *testing.T, folder string) string {
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(folder, "100% $db")
	write(t, path, read("db"))
	return path
}

// sameAsOneRun compares a stored result set with a search of the sample.
func sameAsOneRun(t *testing.T, database string) {
	t.Helper()
	got := try(t, "", append([]string{"query", database}, strings.Fields(officeSearch)...)...)
	equal(t, "the result set; "+got.stderr, got.stdout, tplex(t, "find office.csv "+officeSearch))
}

// runShell runs a script in which this binary is the program.
func runShell(t *testing.T, script string, environment ...string) {
	t.Helper()
	c := exec.Command("sh", "-ec", script)
	c.Env = append(append(os.Environ(), "TPLEX_TEST_MAIN=1"), environment...)
	if out, err := c.CombinedOutput(); err != nil {
		t.Fatalf("%s\n%s%v", script, out, err)
	}
}

func TestTheScriptKeepsPathsAsText(t *testing.T) {
	inOffice(t)
	database, shellPath := awkwardCopy(t, awkwardName+`\n`), os.Getenv("PATH")
	t.Setenv("PATH", t.TempDir())
	script := try(t, "", "enumerate", database, "--delta", "1h", "--slurm", "2", "--dry-run").stdout
	t.Setenv("PATH", shellPath)

	folder := database + ".2parts-delta3600-k2-size5"
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	for task := 1; task <= 2; task++ {
		runShell(t, script, "SLURM_ARRAY_JOB_ID=7", fmt.Sprint("SLURM_ARRAY_TASK_ID=", task))
	}
	contains(t, read(filepath.Join(folder, "7_2.log")), "as part 2/2")
	try(t, "", "merge", database, filepath.Join(folder, "1.part"), filepath.Join(folder, "2.part"))
	sameAsOneRun(t, database)
}

func TestTheExampleWithGNUParallel(t *testing.T) {
	if version, _ := exec.Command("parallel", "--version").Output(); !strings.HasPrefix(string(version), "GNU parallel") {
		t.Skip("GNU parallel is not installed")
	}
	example := regexp.MustCompile("(?s)```sh\n(parallel .*?)```").FindStringSubmatch(read(filepath.Join(root, "docs/cluster.md")))
	inOffice(t)
	bin := t.TempDir()
	if err := os.Symlink(must(os.Executable()), filepath.Join(bin, "tplex")); err != nil {
		t.Fatal(err)
	}
	write(t, "study.tplex", read("db"))
	runShell(t, example[1], "PATH="+bin+":"+os.Getenv("PATH"), "PARALLEL_HOME="+t.TempDir())
	sameAsOneRun(t, "study.tplex")
}

func TestAMergeTakesMorePartsThanItCanHaveOpen(t *testing.T) {
	inOffice(t)
	const parts = 40
	for i := 1; i <= parts; i++ {
		tplex(t, fmt.Sprintf("enumerate db %s --part %d/%d -o %d.part", officeSearch, i, parts, i))
	}
	if out, err := process("ulimit -n 20;", "merge db *.part --memory 8MiB").CombinedOutput(); err != nil {
		t.Fatalf("%s%v", out, err)
	}
	sameAsOneRun(t, "db")
}
