package archive

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// CodePage returns the one that the zip's names are read in, or nil.
func (z *Zip) CodePage() *CodePage { return z.page }

// InCodePage reports whether a file's path is stored neither in ASCII nor in Unicode.
func (z *Zip) InCodePage(name string) bool {
	n := z.tree.byPath[name]
	return n != nil && n.record != nil && n.record.inCodePage
}

// NeedsCodePage reports whether any path is.
func (z *Zip) NeedsCodePage() bool {
	return slices.ContainsFunc(z.entries, func(r *record) bool { return r.inCodePage })
}

// A Reading is what one code page makes of the names that need one.
type Reading struct {
	Page  *CodePage
	Names []string // of files and folders, each once and without its path; the longest tells most, and is first
}

// Readings returns one for each code page in which the names could be. Of several
// that read alike, it has the first.
func (z *Zip) Readings() []Reading {
	isNoText := func(r rune) bool { return r == utf8.RuneError || r > '~' && unicode.IsControl(r) }
	unreadable := func(name string) bool { return strings.ContainsFunc(name, isNoText) }
	raw := z.rawNames()
	slices.SortStableFunc(raw, func(a, b []byte) int { return len(b) - len(a) })
	var all []Reading
	for _, page := range codePages {
		names := page.decodeAll(raw)
		alike := func(earlier Reading) bool { return slices.Equal(earlier.Names, names) }
		if len(names) > 0 && !slices.ContainsFunc(names, unreadable) && !slices.ContainsFunc(all, alike) {
			all = append(all, Reading{page, names})
		}
	}
	return all
}

// Fitting returns the code page in which most names are parts of the given paths,
// or nil if no code page makes any of them so.
func (z *Zip) Fitting(paths []string) *CodePage {
	known := map[string]bool{}
	for _, path := range paths {
		for name := range strings.SplitSeq(norm.NFC.String(path), "/") {
			known[name] = true
		}
	}
	raw := z.rawNames()
	var best *CodePage
	most := 0
	for _, page := range codePages {
		found := 0
		for _, decoded := range page.decodeAll(raw) {
			for name := range strings.FieldsFuncSeq(norm.NFC.String(decoded), isSeparator) {
				if known[name] && !isASCII([]byte(name)) {
					found++
				}
			}
		}
		if found > most {
			best = page
			most = found
		}
	}
	return best
}

// rawNames returns the parts of paths that need a code page, or enough of them. It
// does not cut at a backslash, whose byte also ends some characters of Shift JIS.
func (z *Zip) rawNames() (names [][]byte) {
	const enough = 1 << 20 // bytes
	seen := map[string]bool{}
	size := 0
	for _, r := range z.entries {
		if !r.inCodePage || size > enough {
			continue
		}
		for name := range bytes.SplitSeq(r.rawName, []byte("/")) {
			if !isASCII(name) && !seen[string(name)] {
				seen[string(name)] = true
				names = append(names, name)
				size += len(name)
			}
		}
	}
	return names
}

func (p *CodePage) decodeAll(raw [][]byte) []string {
	names := make([]string, len(raw))
	for i, name := range raw {
		names[i] = p.decode(name)
	}
	return names
}
