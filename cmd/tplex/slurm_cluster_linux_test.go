package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// onSlurm runs a test beside a Slurm cluster of its own, with two nodes of two cores.
//
// Slurm's daemons listen on every address. So the test starts again in namespaces of its own, where
// loopback is the only network, and where the kernel ends all daemons and jobs when the test does.
func onSlurm(t *testing.T, test func(*testing.T)) {
	const inside = "TPLEX_TEST_NAMESPACES"
	if os.Getenv(inside) != "" {
		prepareNamespaces(t)
		startSlurm(t)
		test(t)
		return
	}
	if os.Getenv("TPLEX_SLURM") == "" || os.Getuid() != 0 {
		t.Skip("it needs TPLEX_SLURM=1, and root")
	}
	for _, program := range []string{"munged", "slurmctld", "slurmd", "sbatch"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
	c := exec.Command(must(os.Executable()), "-test.run=^"+t.Name()+"$", "-test.v", "-test.timeout=5m")
	c.Env = append(os.Environ(), inside+"=1")
	c.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags: unix.CLONE_NEWNET | unix.CLONE_NEWUTS | unix.CLONE_NEWPID, Unshareflags: unix.CLONE_NEWNS, Pdeathsig: syscall.SIGKILL,
	}
	out, err := c.CombinedOutput()
	if errors.Is(err, syscall.EPERM) {
		t.Skip("namespaces are not allowed here")
	}
	t.Logf("%s", out)
	if err != nil {
		t.Fatal(err)
	}
}

func prepareNamespaces(t *testing.T) {
	socket := must(unix.Socket(unix.AF_INET, unix.SOCK_DGRAM, 0))
	defer unix.Close(socket)
	loopback, alias := must(unix.NewIfreq("lo")), must(unix.NewIfreq("lo:1"))
	loopback.SetUint16(unix.IFF_UP)
	err := errors.Join(
		unix.Mount("proc", "/proc", "proc", 0, ""), // Slurm looks there for the processes of a job
		unix.Sethostname([]byte("localhost")),
		unix.IoctlIfreq(socket, unix.SIOCSIFFLAGS, loopback),
		alias.SetInet4Addr([]byte{127, 0, 0, 2}), // the C library resolves no IPv4 name while 127.0.0.1 is the only address
		unix.IoctlIfreq(socket, unix.SIOCSIFADDR, alias),
	)
	if err != nil {
		t.Fatal(err)
	}
}

// slurmConf schedules at once, and allows so small an array that a test can pass the limit. DIR stands for a folder.
const slurmConf = `ClusterName=tplex
SlurmctldHost=localhost
SlurmUser=root
AuthInfo=socket=DIR/munge
StateSaveLocation=DIR
SlurmctldPidFile=DIR/slurmctld.pid
SlurmdPidFile=DIR/slurmd-%n.pid
SlurmdSpoolDir=DIR/spool-%n
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=100
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
KillWait=1
MaxArraySize=5
NodeName=east Port=6901 NodeHostname=localhost CPUs=2 RealMemory=1000
NodeName=west Port=6902 NodeHostname=localhost CPUs=2 RealMemory=1000
PartitionName=usual Nodes=ALL Default=YES
PartitionName=other Nodes=ALL
`

func startSlurm(t *testing.T) {
	dir := must(os.MkdirTemp("", "slurm")) // short, since it holds sockets
	in := func(name string) string { return filepath.Join(dir, name) }
	log := must(os.Create(in("log")))
	t.Cleanup(func() {
		if t.Failed() {
			t.Log(read(log.Name()))
		}
		_ = os.RemoveAll(dir)
	})
	daemon := func(program string, args ...string) {
		c := exec.Command(program, args...)
		c.Stdout, c.Stderr = log, log
		start(t, c)
	}

	write(t, in("key"), strings.Repeat("no secret ", 8))
	daemon("munged", "-F", "-f", "-S", in("munge"), "--key-file="+in("key"), "--pid-file="+in("munged.pid"), "--seed-file="+in("seed"))
	eventually(t, "munged listens", func() bool { return exists(in("munge")) })

	write(t, in("slurm.conf"), strings.ReplaceAll(slurmConf, "DIR", dir))
	t.Setenv("SLURM_CONF", in("slurm.conf"))
	t.Setenv("TPLEX_TEST_MAIN", "1") // for the jobs, which inherit it
	daemon("slurmctld", "-D")
	daemon("slurmd", "-D", "-N", "east")
	daemon("slurmd", "-D", "-N", "west")
	eventually(t, "both nodes are idle", func() bool {
		out, _ := exec.Command("sinfo", "-h", "-p", "usual", "-o", "%D %T").Output()
		return string(out) == "2 idle\n"
	})
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// slurmSays runs one of Slurm's commands, given in plain words, and returns the words that it prints.
func slurmSays(t *testing.T, format string, args ...any) string {
	t.Helper()
	words := strings.Fields(fmt.Sprintf(format, args...))
	out, err := exec.Command(words[0], words[1:]...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s%v", words, out, err)
	}
	return strings.Join(strings.Fields(string(out)), " ")
}
