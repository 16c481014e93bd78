//go:build !linux

package safefile

func preferHugePages([]byte) {}

func isKernelFolder(string) bool { return false }
