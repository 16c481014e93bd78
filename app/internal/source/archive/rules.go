package archive

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A File is one that is to be held to a zip's rules.
type File struct {
	Name string // a path with slashes
	Size int64
}

// A Reason is why a file would not survive a journey in a zip.
type Reason int

// The reasons. Those from Colon on are not Refused.
const (
	NotUTF8 Reason = iota + 1
	NotAPath
	Escapes
	TooLong
	TooDeep
	Backslash
	Duplicate
	TooMany
	TooManyNames
	TooLarge

	Colon
	Forbidden
	Control
	Reserved
	TrailingDot
	LongPart
)

// maxPart is the most characters that a file system allows in one part of a path.
const maxPart = 255

var reasons = map[Reason]struct {
	text    string
	refused bool
}{
	NotUTF8:      {"has a name that is not UTF-8", true},
	NotAPath:     {"is not a file's name", true},
	Escapes:      {"would be unpacked outside its folder on some systems", true},
	TooLong:      {fmt.Sprintf("has a path of more than %d bytes", MaxName), true},
	TooDeep:      {fmt.Sprintf("lies more than %d folders deep", MaxDepth), true},
	Backslash:    {"has a backslash in its name, which Windows takes for a folder", true},
	Duplicate:    {"has a name that some systems take for the same as", true},
	TooMany:      {fmt.Sprintf("goes past the limit of %d files and folders", MaxEntries), true},
	TooManyNames: {fmt.Sprintf("goes past the limit of %d MiB of names", MaxDirectory>>20), true},
	TooLarge:     {fmt.Sprintf("goes past the limit of %d GB in all", MaxUnpacked/1_000_000_000), true},

	Colon:       {"has a colon in its name, which Windows does not allow and macOS shows as a slash", false},
	Forbidden:   {`has one of < > " | ? * in its name, which Windows does not allow`, false},
	Control:     {"has a control character in its name, which Windows does not allow", false},
	Reserved:    {"has a name that Windows reserves for a device", false},
	TrailingDot: {"has a name that ends in a dot or a space, which Windows drops", false},
	LongPart:    {fmt.Sprintf("has a name of more than %d characters, which no system unpacks", maxPart), false},
}

// Refused reports whether a [Writer] refuses a file for this reason. For any
// other, the zip opens here, but Windows or macOS can't unpack it as it is.
func (r Reason) Refused() bool { return reasons[r].refused }

// A Problem is one file or folder, and one reason.
type Problem struct {
	Name   string // for a fault in a folder's name, the folder's path
	Reason Reason
	Other  string // for a Duplicate, the earlier name
}

// Error returns a sentence without its full stop, which starts with the name.
func (p Problem) Error() string {
	sentence := quote(p.Name) + " " + reasons[p.Reason].text
	if p.Reason == Duplicate {
		sentence += " " + quote(p.Other)
	}
	return sentence
}

// CheckFiles returns every problem that files would have in a zip, in their
// order. A [Writer] applies the same rules.
func CheckFiles(files []File) []Problem {
	var problems []Problem
	seen := map[Problem]bool{} // a folder's fault comes with each of its files
	rules := newRules()
	for _, f := range files {
		for _, problem := range rules.add(f) {
			key := problem
			if problem.Reason.ofTheWhole() {
				key.Name = ""
			}
			if !seen[key] {
				seen[key] = true
				problems = append(problems, problem)
			}
		}
	}
	return problems
}

// ofTheWhole reports whether all later files would have this reason too.
func (r Reason) ofTheWhole() bool { return r == TooMany || r == TooManyNames || r == TooLarge }

// CheckName returns the problems of one path, whatever else the zip holds.
func CheckName(name string) []Problem {
	switch {
	case len(name) > MaxName:
		return []Problem{{Name: name, Reason: TooLong}}
	case !utf8.ValidString(name):
		return []Problem{{Name: name, Reason: NotUTF8}}
	case escapes(name):
		return []Problem{{Name: name, Reason: Escapes}}
	case !fs.ValidPath(name) || name == "." || strings.ContainsRune(name, 0):
		return []Problem{{Name: name, Reason: NotAPath}}
	case tooDeep(name):
		return []Problem{{Name: name, Reason: TooDeep}}
	}
	var problems []Problem
	start := 0
	for part := range strings.SplitSeq(name, "/") {
		for _, rule := range partRules {
			if rule.breaks(part) {
				problems = append(problems, Problem{Name: name[:start+len(part)], Reason: rule.reason})
			}
		}
		start += len(part) + 1
	}
	return problems
}

// partRules hold for each part of a path.
var partRules = []struct {
	reason Reason
	breaks func(part string) bool
}{
	{Backslash, func(part string) bool { return strings.Contains(part, `\`) }},
	{Colon, func(part string) bool { return strings.Contains(part, ":") }},
	{Forbidden, func(part string) bool { return strings.ContainsAny(part, `<>"|?*`) }},
	{Control, func(part string) bool { return strings.ContainsFunc(part, unicode.IsControl) }},
	{Reserved, isDevice},
	{TrailingDot, func(part string) bool { return strings.TrimRight(part, ". ") != part }},
	{LongPart, func(part string) bool { return utf8.RuneCountInString(part) > maxPart }},
}

// isDevice reports whether Windows reserves a name, with any extension.
func isDevice(part string) bool {
	stem, _, _ := strings.Cut(part, ".")
	stem = strings.ToUpper(strings.TrimRight(stem, " "))
	for _, port := range []string{"COM", "LPT"} {
		if number, ok := strings.CutPrefix(stem, port); ok {
			return utf8.RuneCountInString(number) == 1 && strings.ContainsAny(number, "123456789¹²³")
		}
	}
	return slices.Contains([]string{"CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"}, stem)
}

// rules follows a zip as it grows.
type rules struct {
	tree                *tree
	unpacked, directory int64 // bytes
}

func newRules() *rules { return &rules{tree: newTree(0)} }

// add returns the problems of one more file.
func (r *rules) add(f File) []Problem {
	problems := CheckName(f.Name)
	if slices.ContainsFunc(problems, func(p Problem) bool { return p.Reason.Refused() }) {
		return problems
	}

	var duplicate collision
	err := r.tree.add(&record{name: f.Name})
	switch {
	case errors.As(err, &duplicate):
		problems = append(problems, Problem{Name: duplicate.second, Reason: Duplicate, Other: duplicate.first})
	case errors.Is(err, errEntries):
		problems = append(problems, Problem{Name: f.Name, Reason: TooMany})
	}

	r.directory += int64(centralLength + len(f.Name) + len("/") + writtenExtra)
	if r.directory > MaxDirectory || errors.Is(err, errPaths) {
		problems = append(problems, Problem{Name: f.Name, Reason: TooManyNames})
	}
	r.unpacked += min(f.Size, MaxUnpacked+1)
	if r.unpacked > MaxUnpacked {
		problems = append(problems, Problem{Name: f.Name, Reason: TooLarge})
	}
	return problems
}
