// Release builds an archive and a Python wheel of tplex for each platform, and their checksums, in dist.
// Run it from the repository's root, or through scripts/release.
//
//	go run ./tools/release [-dir DIR] [VERSION [OS/ARCH...]]
//	go run ./tools/release [-dir DIR] -wheel TAG [VERSION]
//
// The second form is for pip: it builds only a wheel, for this machine, whose platform Python calls TAG.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

var validVersion = regexp.MustCompile(`^\w[\w.+-]*$`)

func main() {
	log.SetFlags(0)
	dir := flag.String("dir", "dist", "write to `DIR`")
	tag := flag.String("wheel", "", "build only a wheel for this machine, whose platform Python calls `TAG`")
	flag.Parse()

	r := release{version: flag.Arg(0), dir: *dir}
	if r.version == "" {
		r.version = describeCommit()
	}
	if !validVersion.MatchString(r.version) {
		log.Fatal("usage: release [-dir DIR] [VERSION [OS/ARCH...]], with a version such as v1.2.0")
	}
	var err error
	switch {
	case *tag != "":
		err = r.wheelForThisMachine(*tag)
	case flag.NArg() > 1:
		err = r.everythingFor(flag.Args()[1:])
	default:
		err = r.everythingFor(slices.Sorted(maps.Keys(wheelTags)))
	}
	if err != nil {
		log.Fatal("release: ", err)
	}
}

// describeCommit names what is checked out, if the sources came with their history.
func describeCommit() string {
	name, err := exec.Command("git", "describe", "--tags", "--match", "v[0-9]*", "--always", "--dirty").Output()
	if err != nil {
		return "devel"
	}
	return strings.TrimSpace(string(name))
}

// A release is the files of one version.
type release struct{ version, dir string }

var repository = os.DirFS(".")

func (r release) wheelForThisMachine(tag string) error {
	program, err := r.compile(runtime.GOOS, runtime.GOARCH)
	if err != nil {
		return err
	}
	wheel, err := packWheel(repository, r.version, tag, program)
	if err != nil {
		return err
	}
	return r.write(wheel)
}

func (r release) everythingFor(platforms []string) error {
	var sums []byte
	for _, platform := range platforms {
		files, err := r.build(platform)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		for _, file := range files {
			if err := r.write(file); err != nil {
				return err
			}
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(file.content), file.name)
		}
	}
	return r.write(plainFile("SHA256SUMS", sums))
}

// write also prints the file's path.
func (r release) write(file entry) error {
	if err := os.MkdirAll(r.dir, 0o777); err != nil {
		return err
	}
	path := filepath.Join(r.dir, file.name)
	if err := os.WriteFile(path, file.content, 0o666); err != nil {
		return err
	}
	fmt.Println(path)
	return nil
}

// build returns a platform's archive, and its wheel if it has one.
func (r release) build(platform string) ([]entry, error) {
	goos, goarch, ok := strings.Cut(platform, "/")
	if !ok {
		return nil, errors.New("a platform is one such as linux/amd64")
	}
	program, err := r.compile(goos, goarch)
	if err != nil {
		return nil, err
	}
	archive, err := r.packArchive(goos, goarch, program)
	if err != nil || wheelTags[platform] == "" {
		return []entry{archive}, err
	}
	wheel, err := packWheel(repository, r.version, wheelTags[platform], program)
	return []entry{archive, wheel}, err
}

func (r release) compile(goos, goarch string) (entry, error) {
	scratch, err := os.MkdirTemp("", "tplex-release")
	if err != nil {
		return entry{}, err
	}
	defer os.RemoveAll(scratch)

	name := "tplex"
	if goos == "windows" {
		name += ".exe"
	}
	path := filepath.Join(scratch, name)
	args := []string{"build", "-ldflags", "-s -w -X main.version=" + r.version, "-o", path}
	if !strings.Contains(os.Getenv("GOFLAGS"), "-trimpath") { // a test turns it off, so as to reuse what is compiled
		args = append(args, "-trimpath")
	}
	compiler := exec.Command("go", append(args, "./cmd/tplex")...)
	compiler.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+goos, "GOARCH="+goarch)
	compiler.Stderr = os.Stderr
	if err := compiler.Run(); err != nil {
		return entry{}, err
	}
	content, err := os.ReadFile(path)
	return entry{name: name, mode: 0o755, content: content}, err
}

func (r release) packArchive(goos, goarch string, program entry) (entry, error) {
	folder := strings.Join([]string{"tplex", r.version, goos, goarch}, "_")
	documents, err := readEntries(repository, folder, "LICENSE", "README.md")
	if err != nil {
		return entry{}, err
	}
	pack, extension := packTar, ".tar.gz"
	if goos == "windows" {
		pack, extension = packZip, ".zip"
	}
	archive, err := pack(append([]entry{program.in(folder)}, documents...))
	return plainFile(folder+extension, archive), err
}
