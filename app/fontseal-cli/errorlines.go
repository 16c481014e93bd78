package main

import (
	"errors"
	"strings"
)

// printWarning prints an error that stops nothing.
func printWarning(err error) {
	for _, line := range errorLines(err) {
		warn("warning: " + line)
	}
}

// errorLines gives a line to each error that errors.Join put together. Any other
// line break came with a name or a path, and stays inside its line.
func errorLines(err error) []string {
	message := err.Error()
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var lines []string
		for _, part := range joined.Unwrap() {
			lines = append(lines, errorLines(part)...)
		}
		if strings.Join(lines, "\n") == message {
			return lines
		}
	}
	if cause := errors.Unwrap(err); cause != nil {
		if context, found := strings.CutSuffix(message, cause.Error()); found {
			lines := errorLines(cause)
			lines[0] = context + lines[0]
			return lines
		}
	}
	return []string{message}
}
