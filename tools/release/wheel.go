package main

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
)

// wheelTags are the platforms of pip on which each build runs. It is static, so any C library will do.
// The versions of macOS are the oldest that Go supports.
var wheelTags = map[string]string{
	"linux/amd64":   "manylinux2014_x86_64.musllinux_1_1_x86_64",
	"linux/arm64":   "manylinux2014_aarch64.musllinux_1_1_aarch64",
	"darwin/amd64":  "macosx_12_0_x86_64",
	"darwin/arm64":  "macosx_12_0_arm64",
	"windows/amd64": "win_amd64",
	"windows/arm64": "win_arm64",
}

// packWheel returns the Python package in a repository as a wheel. It holds the program
// as a script, which pip puts on the PATH.
func packWheel(repository fs.FS, version, tag string, program entry) (entry, error) {
	version = pythonVersion(version)
	name := "tplex-" + version
	info := name + ".dist-info/"

	sources, err := fs.Glob(repository, "python/tplex/*.py")
	if err != nil {
		return entry{}, err
	}
	files, err := readEntries(repository, "tplex", append(sources, "python/tplex/py.typed")...)
	if err != nil {
		return entry{}, err
	}
	licence, err := readEntries(repository, info+"licenses", "LICENSE")
	if err != nil {
		return entry{}, err
	}
	metadata, err := fs.ReadFile(repository, "python/METADATA")
	if err != nil {
		return entry{}, err
	}
	files = append(files, program.in(name+".data/scripts"))
	files = append(files, licence...)
	files = append(files,
		plainFile(info+"METADATA", fmt.Appendf(nil, "Metadata-Version: 2.1\nVersion: %s\n%s", version, metadata)),
		plainFile(info+"WHEEL", describeWheel(tag)))
	files = append(files, record(info+"RECORD", files))

	wheel, err := packZip(files)
	return plainFile(name+"-py3-none-"+tag+".whl", wheel), err
}

func describeWheel(tag string) []byte {
	text := []byte("Wheel-Version: 1.0\nGenerator: tplex\nRoot-Is-Purelib: false\n")
	for platform := range strings.SplitSeq(tag, ".") {
		text = fmt.Appendf(text, "Tag: py3-none-%s\n", platform)
	}
	return text
}

// record returns the file that lists all of a wheel's, with the checksums of the others.
func record(name string, files []entry) entry {
	var text []byte
	for _, file := range files {
		sum := sha256.Sum256(file.content)
		text = fmt.Appendf(text, "%s,sha256=%s,%d\n", file.name, base64.RawURLEncoding.EncodeToString(sum[:]), len(file.content))
	}
	return plainFile(name, fmt.Appendf(text, "%s,,\n", name))
}

var (
	releaseName = regexp.MustCompile(`^v?(\d+(?:\.\d+)+)(?:-?(a|b|rc)(?:lpha|eta)?\.?(\d+))?(?:[-+](.*))?$`)
	word        = regexp.MustCompile(`[a-z0-9]+`)
)

// pythonVersion spells a version as pip needs it. What follows the number of a release, or stands
// in its place as a commit does, becomes a local version.
func pythonVersion(version string) string {
	number, rest := "0", strings.ToLower(version)
	if parts := releaseName.FindStringSubmatch(rest); parts != nil {
		number, rest = parts[1]+parts[2]+parts[3], parts[4]
	}
	local := strings.Join(word.FindAllString(rest, -1), ".")
	return strings.TrimSuffix(number+"+"+local, "+")
}
