package selfcheck

import (
	"bytes"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/sfnt"
)

// Slips of files that are not what their names say.
const (
	WrongExtension Kind = "wrong-extension" // Detail says what some of the fonts are
	LFSPointer     Kind = "git-lfs-pointer"
	SavedWebPage   Kind = "web-page"
)

// neverPages are the documents whose names no web page or template goes by. The
// empty one is for a name such as LICENSE.
var neverPages = append(strings.Fields(`.pdf .txt .rtf .doc .docx .odt .pages .xls .xlsx .ppt .pptx .key .epub
	.png .jpg .jpeg .gif .tif .tiff .webp .psd .ai .eps .indd .idml .mp4 .mov .css .json`), "")

var standIns = map[source.StandIn]Kind{source.LFSPointer: LFSPointer, source.WebPage: SavedWebPage}

// StandIn returns what a file that is no font holds in place of what its name
// promises, or "". It needs only the file's first few thousand bytes.
func StandIn(name string, start []byte) Kind {
	kind := source.KindOf(name)
	extension := strings.ToLower(filepath.Ext(name))
	neverAPage := kind == source.Archive || kind == source.OldFont || slices.Contains(neverPages, extension)
	if extension == ".md" { // it may well start with a heading in HTML
		opening := bytes.ToLower(bytes.TrimSpace(start))
		neverAPage = bytes.HasPrefix(opening, []byte("<!doctype")) || bytes.HasPrefix(opening, []byte("<html"))
	}
	if !neverAPage && !bytes.HasPrefix(start, []byte("version ")) {
		return ""
	}
	return standIns[source.StandInOf(start)]
}

// The formats, as designers tell them apart.
const (
	formatTTF        = "TTF"
	formatOTF        = "OTF"
	formatCollection = "TTC"
	formatWOFF       = "WOFF"
	formatWOFF2      = "WOFF2"
	formatEOT        = "EOT"
)

// formatOf returns one of those, or "" for a file that is no font.
func formatOf(f *judge.File) string {
	switch {
	case f.EOT:
		return formatEOT
	case f.Format == sfnt.WOFF:
		return formatWOFF
	case f.Format == sfnt.WOFF2:
		return formatWOFF2
	case f.Format == sfnt.Collection:
		return formatCollection
	case f.Format == "" || len(f.Members) == 0:
		return ""
	case strings.HasPrefix(f.Members[0].Outlines, "CFF"):
		return formatOTF
	}
	return formatTTF
}

// formatsByExtension follows the specification, which lets .otf hold either kind of outlines.
var formatsByExtension = map[string][]string{
	".ttf":   {formatTTF},
	".otf":   {formatOTF, formatTTF},
	".ttc":   {formatCollection},
	".otc":   {formatCollection},
	".woff":  {formatWOFF},
	".woff2": {formatWOFF2},
	".eot":   {formatEOT},
}

// meantFormat returns the format that a font is there as: its own or, if its extension
// is another's, that one.
func meantFormat(f *judge.File) string {
	promised := formatsByExtension[strings.ToLower(filepath.Ext(f.Name))]
	format := formatOf(f)
	if promised == nil || format == "" || slices.Contains(promised, format) {
		return format
	}
	return promised[0]
}

func wrongExtensions(files []*judge.File) (slips []Slip) {
	for _, f := range files {
		if format := formatOf(f); format != meantFormat(f) {
			slips = append(slips, Slip{WrongExtension, f.Place(), path.Base(f.Place()) + " is " + format})
		}
	}
	return slips
}
