package main

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/tplexdb/tplex/cmd/tplex/internal/app"
	"github.com/tplexdb/tplex/db"
	"github.com/tplexdb/tplex/internal/machine"
)

// officeSearch is a search of the sample that inOffice has not stored.
const officeSearch = "--delta 1h --k 2"

func contains(t *testing.T, text string, all ...string) {
	t.Helper()
	for _, want := range all {
		if !strings.Contains(text, want) {
			t.Fatalf("%s\nlacks %q", text, want)
		}
	}
}

func TestPartsAreSearchedBesideAReaderAndMerged(t *testing.T) {
	inOffice(t)
	want, total := tplex(t, "find office.csv "+officeSearch), 0
	reader := must(db.Open("db", app.ToRead))
	for i := 1; i <= 3; i++ {
		part := fmt.Sprintf("enumerate db %s --part %d/3", officeSearch, i)
		expect(t, fmt.Sprintf("%s --output %d.part", part, i), 0, fmt.Sprintf("to %d.part, as part %d/3", i, i))
		total += must(strconv.Atoi(strings.TrimSpace(tplex(t, part+" --count"))))
	}
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	equal(t, "the sum of the counts", fmt.Sprintln(total), tplex(t, "find office.csv --count "+officeSearch))

	before := read("db")
	expect(t, "merge db 1.part 3.part", 1, "part 2/3 is missing\nNothing was changed.")
	expect(t, "merge db 1.part 2.part 3.part office.csv", 1, "office.csv: it is not a part file")
	equal(t, "the database", read("db"), before)
	expect(t, "merge db 3.part 1.part 2.part", 0, "plexes for --delta 1h --k 2")
	equal(t, "merged", tplex(t, "query db "+officeSearch), want)
	expect(t, "merge db 3.part 1.part 2.part", 0, "already stored")
}

func TestFlagsOfPartsThatDoNotGoTogether(t *testing.T) {
	inOffice(t)
	t.Setenv("PATH", t.TempDir()) // so that no mistake reaches a real cluster
	before := listing()
	for flags, says := range map[string]string{
		"--part 0/3 -o p":      "I from 1 to N",
		"--part 4/3 -o p":      "I from 1 to N",
		"--part 3 -o p":        "I from 1 to N",
		"--part 1/100001 -o p": "from 1 to 100000",
		"--part 1/3":           "needs --output",
		"--part 1/3 -o db":     "would replace",
		"--part 1/3 -o p --algorithm bronkerbosch": "cannot search in parts",
		"-o p":                               "needs --part",
		"--detach":                           "needs --slurm",
		"--slurm 100001":                     "from 1 to 100000",
		"--slurm 2 --count":                  "To only count them",
		"--slurm 2 --part 1/2":               "takes no --part",
		"--slurm 2 --sbatch=--array=1":       "--array cannot be passed on",
		"--slurm 2 --sbatch=-olog":           "-o cannot be passed on",
		"--slurm 2 --sbatch=partition=short": "is not one option",
	} {
		expect(t, "enumerate db "+officeSearch+" "+flags, 2, says)
	}
	equal(t, "files", fmt.Sprint(listing()), fmt.Sprint(before))
}

func TestAPartTakesItsAllocationUnlessFlagsSayOtherwise(t *testing.T) {
	inOffice(t)
	const part = "enumerate db " + officeSearch + " --part 1/2 --count"
	for _, name := range machine.AllocationVariables {
		t.Setenv(name, "")
	}
	t.Setenv("SLURM_CPUS_ON_NODE", "4")
	t.Setenv("SLURM_MEM_PER_CPU", "100")
	expect(t, part, 0, "allocation: --workers 4 --memory 300MiB\n")
	t.Setenv("SLURM_CPUS_PER_TASK", "3")
	t.Setenv("SLURM_MEM_PER_NODE", "1024")
	expect(t, part, 0, "allocation: --workers 3 --memory 768MiB\n")
	expect(t, part+" --memory 1GiB", 0, "allocation: --workers 3\n")
}

func TestWithoutSlurmOnlyADryRunWorks(t *testing.T) {
	inOffice(t)
	t.Setenv("PATH", t.TempDir())
	files := len(must(os.ReadDir(".")))
	expect(t, "enumerate db --slurm 8 "+officeSearch, 1, "sbatch is not on the PATH\nRun this on a login node")
	scripts := tplex(t, "enumerate db --slurm 1003 --dry-run --detach --sbatch -p --sbatch short "+officeSearch)
	contains(t, scripts, "#SBATCH -p\n#SBATCH short\n", "--array=1-1000\n", "--array=1-3\n", "+ 1000))/1003", "afterany:ARRAY1:ARRAY2\n")
	equal(t, "files", fmt.Sprint(len(must(os.ReadDir(".")))), fmt.Sprint(files))
}

func TestAFileSystemWithoutLocksComesWithAdvice(t *testing.T) {
	got := new(app.App).Explain(t.Context(), fmt.Errorf("%w: %w", db.ErrCannotLock, syscall.ENOSYS))
	contains(t, got, "cannot lock", "mount option flock")
}
