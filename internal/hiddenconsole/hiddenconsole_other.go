//go:build !windows

// Package hiddenconsole keeps a console from appearing on Windows when a library
// starts a program.
package hiddenconsole

// Attach does nothing, since only Windows opens consoles unasked.
func Attach() {}
