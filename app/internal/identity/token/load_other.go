//go:build cgo && !windows

package token

// searchBeside has nothing to do where a library says itself where its own are.
func searchBeside(path string) (name string, done func()) { return path, func() {} }
