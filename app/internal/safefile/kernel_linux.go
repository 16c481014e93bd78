package safefile

import "golang.org/x/sys/unix"

// preferHugePages spares a large buffer thousands of page faults. It is only
// advice, so a refusal does no harm.
func preferHugePages(data []byte) { _ = unix.Madvise(data, unix.MADV_HUGEPAGE) }

// isKernelFolder reports whether a folder is in /proc or /sys, where not even root
// can make a file, whatever access(2) says.
func isKernelFolder(path string) bool {
	var disk unix.Statfs_t
	err := unix.Statfs(path, &disk)
	return err == nil && (disk.Type == unix.PROC_SUPER_MAGIC || disk.Type == unix.SYSFS_MAGIC)
}
