package archive

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// nameEntries gives each entry its name, and marks the folders.
func (z *Zip) nameEntries() error {
	for _, r := range z.entries {
		if len(r.rawName) > MaxName {
			return fmt.Errorf("a name in the zip is longer than %d bytes", MaxName)
		}
		if err := r.takeName(z.decode(r.rawName)); err != nil {
			return err
		}
	}
	return nil
}

// takeName names an entry. plain is its name to a program that ignores Unicode
// paths, which must be as safe as the other.
func (r *record) takeName(plain string) error {
	name, inUnicode := r.unicodeName()
	if !inUnicode {
		name = plain
	}
	r.fullName = name
	r.name = clean(name)
	r.inCodePage = !inUnicode && !utf8.Valid(r.rawName)
	if strings.HasSuffix(slashed(name), "/") {
		r.mode = fs.ModeDir
	}

	saysUTF8 := r.flags().get()&flagUTF8 != 0
	switch {
	case escapes(name) || escapes(plain) || escapes(string(r.rawName)):
		return fault("%s in the zip would be unpacked outside its folder", name)
	case strings.ContainsRune(name+plain, 0), !utf8.ValidString(name), len(name) > 3*MaxName,
		r.name == "." && !r.mode.IsDir(), saysUTF8 && !utf8.Valid(r.rawName):
		return damaged("%s is not a file's name", name)
	case name != plain && (saysUTF8 || !spells(r.rawName, name)):
		return twoNames(name, plain)
	}
	r.backslash = strings.Contains(name+plain, `\`)
	return nil
}

// decode reads a name's bytes. Finder and Info-ZIP write UTF-8 without saying so.
func (z *Zip) decode(raw []byte) string {
	switch {
	case utf8.Valid(raw):
		return string(raw)
	case z.page == nil:
		return escaped(raw)
	}
	return z.page.decode(raw)
}

func beyondASCII(r rune) bool { return r >= utf8.RuneSelf }
func isSeparator(r rune) bool { return r == '/' || r == '\\' }

func isASCII(name []byte) bool {
	return !slices.ContainsFunc(name, func(b byte) bool { return b >= utf8.RuneSelf })
}

// slashed mends the separators that PowerShell and .NET have written.
func slashed(name string) string { return strings.ReplaceAll(name, `\`, "/") }

// clean turns a name that does not escape into a path for an fs.FS.
func clean(name string) string {
	parts := slices.DeleteFunc(strings.FieldsFunc(name, isSeparator), func(part string) bool { return part == "." })
	if len(parts) == 0 {
		return "."
	}
	return strings.Join(parts, "/")
}

// escapes reports whether any system would unpack a name outside the folder
// that it was given.
func escapes(name string) bool {
	name = slashed(strings.Map(dropUnseen, name))
	if name == "/" { // Dropbox starts its zips with this folder
		return false
	}
	if strings.HasPrefix(name, "/") || len(name) >= 2 && name[1] == ':' && isASCIILetter(rune(name[0])) {
		return true
	}
	for part := range strings.SplitSeq(name, "/") {
		if strings.HasPrefix(part, "..") && strings.Trim(part, ". ") == "" {
			return true
		}
	}
	return false
}

func isASCIILetter(r rune) bool { return !beyondASCII(r) && unicode.IsLetter(r) }

// dropUnseen drops control characters, as unzip does, and the invisible ones
// that HFS+ ignores.
func dropUnseen(r rune) rune {
	if unicode.IsControl(r) || beyondASCII(r) && unicode.Is(unicode.Cf, r) {
		return -1
	}
	return r
}

// fold returns the same string for two names that some system would unpack to
// one file. macOS and Windows ignore case, macOS the form of accents, Windows
// dots and spaces at the end, and unzip a VMS version such as ";1".
func fold(name string) string {
	name = strings.Map(dropUnseen, name)
	if rest, ok := strings.CutSuffix(strings.TrimRight(name, "0123456789"), ";"); ok {
		name = rest
	}
	name = strings.TrimRight(name, ". ")
	if !strings.ContainsFunc(name, beyondASCII) {
		return strings.ToLower(name)
	}
	return foldCase(name)
}

// foldCase is the same for names that differ only in case and accent form.
// x/text/cases does this too, but its tables of languages would swell the check page.
func foldCase(name string) string {
	var folded strings.Builder
	for _, r := range norm.NFD.String(name) {
		switch {
		case r == 'ı': // a letter of its own, although its capital is I
			folded.WriteRune(r)
		case r == 'ß' || r == 'ẞ':
			folded.WriteString("ss")
		case strings.ContainsRune(foldedApart, r):
			folded.WriteString(norm.NFKD.String(string(r)))
		default:
			folded.WriteRune(unicode.ToLower(unicode.ToUpper(r)))
		}
	}
	return folded.String()
}

// foldedApart are the ligatures whose capitals are several letters.
const foldedApart = "ŉẚﬀﬁﬂﬃﬄﬅﬆևﬓﬔﬕﬖﬗ"

// A collision is two names that some system unpacks to one place.
type collision struct {
	first, second string
	fileAndFolder bool
}

func (c collision) Error() string {
	const start = "the zip has a duplicate name: "
	switch {
	case c.fileAndFolder:
		return start + quote(c.second) + " is both a file and a folder"
	case c.first == c.second:
		return start + quote(c.second) + " is in it twice"
	case norm.NFD.String(c.first) == norm.NFD.String(c.second):
		return start + quote(c.second) + " is in it twice, with its accents in two forms"
	}
	return start + "some systems unpack " + quote(c.first) + " and " + quote(c.second) + " as one"
}
