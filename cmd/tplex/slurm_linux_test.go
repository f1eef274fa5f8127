package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

func TestOnRealSlurm(t *testing.T) {
	onSlurm(t, func(t *testing.T) {
		t.Run("a rerun searches only the parts of a killed and a cancelled task", testRerun)
		t.Run("more parts than an array holds, detached", testDetach)
		t.Run("Ctrl-C cancels only its own jobs", testCtrlC)
	})
}

// A submission is the command as a process of its own, whose messages go to a file.
type submission struct {
	*exec.Cmd
	log string
}

func submit(t *testing.T, database, flags string) submission {
	log := must(os.Create(filepath.Join(t.TempDir(), "log")))
	defer log.Close()
	c := exec.Command(must(os.Executable()), append([]string{"enumerate", database}, strings.Fields(officeSearch+" "+flags)...)...)
	c.Stderr = log
	c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	start(t, c)
	return submission{c, log.Name()}
}

// said waits for a message, and returns the group in its pattern.
func (s submission) said(t *testing.T, pattern string) string {
	t.Helper()
	var found []string
	eventually(t, "it says "+pattern, func() bool {
		found = regexp.MustCompile(pattern).FindStringSubmatch(read(s.log))
		return found != nil
	})
	return found[1]
}

// ends waits for the exit status, and checks the messages.
func (s submission) ends(t *testing.T, status int, says ...string) {
	t.Helper()
	_ = s.Wait()
	if s.ProcessState.ExitCode() != status {
		t.Fatalf("%v: %s", s.ProcessState, read(s.log))
	}
	contains(t, read(s.log), says...)
}

func leavesOnlyTheResultSet(t *testing.T, database string) {
	t.Helper()
	sameAsOneRun(t, database)
	if files := must(os.ReadDir(filepath.Dir(database))); len(files) != 1 {
		t.Errorf("left %v", files)
	}
}

func testRerun(t *testing.T) {
	inOffice(t)
	database := awkwardCopy(t, awkwardName)
	folder := must(filepath.Abs(database)) + ".4parts-delta3600-k2-size5"
	submit(t, database, "--slurm 4 --sbatch=--partition=none").ends(t, 1, "nvalid partition")

	first := submit(t, database, "--slurm 4 --sbatch=--hold --sbatch=--partition=other --sbatch=--cpus-per-task=2 --sbatch=--mem=400M")
	job := first.said(t, `submitted parts 1-4 as job (\d+)`)
	equal(t, "the partition", slurmSays(t, "squeue -h -j %s -o %%P", job), "other")
	// The tasks wait for a lock on every byte, as a writer has on NFS, and so are sure to be running when one is killed.
	writer := must(os.OpenFile(database, os.O_RDWR, 0))
	if err := unix.FcntlFlock(writer.Fd(), unix.F_OFD_SETLK, &unix.Flock_t{Type: unix.F_WRLCK}); err != nil {
		t.Fatal(err)
	}
	slurmSays(t, "scancel %s_4", job)
	slurmSays(t, "scontrol release %s", job)
	killedLog := filepath.Join(folder, job+"_2.log")
	eventually(t, "task 2 runs", func() bool { return exists(killedLog) && read(killedLog) != "" })
	slurmSays(t, "scancel --batch --signal=KILL %s_2", job)
	eventually(t, "task 2 is dead", func() bool { return slurmSays(t, "squeue -h -t running -j %s_2", job) == "" })
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	first.ends(t, 1, "2 of 4 parts did not finish", "part 2/4: task "+job+"_2 ", "its log is "+killedLog, "part 4/4: task "+job+"_4 was cancelled")
	contains(t, read(killedLog), "--workers 2 --memory 300MiB")

	submit(t, database, "--slurm 4").ends(t, 0, "2 of 4 parts done earlier", "submitted parts 2,4 as", "stored")
	leavesOnlyTheResultSet(t, database)
}

func testDetach(t *testing.T) {
	inOffice(t)
	database := awkwardCopy(t, `back\slash %j`)
	first := submit(t, database, "--slurm 6 --detach --sbatch=--hold")
	first.ends(t, 0)
	arrays, merge := strings.Fields(first.said(t, `parts 1-6 as jobs (\d+ \d+),`)), first.said(t, `job (\d+) will merge`)
	submit(t, database, "--slurm 6 --detach").ends(t, 0, "6 parts still in the jobs of an earlier command", "job "+merge+" will merge")

	slurmSays(t, "scancel %s_1", arrays[1])
	slurmSays(t, "scontrol release %s,%s", strings.Join(arrays, ","), merge)
	isIdle := func() bool { return slurmSays(t, "squeue -h") == "" }
	eventually(t, "the merge job has failed", isIdle)
	contains(t, read(first.said(t, `why not in (.*)\n`)), "part 5/6: task "+arrays[1]+"_1 was cancelled")

	submit(t, database, "--slurm 6 --detach").ends(t, 0, "submitted part 5 as")
	eventually(t, "the merge job has ended", isIdle)
	leavesOnlyTheResultSet(t, database)
}

func testCtrlC(t *testing.T) {
	inOffice(t)
	earlier := submit(t, "db", "--slurm 3 --sbatch=--hold")
	job := earlier.said(t, `as job (\d+)`)
	if err := earlier.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	slurmSays(t, "scancel %s_2", job)

	t.Setenv("SCANCEL_PARTITION", "other") // with which scancel would pass over the job
	later := submit(t, "db", "--slurm 3 --sbatch=--hold")
	own := later.said(t, `submitted part 2 as job (\d+)`)
	if err := syscall.Kill(-later.Process.Pid, syscall.SIGINT); err != nil {
		t.Fatal(err)
	}
	later.ends(t, 1, "interrupted\nCancelled job "+own+".")
	equal(t, "the queue", slurmSays(t, "squeue -h --array -o %%i"), job+"_1 "+job+"_3")
}
