// Package replace gives a file new content all at once, and changes nothing else about it.
//
// The content goes to a draft beside the file, which a rename then puts in its place. A rename alone
// would bring the draft's owner and permissions with it, so the draft gets those of the file before
// anything is written. What cannot be carried over is reported, for the caller to give up or to warn.
package replace

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Loss is something about a file that its replacement does not have.
type Loss string

// The losses.
const (
	Owner      Loss = "owner"
	Group      Loss = "group"
	Mode       Loss = "permissions"
	ACL        Loss = "access control list"
	Attributes Loss = "extended attributes"
	HardLinks  Loss = "other hard links" // they stay with the old file
)

// Losses are all that a replacement does not keep.
type Losses []Loss

// Warning tells a user what replacing the file at path has changed. There must be a loss.
func (l Losses) Warning(path string) string {
	names := make([]string, len(l))
	for i, loss := range l {
		names[i] = string(loss)
	}
	warning := fmt.Sprintf("%s was replaced by a new file, which could not keep its %s", path, strings.Join(names, " or its "))
	if slices.Contains(l, HardLinks) {
		warning += "; those links now name a separate file"
	}
	return warning
}

// A Draft is the next content of a file. Follow its creation with a deferred Discard, and with Commit on success.
type Draft struct {
	*os.File
	Target string // the path that Commit replaces, after symbolic links
	Lost   Losses // known from the start

	committed bool
}

// Create starts the next content of the regular file at path, which need not exist.
// If path is a symbolic link, the file that it leads to is replaced.
func Create(path string) (*Draft, error) {
	target, err := followLinks(path)
	if err != nil {
		return nil, err
	}
	directory, _ := filepath.Split(target)
	return CreateAt(target, directory+".tplex-"+rand.Text()+".tmp")
}

// CreateAt is Create for a target that is no symbolic link, with a given path for the draft, in the same directory.
func CreateAt(target, draftPath string) (*Draft, error) {
	old, err := os.Stat(target)
	if errors.Is(err, fs.ErrNotExist) {
		return open(target, draftPath, 0o666)
	}
	if err != nil {
		return nil, err
	}
	if !old.Mode().IsRegular() {
		return nil, &fs.PathError{Op: "replace", Path: target, Err: errors.New("not a regular file")}
	}
	d, err := open(target, draftPath, 0o600) // nobody else may open it before it has its permissions
	if err != nil {
		return nil, err
	}
	d.Lost = CopyAccess(d.File, target, old)
	if hardLinks(target, old) > 1 {
		d.Lost = append(d.Lost, HardLinks)
	}
	return d, nil
}

func open(target, draftPath string, mode fs.FileMode) (*Draft, error) {
	file, err := os.OpenFile(draftPath, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, err
	}
	return &Draft{File: file, Target: target}, nil
}

// followLinks returns where path leads. Unlike [filepath.EvalSymlinks], it lets the last link lead to no file yet.
func followLinks(path string) (string, error) {
	const maxLinks = 64
	for range maxLinks {
		next, err := os.Readlink(path)
		if err != nil { // it is no link; any other trouble shows when it is opened
			return path, nil
		}
		if !filepath.IsAbs(next) {
			directory, _ := filepath.Split(path)
			next = directory + next // not cleaned, since ".." may follow a link
		}
		path = next
	}
	return "", &fs.PathError{Op: "replace", Path: path, Err: errors.New("too many symbolic links")}
}

// SameTarget reports whether drafts for two paths would get one name, which need not exist yet.
func SameTarget(a, b string) bool {
	folderA, nameA := locate(a)
	folderB, nameB := locate(b)
	return nameA == nameB && os.SameFile(folderA, folderB)
}

// locate returns the folder and the name that path leads to. The folder is nil if it cannot be found.
func locate(path string) (fs.FileInfo, string) {
	target, _ := followLinks(path) // Create reports a loop
	directory, name := filepath.Split(target)
	folder, _ := os.Stat(directory + ".")
	return folder, name
}

// Finish makes the draft durable and closes it. Commit does so if the caller has not.
func (d *Draft) Finish() error {
	err := d.Sync()
	if errors.Is(err, fs.ErrClosed) {
		return nil
	}
	return errors.Join(err, d.Close())
}

// Commit puts the draft in the place of the file. If it fails, the file is as it was.
func (d *Draft) Commit() error {
	if err := d.Finish(); err != nil {
		return err
	}
	if err := os.Rename(d.Name(), d.Target); err != nil {
		return err
	}
	d.committed = true
	SyncDirectoryOf(d.Target)
	return nil
}

// Discard removes the draft, unless it was committed.
func (d *Draft) Discard() {
	if !d.committed {
		_ = d.Close()
		_ = os.Remove(d.Name())
	}
}

// SyncDirectoryOf makes a new name durable, on the systems that can.
func SyncDirectoryOf(path string) {
	directory, _ := filepath.Split(path)
	if file, err := os.Open(directory + "."); err == nil {
		_ = file.Sync()
		_ = file.Close()
	}
}
