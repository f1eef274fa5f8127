package main

import (
	"os"

	"github.com/tplexdb/tplex/internal/outfile"
)

// createFile starts a file that appears whole or not at all.
func (a *app) createFile(path string) (*outfile.File, error) { return a.guard.Create(path, a.warn) }

// expectOutput refuses before any work an output that would replace a database or one of the inputs:
// files, folders, or "-" for standard input. An empty path is no output.
func (a *app) expectOutput(path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	for _, input := range inputs {
		if input != "-" {
			a.guard.ProtectPath(input)
		} else if stdin, ok := a.stdin.(*os.File); ok {
			if info, err := stdin.Stat(); err == nil {
				a.guard.Protect(info)
			}
		}
	}
	return a.guard.Expect(path)
}
