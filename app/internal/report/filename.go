package report

import (
	"cmp"
	"strings"
	"unicode"
)

// FileName makes a name that any system accepts out of untrusted text.
func FileName(name, extension string) string {
	const longest = 60
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) })
	runes := []rune(strings.Join(words, "-"))
	return cmp.Or(string(runes[:min(len(runes), longest)]), "certificate") + extension
}
