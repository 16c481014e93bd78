package archive

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// An entry whose name is in a code page may have it again in Unicode, in an extra
// field. unzip reads that field in the directory, bsdtar in the local header, and
// Python before 3.12 nowhere. So all these names must be one name.

// A unicodePath is one such field.
type unicodePath struct {
	name string
	crc  uint32 // of the name that it stands for
}

func unicodePaths(extra []byte) []unicodePath {
	const nameStart = 5 // after a version and the CRC
	var paths []unicodePath
	for id, data := range extras(extra) {
		if id == extraUnicodePath && len(data) >= nameStart {
			paths = append(paths, unicodePath{string(data[nameStart:]), le.Uint32(data[1:])})
		}
	}
	return paths
}

// unicodeName returns the name in Unicode that the directory gives an entry.
func (r *record) unicodeName() (name string, ok bool) {
	paths := unicodePaths(r.extra)
	if len(paths) == 0 || paths[0].name == "" || paths[0].crc != crc32.ChecksumIEEE(r.rawName) {
		return "", false
	}
	return paths[0].name, true
}

// otherName returns a Unicode path in some extra fields that is not the entry's
// name, and that a program might use.
func (r *record) otherName(extra []byte) (name string, found bool) {
	paths := unicodePaths(extra)
	// A field with the CRC of another name was left behind by a renaming, and is
	// void. But bsdtar takes the CRC of the name as it has it by then: converted,
	// or from an earlier field.
	if len(paths) == 1 && isASCII(r.rawName) && paths[0].crc != crc32.ChecksumIEEE(r.rawName) {
		return "", false
	}
	for _, path := range paths {
		if path.name != r.fullName {
			return path.name, true
		}
	}
	return "", false
}

// someLetter stands for a character of a code page of one byte to a character.
// There are too many of those to know them all.
const someLetter = unicode.MaxRune

// spells reports whether bytes are a name as some code page would hold it.
func spells(raw []byte, name string) bool {
	singleBytes := make([]rune, len(raw))
	for i, b := range raw {
		singleBytes[i] = rune(b)
		if b >= utf8.RuneSelf {
			singleBytes[i] = someLetter
		}
	}
	forms := []string{slashed(name), norm.NFC.String(slashed(name))}
	isSpelling := func(reading string) bool {
		return slices.ContainsFunc(forms, func(form string) bool { return spellsOut(slashed(reading), form) })
	}
	if isSpelling(string(raw)) || isSpelling(string(singleBytes)) {
		return true
	}
	return slices.ContainsFunc(codePages, func(page *CodePage) bool { return page.wide && isSpelling(page.decode(raw)) })
}

// spellsOut reports whether a reading has, for each character of a name in turn,
// that character or something that stands in for it.
func spellsOut(reading, name string) bool {
	for _, want := range name {
		length := spelling(reading, want)
		if length == 0 {
			return false
		}
		reading = reading[length:]
	}
	return reading == ""
}

// spelling returns how many bytes at the start of a reading spell a character, or 0.
func spelling(reading string, want rune) int {
	const firstAsian, lastInOneUnit = 0x2E80, 0xFFFF // the latter in UTF-16
	got, length := utf8.DecodeRuneInString(reading)
	switch {
	case got == want:
		return length
	case !beyondASCII(want):
		return 0
	case got == someLetter && want < firstAsian:
		return length
	case want > lastInOneUnit && (strings.HasPrefix(reading, "??") || strings.HasPrefix(reading, "__")):
		return 2
	}
	for _, format := range []string{"#U%04x", "#L%06x"} { // Info-ZIP's escapes
		if escape := fmt.Sprintf(format, want); strings.HasPrefix(reading, escape) {
			return len(escape)
		}
	}
	if got == '?' || got == '_' || isBestFit(got, want) {
		return length
	}
	return 0
}

// isBestFit reports whether Windows might write one character for another that
// the code page lacks, as "e" for "é", "L" for "Ł" and "-" for a dash.
func isBestFit(got, want rune) bool {
	if beyondASCII(got) || isSeparator(got) {
		return false
	}
	base, _ := utf8.DecodeRuneInString(norm.NFKD.String(string(want)))
	if !beyondASCII(base) {
		return got == base
	}
	const mathematical = "αδεπστφΓΘΣΦΩ"
	return got != '.' && (!unicode.IsLetter(base) || unicode.Is(unicode.Latin, base) || strings.ContainsRune(mathematical, base))
}

// checkPlainNames makes sure that a program that ignores Unicode paths unpacks no
// two entries to one place.
func (z *Zip) checkPlainNames() error {
	owners := make(map[string]*record, len(z.entries))
	for _, r := range z.entries {
		key := fold(clean(z.decode(r.rawName)))
		other := owners[key]
		if other != nil && (!r.mode.IsDir() || !other.mode.IsDir()) {
			return collision{other.name, r.name, r.mode.IsDir() != other.mode.IsDir()}
		}
		owners[key] = r
	}
	return nil
}

// checkSwappedNames refuses an entry whose plain name is its own in no code page
// that we know, and another entry's in one of them.
func (z *Zip) checkSwappedNames() error {
	for _, r := range z.entries {
		if _, ok := r.unicodeName(); !ok {
			continue
		}
		readings := []string{clean(string(r.rawName))}
		for _, page := range codePages {
			readings = append(readings, clean(page.decode(r.rawName)))
		}
		if slices.Contains(readings, r.name) {
			continue
		}
		for _, reading := range readings {
			if z.tree.byPath[reading] != nil {
				return twoNames(r.name, reading)
			}
		}
	}
	return nil
}

func twoNames(name, other string) error { return ambiguous("%s is also named %s", name, other) }
