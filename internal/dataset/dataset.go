// Package dataset gives tests and benchmarks public data sets and their known answers.
//
// The files are not part of the repository. They lie in the directory that the environment variable
// TPLEX_DATA names, as docs/data.md describes. Whatever asks for a file that is not there is skipped.
package dataset

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

// Long reports whether TPLEX_LONG asks for the slow cases too.
func Long() bool { return os.Getenv("TPLEX_LONG") != "" }

// Path returns where a file is, or skips tb if it is missing.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	if !has(name) {
		tb.Skipf("TPLEX_DATA has no %s", name)
	}
	return filepath.Join(os.Getenv("TPLEX_DATA"), name)
}

func has(name string) bool {
	dir := os.Getenv("TPLEX_DATA")
	_, err := os.Stat(filepath.Join(dir, name))
	return dir != "" && err == nil
}

func integer(tb testing.TB, text string) int64 {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		tb.Fatal(err)
	}
	return n
}
