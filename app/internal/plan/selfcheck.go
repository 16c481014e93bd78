package plan

import (
	"bytes"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/plan/npm"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// This file holds a release to itself, for the slips that are made in packing one.

// Notes about files that are not what their names say, and about npm.
const (
	WrongExtension NoteKind = "wrong-extension" // Detail says what some of the fonts are
	LFSPointer     NoteKind = "git-lfs-pointer"
	SavedWebPage   NoteKind = "web-page"
	OnlyOldFonts   NoteKind = "old-format"     // the release has no other fonts
	NPMDropsSeal   NoteKind = "npm-drops-seal" // the place is package.json
	NPMDropsFile   NoteKind = "npm-drops-file"
)

// slip is one finding. All those of a kind become one note.
type slip struct {
	kind          NoteKind
	place, detail string
}

// noteSlips gives each kind's note the details of its first few slips.
func (s *sealing) noteSlips(slips []slip) {
	const mostDetails = 3
	details := map[NoteKind][]string{}
	known := map[slip]bool{}
	for _, found := range slips {
		if key := (slip{kind: found.kind, detail: found.detail}); !known[key] {
			known[key] = true
			details[found.kind] = append(details[found.kind], found.detail)
		}
	}
	for _, found := range slips {
		all := details[found.kind]
		named := all[:min(len(all), mostDetails)]
		s.notes.add(found.kind, strings.Join(named, "; ")+text.AndMore(len(all)-len(named)), found.place)
	}
}

// checkAgainstItself must follow checkContents, whose insights it uses.
func (s *sealing) checkAgainstItself() {
	s.noteFamilies()
	s.noteStyleSheets()
	s.noteMisnamed()
	s.noteNPM()
}

func (s *sealing) noteMisnamed() {
	var slips []slip
	onlyOld := !s.ListOnly && len(s.release.Fonts()) == 0
	for i, f := range s.files {
		place := placeOf(f.Input)
		switch standIn := s.insights[i].standIn; {
		case s.part.Steps[i].Blocked():
		case standIn == source.LFSPointer:
			slips = append(slips, slip{kind: LFSPointer, place: place})
		case standIn == source.WebPage:
			slips = append(slips, slip{kind: SavedWebPage, place: place})
		case onlyOld && source.KindOf(place) == source.OldFont:
			slips = append(slips, slip{kind: OnlyOldFonts, place: place})
		case hasWrongExtension(f):
			slips = append(slips, slip{WrongExtension, place, path.Base(place) + " is " + formatOf(f)})
		}
	}
	s.noteSlips(slips)
}

// neverPages are the documents whose names no web page or template goes by. The
// empty one is for a name such as LICENSE.
var neverPages = append(strings.Fields(`.pdf .txt .rtf .doc .docx .odt .pages .xls .xlsx .ppt .pptx .key .epub
	.png .jpg .jpeg .gif .tif .tiff .webp .psd .ai .eps .indd .idml .mp4 .mov .css .json`), "")

// standInFor returns what a file that is no font holds in place of what its name promises.
func standInFor(name string, start []byte) source.StandIn {
	kind := source.KindOf(name)
	extension := strings.ToLower(filepath.Ext(name))
	neverAPage := kind == source.Archive || kind == source.OldFont || slices.Contains(neverPages, extension)
	if extension == ".md" { // it may well start with a heading in HTML
		opening := bytes.ToLower(bytes.TrimSpace(start))
		neverAPage = bytes.HasPrefix(opening, []byte("<!doctype")) || bytes.HasPrefix(opening, []byte("<html"))
	}
	if !neverAPage && !bytes.HasPrefix(start, []byte("version ")) {
		return 0
	}
	return source.StandInOf(start)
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

func hasWrongExtension(f *judge.File) bool {
	promised := formatsByExtension[strings.ToLower(filepath.Ext(f.Name))]
	return promised != nil && formatOf(f) != "" && !slices.Contains(promised, formatOf(f))
}

// noteNPM is for a folder that is an npm package. A zip reaches customers as it is.
func (s *sealing) noteNPM() {
	const maxManifest = 1 << 20
	if s.part.Form.InZip() {
		return
	}
	seal := []string{sums.Name, sums.Name + source.LabelExtension}
	listed := slices.Clone(seal)
	inputs := map[string]source.Input{}
	for i := range s.part.Steps {
		step := &s.part.Steps[i]
		inputs[step.Listed] = step.File
		for _, line := range step.Lines("", "") {
			listed = append(listed, line.Name)
		}
	}
	read := func(name string) []byte {
		data, _ := source.Read(inputs[name].FS, inputs[name].Name, maxManifest) // one that can't be read is an obstacle
		return data
	}
	for _, name := range npm.LeftOut(listed, read) {
		if slices.Contains(seal, name) {
			s.notes.add(NPMDropsSeal, "", s.prefix+npm.Manifest)
		} else {
			s.notes.add(NPMDropsFile, "", s.prefix+name)
		}
	}
}
