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

// litterLook is how much of a file is held to its kind's form. Litter that is
// text is shorter, but for the desktop.ini of a folder with hundreds of files.
const litterLook = 64 << 10

// A litterKind is one kind of file that systems add. Its name is not enough, or
// anything could be smuggled into a release under it.
type litterKind struct {
	names   []string // patterns for path.Match, in lower case
	hasForm func(start []byte) bool
}

var (
	appleDouble = startsWith(appleDoubleMark)
	onlyEmpty   = func([]byte) bool { return false }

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
	start, err := ReadStart(files, name, litterLook)
	return err == nil && (len(start) == 0 || kind.hasForm(start)) && !hasFontInFork(files, name, start)
}

func startsWith(marks ...string) func([]byte) bool {
	return func(start []byte) bool {
		return slices.ContainsFunc(marks, func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) })
	}
}

// decodeLitter drops the zero with which Windows ends some streams.
func decodeLitter(start []byte) []byte { return bytes.TrimRight(text.Decode(start), "\x00") }

func isText(start []byte) bool {
	return !bytes.ContainsFunc(decodeLitter(start), func(r rune) bool { return r < ' ' && !unicode.IsSpace(r) })
}

// isSynologyIndex knows the text archives of Boost, which the server writes.
func isSynologyIndex(start []byte) bool {
	return isText(start) && !bytes.HasPrefix(start, []byte("#!")) && bytes.Contains(start, []byte("22 serialization::archive "))
}

// isSettings reports whether text has the form of an .ini file: a section comes
// first, and each line is a section, a setting or a comment.
func isSettings(start []byte) bool {
	if !isText(start) {
		return false
	}
	content := string(decodeLitter(start))
	if len(start) == litterLook {
		content = content[:strings.LastIndexByte(content, '\n')+1] // the last line is cut off
	}
	inSection := false
	for line := range strings.Lines(content) {
		line = strings.TrimSpace(line)
		switch {
		case line == "" || line[0] == ';' || line[0] == '#':
		case line[0] == '[' && strings.HasSuffix(line, "]"):
			inSection = true
		case !inSection || !strings.Contains(line, "="):
			return false
		}
	}
	return inSection || len(start) < litterLook && strings.TrimSpace(content) == ""
}

func isUUID(start []byte) bool {
	shape := bytes.Map(func(r rune) rune {
		if unicode.Is(unicode.ASCII_Hex_Digit, r) {
			return '0'
		}
		return r
	}, bytes.TrimSpace(decodeLitter(start)))
	return string(shape) == "00000000-0000-0000-0000-000000000000"
}
