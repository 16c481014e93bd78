package source

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/fontseal/fontseal/internal/text"
)

// Omission is a reason why something belongs to no release. The zero value is none.
type Omission int

// The omissions.
const (
	Litter         Omission = iota + 1 // a file that some system adds unasked
	VersionControl                     // a folder's .git, .hg or .svn; in a zip those are ordinary
)

// LeftOut is a file or a folder that is neither sealed nor verified.
type LeftOut struct {
	Path, Relative string
	Why            Omission
}

// maxLitterSize leaves room for a resource fork, which can take 16 MB. Other litter
// is far smaller.
const maxLitterSize = 32 << 20

// A litterKind is one kind of file that systems add. Its name is not enough, or
// anything could be smuggled into a release under it.
type litterKind struct {
	names   []string // patterns for path.Match, in lower case
	hasForm func(content []byte) bool
}

var (
	onlyEmpty = func([]byte) bool { return false }

	litterKinds = []litterKind{
		// macOS. A folder's own icon is in the resource fork of "Icon" and a carriage
		// return, which unpackers keep, drop or replace.
		{[]string{".ds_store"}, startsWith("\x00\x00\x00\x01Bud1")},
		{[]string{"._*"}, appleDouble},
		{[]string{".localized", "icon\r", "icon", "icon_", `icon\?`, "icon\uF00D", "icon^m"}, onlyEmpty},

		// Windows. Its streams become files of their own on other file systems.
		{[]string{"thumbs.db", "ehthumbs.db", "ehthumbs_vista.db"}, startsWith("\xD0\xCF\x11\xE0")},
		{[]string{"desktop.ini", "?*[:\uF03A]zone.identifier", "?*[:\uF03A]zone.identifier[:\uF03A]$data"}, isSettings},
		{[]string{"thumbs.db[:\uF03A]encryptable"}, onlyEmpty},

		// KDE's view settings, and the font caches of fontconfig and of Adobe's programs.
		{[]string{".directory"}, isSettings},
		{[]string{".uuid"}, isUUID},
		{[]string{"adobefnt*.lst"}, startsWith("%!Adobe-FontList")},

		// Dropbox.
		{[]string{".dropbox", ".dropbox.attr"}, json.Valid},
	}

	// synologyLitter counts only inside a folder called @eaDir.
	synologyLitter = []litterKind{
		{[]string{"*@synoeastream", "*@synoresource"}, appleDouble},
		{[]string{"synoindex_*_info", "synoindex_*_metadata"}, isSynologyIndex},
		{[]string{"syno*thumb*.jpg", "syno*thumb*.png"}, startsWith("\xFF\xD8\xFF", "\x89PNG")},
		{[]string{"syno*.fail"}, onlyEmpty},
	}
)

// synologyFolder is where a Synology server keeps what it knows of each file.
const synologyFolder = "@eaDir"

// litterKindOf returns the kind of litter that a file's name suggests, or nil.
func litterKindOf(relative string) *litterKind {
	folders, name := path.Split(relative)
	if strings.Contains(name, `\`) {
		return nil // Windows would take the end of it for the name
	}
	kinds := litterKinds
	if strings.Contains("/"+folders, "/"+synologyFolder+"/") {
		kinds = slices.Concat(synologyLitter, kinds)
	}
	name = strings.ToLower(name)
	for i, kind := range kinds {
		for _, pattern := range kind.names {
			if matches, _ := path.Match(pattern, name); matches {
				return &kinds[i]
			}
		}
	}
	return nil
}

// isLitter reports whether an entry is a regular file with a name that systems
// add, and is empty or of that kind's form. It opens no file with another name.
func isLitter(files fs.FS, name, relative string, e fs.DirEntry) bool {
	if !e.Type().IsRegular() {
		return false
	}
	kind := litterKindOf(relative)
	if kind == nil {
		return false
	}
	content, err := ReadStart(files, name, maxLitterSize+1)
	if err != nil || len(content) > maxLitterSize {
		return false
	}
	return len(content) == 0 || kind.hasForm(content) && !hasFontInFork(content) && !holdsZip(content)
}

// holdsZip looks for the marks of a zip's directory, since unpackers find a zip
// behind any other data.
func holdsZip(content []byte) bool {
	return bytes.Contains(content, []byte("PK\x01\x02")) && bytes.Contains(content, []byte("PK\x05\x06"))
}

func startsWith(marks ...string) func([]byte) bool {
	return func(content []byte) bool {
		return slices.ContainsFunc(marks, func(mark string) bool { return bytes.HasPrefix(content, []byte(mark)) })
	}
}

// decodeLitter drops the zero with which Windows ends some streams.
func decodeLitter(content []byte) []byte { return bytes.TrimRight(text.Decode(content), "\x00") }

func isText(content []byte) bool {
	return !bytes.ContainsFunc(decodeLitter(content), func(r rune) bool { return r < ' ' && !unicode.IsSpace(r) })
}

// isSynologyIndex knows the text archives of Boost, which the server writes.
func isSynologyIndex(content []byte) bool {
	afterNumbers := bytes.TrimLeft(content, "0123456789 \r\n")
	return isText(content) && bytes.HasPrefix(afterNumbers, []byte("serialization::archive "))
}

// isSettings reports whether text has the form of an .ini file: a section comes
// first, and each line is a section, a setting or a comment.
func isSettings(content []byte) bool {
	if !isText(content) {
		return false
	}
	lines := string(decodeLitter(content))
	inSection := false
	for line := range strings.Lines(lines) {
		line = strings.TrimSpace(line)
		switch {
		case line == "" || line[0] == ';' || line[0] == '#':
		case line[0] == '[' && strings.HasSuffix(line, "]"):
			inSection = true
		case !inSection || !strings.Contains(line, "="):
			return false
		}
	}
	return inSection || strings.TrimSpace(lines) == ""
}

func isUUID(content []byte) bool {
	shape := bytes.Map(func(r rune) rune {
		if unicode.Is(unicode.ASCII_Hex_Digit, r) {
			return '0'
		}
		return r
	}, bytes.TrimSpace(decodeLitter(content)))
	return string(shape) == "00000000-0000-0000-0000-000000000000"
}
