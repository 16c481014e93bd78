// Package sums reads and writes SHA256SUMS, the list of a release's files, in
// the form that "sha256sum -c" checks.
package sums

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fontseal/fontseal/internal/text"
)

const (
	// Name is the list's file name.
	Name = "SHA256SUMS"

	// MaxSize is room for 100,000 files with names of 250 bytes.
	MaxSize = 32 << 20

	hashLength = 64
)

// Entry is one line of the list.
type Entry struct {
	Name   string // with slashes, from the list's folder
	SHA256 string // in lower-case hexadecimal
}

// Key is the same for every accent form of a name. macOS hands out "é" as two
// characters, and other systems as one.
func Key(name string) string { return norm.NFC.String(name) }

// A line that starts with a backslash has these escapes in its name.
var (
	escaper   = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`)
	unescaper = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\r`, "\r")
)

// Format writes the entries, sorted by name. It fails where Parse would.
func Format(entries []Entry) ([]byte, error) {
	var out []byte
	for _, e := range slices.SortedFunc(slices.Values(entries), func(a, b Entry) int { return strings.Compare(a.Name, b.Name) }) {
		name := escaper.Replace(e.Name)
		if name != e.Name {
			out = append(out, '\\')
		} else if name == "-" {
			name = "./-" // or sha256sum would read its standard input
		}
		out = fmt.Appendf(out, "%s  %s\n", e.SHA256, name)
	}
	if len(out) > MaxSize {
		return nil, fmt.Errorf("it would be larger than the limit of %d MB", MaxSize>>20)
	}
	_, err := Parse(out)
	return out, err
}

// Parse reads a list. It refuses one that names a file twice, or anything
// outside the list's own folder.
func Parse(data []byte) (entries []Entry, err error) {
	seen := map[string]bool{}
	number := 0
	for line := range strings.Lines(string(text.Decode(data))) {
		number++
		line = strings.TrimRight(line, "\r\n")
		if line == "" || line[0] == '#' {
			continue
		}
		e, ok := parseLine(line)
		switch {
		case !ok:
			return nil, fmt.Errorf("line %d is not a SHA-256 and a name", number)
		case !inside(e.Name):
			return nil, fmt.Errorf("“%.200s” is outside the release", e.Name)
		case seen[Key(e.Name)]:
			return nil, fmt.Errorf("“%.200s” is there twice, or in two accent forms", e.Name)
		}
		seen[Key(e.Name)] = true
		entries = append(entries, e)
	}
	if len(entries) == 0 {
		return nil, errors.New("it names no file")
	}
	return entries, nil
}

func parseLine(line string) (e Entry, ok bool) {
	line, escaped := strings.CutPrefix(line, `\`)
	if len(line) <= hashLength+2 {
		return e, false
	}
	hash := line[:hashLength]
	mode := line[hashLength : hashLength+2]
	name := line[hashLength+2:]
	if escaped {
		name = unescaper.Replace(name)
	}
	_, err := hex.DecodeString(hash)
	return Entry{strings.TrimPrefix(name, "./"), strings.ToLower(hash)}, err == nil && (mode == "  " || mode == " *")
}

// inside reads a name as any system might: on Windows a backslash parts folders
// and "C:" starts at a drive.
func inside(name string) bool {
	name = strings.ReplaceAll(name, `\`, "/")
	if strings.IndexByte(name, '/') == 2 && name[1] == ':' {
		return false
	}
	for part := range strings.SplitSeq(name, "/") {
		if part == "" || part == "." || part == ".." {
			return false
		}
	}
	return true
}
