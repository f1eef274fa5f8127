package app

import (
	"os"

	"github.com/tplexdb/tplex/internal/outfile"
)

// CreateFile starts a file that appears whole or not at all.
func (a *App) CreateFile(path string) (*outfile.File, error) { return a.Guard.Create(path, a.Warn) }

// ExpectOutput refuses before any work an output that would replace a database or one of the inputs:
// files, folders, or "-" for standard input. An empty path is no output.
func (a *App) ExpectOutput(path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	for _, input := range inputs {
		if input != "-" {
			a.Guard.ProtectPath(input)
		} else if stdin, ok := a.Stdin.(*os.File); ok {
			if info, err := stdin.Stat(); err == nil {
				a.Guard.Protect(info)
			}
		}
	}
	return a.Guard.Expect(path)
}
