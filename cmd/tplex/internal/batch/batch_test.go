package batch

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tplexdb/tplex/cmd/tplex/internal/slurm"
)

const exampleRecord = `{"arrays":[{"id":"7","offset":0,"parts":[1,2,3,4]},{"id":"8","offset":4,"parts":[5]},{"id":"9","offset":0,"parts":[2]}]}`

func folderWith(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestEachPartIsJudgedByItsLatestTask(t *testing.T) {
	folder := folderWith(t, map[string]string{"jobs.json": exampleRecord, "1.part": "", "8_1.log": "first\nsecond\nthird\nfourth\n"})
	b, err := Open(folder, 5)
	if err != nil {
		t.Fatal(err)
	}
	task := func(id string, index int) slurm.Task { return slurm.Task{Job: slurm.Job{ID: id}, Index: index} }
	b.statuses = map[slurm.Task]slurm.Status{
		task("7", 2): {State: "FAILED"}, task("9", 2): {State: "SUSPENDED"},
		task("7", 3): {State: slurm.Completing}, task("7", 4): {State: slurm.Completed}, task("8", 1): {State: "TIMEOUT"},
	}
	if got := b.tally([]int{1, 2, 3, 4, 5}); got != (Tally{Done: 1, Running: 2, Failed: 2, unseen: 1}) {
		t.Errorf("tally: %+v", got)
	}
	if got := b.NotQueued([]int{2, 3, 4, 5}); !slices.Equal(got, []int{3, 4, 5}) {
		t.Errorf("not queued: %v", got)
	}
	got := b.Failure([]int{4, 5}).Error()
	for _, want := range []string{
		"part 4/5: task 7_4 ended, but its file is gone",
		"part 5/5: task 8_1 ran out of time; its log is " + filepath.Join(folder, "8_1.log"),
		"ends:\n  second\n  third\n  fourth",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%s\nlacks %q", got, want)
		}
	}
}

func FuzzRecord(f *testing.F) {
	f.Add(exampleRecord)
	f.Fuzz(func(t *testing.T, text string) {
		b, err := Open(folderWith(t, map[string]string{"jobs.json": text}), 2)
		if err != nil {
			return
		}
		if got := b.NotQueued([]int{1, 2}); len(got) != 2 || !strings.Contains(b.Failure(got).Error(), "part 2/2") {
			t.Errorf("with no task in the queue, only %v are left to do", got)
		}
	})
}
