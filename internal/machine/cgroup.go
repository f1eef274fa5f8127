package machine

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"
)

// cgroupLimits are the bytes of memory and the whole CPUs that a process's cgroups allow, or noLimit.
type cgroupLimits struct{ memory, cpus int64 }

// readCgroupLimits reads the limits of cgroup v1 and v2 from the root of a file system.
// A limit holds for all groups inside its own, so the least on the way to the top counts.
func readCgroupLimits(root fs.FS) cgroupLimits {
	limits := cgroupLimits{memory: noLimit, cpus: noLimit}
	for _, folder := range cgroupFolders(root) {
		read := func(name string) string { return textOf(root, path.Join(folder, name)) }
		// In v1, this tells even of the groups above a container's, which are not mounted.
		_, inherited, _ := strings.Cut(read("memory.stat"), "hierarchical_memory_limit ")
		for _, text := range []string{read("memory.max"), read("memory.high"), read("memory.limit_in_bytes"), inherited} {
			var bytes int64
			if _, err := fmt.Sscan(text, &bytes); err == nil && bytes > 0 {
				limits.memory = min(limits.memory, bytes)
			}
		}
		for _, text := range []string{read("cpu.max"), read("cpu.cfs_quota_us") + " " + read("cpu.cfs_period_us")} {
			var quota, period int64
			if _, err := fmt.Sscan(text, &quota, &period); err == nil && quota > 0 && period > 0 {
				limits.cpus = min(limits.cpus, (quota-1)/period+1)
			}
		}
	}
	return limits
}

// cgroupFolders returns the folders of the groups that may limit the process: its own, and those that enclose them.
func cgroupFolders(root fs.FS) (folders []string) {
	mounts := textOf(root, "/proc/self/mountinfo")
	for line := range strings.Lines(textOf(root, "/proc/self/cgroup")) {
		_, membership, _ := strings.Cut(strings.TrimSuffix(line, "\n"), ":")
		controllers, group, _ := strings.Cut(membership, ":") // v2 names no controllers
		for mount := range strings.Lines(mounts) {
			top, mountPoint, ok := cgroupMount(mount, controllers)
			inside, isInside := strings.CutPrefix(group+"/", strings.TrimSuffix(top, "/")+"/")
			if !ok || !isInside || strings.HasPrefix(inside, "../") {
				continue
			}
			for inside = path.Clean(inside); inside != "." && inside != "/"; inside = path.Dir(inside) {
				folders = append(folders, path.Join(mountPoint, inside))
			}
			folders = append(folders, mountPoint)
		}
	}
	return folders
}

// cgroupMount reads a line of mountinfo, as proc(5) describes it. If that mounts the hierarchy
// with the given controllers, it returns the group that is mounted, and where.
func cgroupMount(line, controllers string) (group, mountPoint string, ok bool) {
	before, after, _ := strings.Cut(line, " - ")
	mount, system := strings.Fields(before), strings.Fields(after)
	if len(mount) < 5 || len(system) < 2 {
		return "", "", false
	}
	kind, options := system[0], strings.Split(system[len(system)-1], ",")
	controller, _, _ := strings.Cut(controllers, ",")
	ok = kind == "cgroup2" && controllers == "" || kind == "cgroup" && slices.Contains(options, controller)
	return unescape(mount[3]), unescape(mount[4]), ok
}

// unescape undoes the octal escapes of mountinfo, such as \040 for a space.
func unescape(field string) string {
	if text, err := strconv.Unquote(`"` + field + `"`); err == nil {
		return text
	}
	return field
}

// textOf returns a file with an absolute name, or nothing if it cannot be read.
func textOf(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, strings.TrimPrefix(name, "/"))
	return string(text)
}
