package sfnt

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
)

// ErrNotFont is wrapped by the error that Parse returns for a file of another
// kind, as opposed to a broken font.
var ErrNotFont = errors.New("not an OpenType font")

// SniffLength is how much of a file's start Sniff needs.
const SniffLength = 16

// Sniff reports whether a file that starts with these bytes looks like a font.
func Sniff(start []byte) bool {
	if len(start) < SniffLength {
		return false
	}
	magic := string(start[:4])
	if magic == tagWOFF || magic == tagWOFF2 || magic == tagCollection || startsAsEOT(start) {
		return true
	}
	// Other files start with 00 01 00 00 or "true", so the first tag counts too.
	unprintable := func(c byte) bool { return c < ' ' || c > '~' }
	return isSFNTVersion(magic) && checkTableCount(int(be.Uint16(start[4:]))) == nil &&
		!slices.ContainsFunc(start[directoryHeaderSize:SniffLength], unprintable)
}

const (
	export = "; export an OpenType font (.otf or .ttf) from it"
	unpack = "; unpack it to get at the fonts"
)

// foreignKinds are the things that people take for fonts. A mark must stand at
// its offset, or anywhere near the start if that is negative.
var foreignKinds = []struct {
	offset int
	marks  []string
	what   string
}{
	{0, []string{"version https://git-lfs"}, `a Git LFS pointer; run "git lfs pull" to get the font it stands for`},
	{0, []string{"%!PS-AdobeFont", "%!FontType1", "%!PS-Adobe-3.0 Resource-Font", "\x80\x01"}, "a PostScript Type 1 font, which has no place for a signature"},
	{0, []string{"PK\x03\x04", "PK\x05\x06"}, "a zip archive" + unpack},
	{0, []string{"\x1f\x8b"}, "a gzip archive" + unpack},
	{0, []string{"\xfd7zXZ\x00"}, "an xz archive" + unpack},
	{0, []string{"BZh"}, "a bzip2 archive" + unpack},
	{0, []string{"\x28\xb5\x2f\xfd"}, "a Zstandard archive" + unpack},
	{0, []string{"7z\xbc\xaf\x27\x1c"}, "a 7z archive" + unpack},
	{0, []string{"Rar!\x1a\x07"}, "a RAR archive" + unpack},
	{257, []string{"ustar"}, "a tar archive" + unpack},
	{0, []string{"\x00\x05\x16\x07"}, `a macOS "._" file, which holds only Finder data`},
	{0, []string{"\x00\x00\x01\x00\x00"}, "a Mac resource-fork font (.dfont), which has no place for a signature"},
	{34, []string{"LP"}, "an Embedded OpenType (.eot) file whose header can't be read; check the .ttf it was made from"},
	{0, []string{"SplineFontDB"}, "a FontForge source" + export},
	{0, []string{"\x1aWLF10"}, "a FontLab source" + export},
	{0, []string{"%PDF"}, "a PDF document"},
	{-1, []string{".appVersion", ".formatVersion", "customParameters = (", "familyName = "}, "a Glyphs source" + export},
	{-1, []string{"<glyph ", "<!DOCTYPE plist", "<designspace"}, "part of a UFO source" + export},
	{-1, []string{"<ttFont"}, "a TTX dump; compile it to a font first"},
	{-1, []string{"<!DOCTYPE html", "<!doctype html", "<html"}, "a web page, probably saved in place of a download"},
}

func notAFont(data []byte) error {
	if len(data) == 0 {
		return fmt.Errorf("%w: the file is empty", ErrNotFont)
	}
	start := bytes.TrimPrefix(data[:min(1024, len(data))], []byte("\uFEFF"))
	for _, kind := range foreignKinds {
		for _, mark := range kind.marks {
			anywhere := kind.offset < 0 && bytes.Contains(start, []byte(mark))
			if anywhere || kind.offset >= 0 && bytes.HasPrefix(start[min(kind.offset, len(start)):], []byte(mark)) {
				return fmt.Errorf("%w but %s", ErrNotFont, kind.what)
			}
		}
	}
	return fmt.Errorf("%w: the file starts with the bytes % X", ErrNotFont, data[:min(4, len(data))])
}
