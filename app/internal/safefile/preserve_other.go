//go:build !linux && !darwin

package safefile

func shareContent(_, _ string) bool { return false }
