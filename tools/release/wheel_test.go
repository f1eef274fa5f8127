package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"strings"
	"testing"
)

// The tests of the Python package install a wheel, and have Python's own library verify it.

func TestPythonVersion(t *testing.T) {
	for version, want := range map[string]string{
		"v1.2.0": "1.2.0", "1.2": "1.2", "v1.2.0-rc.1": "1.2.0rc1", "v2.0.0-beta2": "2.0.0b2",
		"v1.2.0-3-gABC-dirty": "1.2.0+3.gabc.dirty", "v1.2.0-rc1-3-gabc": "1.2.0rc1+3.gabc",
		"2c4b86c": "0+2c4b86c", "1234567": "0+1234567", "devel": "0+devel",
	} {
		if got := pythonVersion(version); got != want {
			t.Errorf("%s: got %s, want %s", version, got, want)
		}
	}
}

func TestAWheelNamesEachOfItsPlatforms(t *testing.T) {
	wheel, err := packWheel(os.DirFS("../.."), "v1.2.0", wheelTags["linux/arm64"], entry{name: "tplex", mode: 0o755})
	must(t, err)
	if want := "tplex-1.2.0-py3-none-manylinux2014_aarch64.musllinux_1_1_aarch64.whl"; wheel.name != want {
		t.Errorf("got %s, want %s", wheel.name, want)
	}
	files, err := zip.NewReader(bytes.NewReader(wheel.content), int64(len(wheel.content)))
	must(t, err)
	description, err := fs.ReadFile(files, "tplex-1.2.0.dist-info/WHEEL")
	must(t, err)
	if !strings.HasSuffix(string(description), "\nTag: py3-none-manylinux2014_aarch64\nTag: py3-none-musllinux_1_1_aarch64\n") {
		t.Errorf("got %s", description)
	}
}
