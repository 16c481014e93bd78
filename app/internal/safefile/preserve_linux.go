package safefile

import (
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// shareContent makes a hard link, unless the file could still be edited once it has
// lost its name: by another name, or by a program that has it open for writing. The
// kernel grants a read lease only if there is no such program.
func shareContent(path, to string) bool {
	file, info, err := Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // which ends the lease
	stat, ok := info.Sys().(*syscall.Stat_t)
	if !ok || stat.Nlink != 1 {
		return false
	}
	_, err = unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_RDLCK)
	return err == nil && os.Link(path, to) == nil
}
