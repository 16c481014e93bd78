//go:build linux || darwin

package safefile

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"
)

// keepAttributes copies extended attributes, such as Finder's tags. Those of the
// system itself are copied where it lets us, and never those that sign or grant
// rights to the old content.
func keepAttributes(draft *os.File, path string) error {
	names, err := readSized(func(room []byte) (int, error) { return unix.Listxattr(path, room) })
	if err != nil {
		return nil // the disk has none
	}
	for name := range strings.FieldsFuncSeq(string(names), func(r rune) bool { return r == 0 }) {
		if strings.HasPrefix(name, "system.") || slices.Contains([]string{"security.ima", "security.evm", "security.capability"}, name) {
			continue
		}
		ours := strings.HasPrefix(name, "user.") || strings.HasPrefix(name, "com.apple.metadata:") || name == "com.apple.FinderInfo" || name == "com.apple.ResourceFork"
		if err := copyAttribute(draft, path, name); err != nil && ours {
			return fmt.Errorf("its extended attribute “%s” could not be kept (%w)", name, Explain(err))
		}
	}
	return nil
}

func copyAttribute(draft *os.File, path, name string) error {
	value, err := readSized(func(room []byte) (int, error) { return unix.Getxattr(path, name, room) })
	if err != nil {
		return err
	}
	return unix.Fsetxattr(int(draft.Fd()), name, value, 0)
}

// readSized makes a call that tells its size when it is given no room.
func readSized(read func(room []byte) (int, error)) ([]byte, error) {
	size, err := read(nil)
	if err != nil || size == 0 {
		return nil, err
	}
	room := make([]byte, size)
	if size, err = read(room); err != nil {
		return nil, err
	}
	return room[:size], nil
}
