package machine

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheLeastLimitOfTheEnclosingCgroupsCounts(t *testing.T) {
	const (
		v2 = "30 23 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
		v1 = "36 27 0:32 / /cg rw - tmpfs tmpfs rw\n37 36 0:33 / /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\n" +
			"40 36 0:36 / /cg/memory rw - cgroup cgroup rw,memory\n"
		v1Unlimited = "9223372036854771712\n"
	)
	type files = map[string]string
	for name, c := range map[string]struct {
		mounts, groups string
		files          files
		want           cgroupLimits
	}{
		"no cgroups":       {want: cgroupLimits{noLimit, noLimit}},
		"v2, unlimited":    {v2, "0::/a\n", files{"a/memory.max": "max\n", "a/cpu.max": "max 100000\n"}, cgroupLimits{noLimit, noLimit}},
		"v2, in container": {v2, "0::/\n", files{"memory.max": "500\n", "cpu.max": "150000 100000\n"}, cgroupLimits{500, 2}},
		"v2, nested": {v2, "0::/job/step/task:0\n", files{
			"job/memory.max": "700\n", "job/step/memory.max": "900\n", "job/step/task:0/memory.max": "max\n", "other/memory.max": "1\n",
			"job/cpu.max": "400000 100000\n", "job/step/task:0/cpu.max": "300000 100000\n",
		}, cgroupLimits{700, 3}},
		"v2, throttled":             {v2, "0::/a\n", files{"a/memory.max": "900\n", "a/memory.high": "600\n"}, cgroupLimits{600, noLimit}},
		"v2, outside its namespace": {v2, "0::/../b\n", files{"memory.max": "500\n"}, cgroupLimits{noLimit, noLimit}},
		"v1, unlimited": {v1, "4:memory:/\n1:cpu,cpuacct:/\n", files{
			"memory/memory.limit_in_bytes": v1Unlimited, "cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n",
		}, cgroupLimits{noLimit, noLimit}},
		"v1, nested": {v1, "4:memory:/job/step\n1:cpu,cpuacct:/other\n0::/\n", files{
			"memory/job/memory.limit_in_bytes": "800\n", "memory/job/step/memory.limit_in_bytes": v1Unlimited,
			"memory/other/memory.limit_in_bytes": "1\n", "cpu/other/cpu.cfs_quota_us": "50000\n", "cpu/other/cpu.cfs_period_us": "100000\n",
		}, cgroupLimits{800, 1}},
		"v1, only the container's group is mounted": {
			`40 36 0:36 /pod/a\134x2db /cg/my\040memory ro - cgroup cgroup rw,memory`, `4:memory:/pod/a\x2db`,
			files{"my memory/memory.limit_in_bytes": v1Unlimited, "my memory/memory.stat": "rss 1\nhierarchical_memory_limit 400\ntotal_rss 2\n"},
			cgroupLimits{400, noLimit},
		},
		"v1, another group is mounted": {
			"40 36 0:36 /pod/a /cg ro - cgroup cgroup rw,memory", "4:memory:/pod/ab", files{"memory.limit_in_bytes": "5"}, cgroupLimits{noLimit, noLimit},
		},
		"nonsense": {v2 + "x - y\n", "0::/\n\n:", files{"memory.max": "", "cpu.max": "5 0"}, cgroupLimits{noLimit, noLimit}},
	} {
		root := fstest.MapFS{"proc/self/mountinfo": {Data: []byte(c.mounts)}, "proc/self/cgroup": {Data: []byte(c.groups)}}
		for name, text := range c.files {
			root["cg/"+name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := readCgroupLimits(root); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

// inJob sets Slurm's variables, given without their prefix, and clears the others.
func inJob(t *testing.T, settings string) {
	for _, name := range AllocationVariables {
		t.Setenv(name, "")
	}
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		t.Setenv("SLURM_"+name, value)
	}
}

func TestTheTasksOfANodeShareItsAllocation(t *testing.T) {
	const node = "MEM_PER_NODE=16000 CPUS_ON_NODE=16 "
	for settings, want := range map[string]struct{ cpus, mebibytes int }{
		"":                                 {0, 0},
		"MEM_PER_NODE=0 CPUS_ON_NODE=many": {0, 0},
		"MEM_PER_NODE=1":                   {0, 8},
		node:                               {16, 12000},
		node + "TASKS_PER_NODE=16":         {16, 12000},
		node + "NTASKS=8 TASKS_PER_NODE=8": {2, 1500},
		node + "NTASKS=8 TASKS_PER_NODE=8 CPUS_PER_TASK=1":       {1, 1500},
		node + "NTASKS=8 TASKS_PER_NODE=8 STEP_TASKS_PER_NODE=2": {8, 6000},
		node + "STEP_TASKS_PER_NODE=8(x2),4,1 NODEID=1":          {2, 1500},
		node + "STEP_TASKS_PER_NODE=8(x2),4,1 NODEID=2":          {4, 3000},
		node + "STEP_TASKS_PER_NODE=40":                          {1, 300},
		"MEM_PER_CPU=100 CPUS_ON_NODE=8 STEP_TASKS_PER_NODE=2":   {4, 300},
	} {
		inJob(t, settings)
		if cpus, memory := Allocation(); cpus != want.cpus || memory != int64(want.mebibytes)<<20 {
			t.Errorf("%s: got %d CPUs and %d MiB, want %v", settings, cpus, memory>>20, want)
		}
	}
}

func TestSlurmCapsTheDefaultsAndACgroupCapsEveryBudget(t *testing.T) {
	if HasRlimit() {
		t.Skip("an rlimit would cap them too")
	}
	own := ownCgroup
	t.Cleanup(func() { ownCgroup = own })
	for _, c := range []struct {
		job                 string
		cgroup, asked, want int64
	}{
		{"", noLimit, 0, 4 << 30},
		{"", noLimit, 64 << 30, 64 << 30},
		{"", 500 << 20, 0, 375 << 20},
		{"", 500 << 20, 1 << 30, 375 << 20},
		{"", 500 << 20, 100 << 20, 100 << 20},
		{"MEM_PER_NODE=500", noLimit, 0, 375 << 20},
		{"MEM_PER_NODE=500", noLimit, 1 << 30, 1 << 30},
		{"MEM_PER_NODE=64000", noLimit, 0, 4 << 30},
	} {
		inJob(t, c.job)
		ownCgroup = func() cgroupLimits { return cgroupLimits{c.cgroup, noLimit} }
		if got := Memory(c.asked); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
	for job, quota := range map[string]int64{"": 1, "CPUS_PER_TASK=1": noLimit} {
		inJob(t, job)
		ownCgroup = func() cgroupLimits { return cgroupLimits{noLimit, quota} }
		if got := CPUs(); got != 1 {
			t.Errorf("%q with a quota of %d: got %d CPUs", job, quota, got)
		}
	}
}
