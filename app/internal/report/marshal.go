package report

import "encoding/json"

// Marshal returns a value of plain fields as one line of JSON that is safe for a terminal.
func Marshal[T any](value T) []byte {
	line, _ := json.Marshal(value) // fails only for types that JSON lacks
	return escapeHidden(line)
}
