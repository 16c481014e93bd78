//go:build !darwin

package platform

// onOpen has nothing to listen for: these systems start the program with paths.
func onOpen(func(paths []string)) error { return nil }
