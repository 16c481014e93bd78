//go:build cgo

package token

import (
	"path/filepath"
	"strings"
	"unicode"

	"golang.org/x/sys/windows"
)

// searchBeside has Windows look for DLLs in a driver's folder until done is called,
// and returns the name to load the driver by. Otherwise it looks beside the program
// and on PATH, and YubiKey's driver keeps its own DLLs in neither place.
func searchBeside(path string) (name string, done func()) {
	if !filepath.IsAbs(path) || windows.SetDllDirectory(filepath.Dir(path)) != nil {
		return path, func() {}
	}
	// Package pkcs11 calls LoadLibraryA, which garbles what is not ASCII.
	if strings.ContainsFunc(path, func(r rune) bool { return r > unicode.MaxASCII }) {
		path = filepath.Base(path)
	}
	return path, func() { _ = windows.SetDllDirectory("") }
}
