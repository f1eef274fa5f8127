//go:build unix

package slurm

import (
	"os/exec"
	"syscall"
)

// shieldFromCtrlC takes a command out of the group of processes that the terminal interrupts.
func shieldFromCtrlC(c *exec.Cmd) { c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }
