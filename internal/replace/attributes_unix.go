//go:build linux || darwin

package replace

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// aclName is the extended attribute in which Linux keeps an access control list.
const aclName = "system.posix_acl_access"

// aboutContent are the attributes that hold a checksum, a signature or a privilege of the old content, and so must not be copied.
var aboutContent = []string{"security.ima", "security.evm", "security.capability"}

func hasACL(path string) bool {
	size, err := unix.Getxattr(path, aclName, nil)
	return err == nil && size > 0
}

// copyAttributes gives file the extended attributes and the access control list of the file at path.
func copyAttributes(file *os.File, path string) (lost Losses) {
	list, err := sized(func(into []byte) (int, error) { return unix.Listxattr(path, into) })
	if errors.Is(err, unix.ENOTSUP) {
		return nil
	}
	if err != nil {
		return Losses{Attributes}
	}
	for name := range strings.SplitSeq(string(list), "\x00") {
		if name == "" || name == aclName || slices.Contains(aboutContent, name) {
			continue
		}
		if !copyAttribute(file, path, name) {
			lost = Losses{Attributes}
		}
	}
	if !copyACL(file, path) { // last, since it may take away the right to set the others
		lost = append(lost, ACL)
	}
	return lost
}

func copyACL(file *os.File, path string) (kept bool) {
	if hasACL(path) {
		return copyAttribute(file, path, aclName)
	}
	_ = unix.Fremovexattr(int(file.Fd()), aclName) // a new file inherits one from its directory
	return !hasACL(file.Name())
}

func copyAttribute(file *os.File, path, name string) (kept bool) {
	want, err := sized(func(into []byte) (int, error) { return unix.Getxattr(path, name, into) })
	if err != nil {
		return false
	}
	if unix.Fsetxattr(int(file.Fd()), name, want, 0) == nil {
		return true
	}
	// A security label cannot always be set, but a new file often has the right one.
	got, err := sized(func(into []byte) (int, error) { return unix.Fgetxattr(int(file.Fd()), name, into) })
	return err == nil && bytes.Equal(got, want)
}

// sized returns the result of a system call that tells its size when it is given no room.
func sized(call func(into []byte) (int, error)) ([]byte, error) {
	size, err := call(nil)
	if err != nil {
		return nil, err
	}
	if size == 0 {
		return nil, nil
	}
	data := make([]byte, size)
	if size, err = call(data); err != nil {
		return nil, err
	}
	return data[:size], nil
}
