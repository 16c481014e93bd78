package safefile

import "golang.org/x/sys/unix"

// shareContent makes a clone, which APFS keeps apart from later edits of the file.
func shareContent(path, to string) bool { return unix.Clonefile(path, to, 0) == nil }
