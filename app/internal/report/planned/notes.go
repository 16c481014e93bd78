package planned

import (
	"strings"

	"github.com/fontseal/fontseal/app/internal/plan"
	"github.com/fontseal/fontseal/app/internal/plan/selfcheck"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/internal/text"
)

// wordsForNote is a note's sentence, for one place and for several. It follows
// their number and the noun, and {detail} stands for the note's Detail.
type wordsForNote struct {
	tone         report.Tone
	noun         string
	one, several string
}

var noteWords = map[plan.NoteKind]wordsForNote{
	plan.ChangedSinceSigned: {report.Caution, "file", "has changed since you signed it", "have changed since you signed them"},
	plan.ChangedSinceSealed: {report.Caution, "file", "has changed since you sealed the release", "have changed since you sealed the release"},
	plan.MissingSinceSealed: {report.Caution, "file", "is missing since you sealed the release", "are missing since you sealed the release"},
	plan.AddedSinceSealed:   {report.Caution, "file", "was added since you sealed the release", "were added since you sealed the release"},

	plan.DiscardsSignature: {report.Caution, "file", "will lose the signature of {detail}", "will lose the signature of {detail}"},
	plan.DropsStamp:        {report.Caution, "file", "will lose its time stamp", "will lose their time stamps"},
	plan.VoidsLabel:        {report.Caution, "file", "will be left without a label that holds", "will be left without labels that hold"},
	plan.VoidsSeal: {report.Caution, "sealed release", "will no longer match its list; seal it again",
		"will no longer match their lists; seal them again"},
	plan.VoidsC2PA: {report.Caution, "font", "has a C2PA manifest, which this will void", "have C2PA manifests, which this will void"},
	plan.VoidsInnerSeal: {report.Caution, "inner seal", "will no longer hold, since fonts that it lists get signed",
		"will no longer hold, since fonts that they list get signed"},
	plan.VoidsChecksums: {report.Caution, "file", "of checksums will be out of date, since signing changes the fonts",
		"of checksums will be out of date, since signing changes the fonts"},
	plan.Replaces: {report.Caution, "file", "is at the destination already, and will be replaced",
		"are at the destination already, and will be replaced"},

	plan.MendsWOFFChecksum: {report.Neutral, "WOFF file", "has a stale checksumAdjustment from its converter, which signing repairs",
		"have a stale checksumAdjustment from their converter, which signing repairs"},
	plan.KeepsC2PA: {report.Neutral, "font", "has a C2PA manifest, which a signature would void, so it is listed as it is. FontSeal does not verify C2PA",
		"have C2PA manifests, which a signature would void, so they are listed as they are. FontSeal does not verify C2PA"},
	plan.KeepsFault: {report.Caution, "font", "fails a check, and is listed as it is", "fail a check, and are listed as they are"},
	plan.KeepsVoid: {report.Caution, "font", "has a signature that no longer holds, and is listed as it is",
		"have signatures that no longer hold, and are listed as they are"},

	plan.NPMDropsSeal: {report.Caution, "npm package", `would be packed without its seal; add "SHA256SUMS*" to its "files"`,
		`would be packed without their seals; add "SHA256SUMS*" to their "files"`},
	plan.NPMDropsFile: {report.Caution, "file", `would be left out by "npm pack", so the seal would fail in the npm package`,
		`would be left out by "npm pack", so the seal would fail in the npm package`},
	plan.OnlyOldFonts: {report.Neutral, "font", "is in an old format with no place for a signature, and is listed as it is",
		"are in an old format with no place for a signature, and are listed as they are"},

	plan.KeptVersion: {report.Caution, "font", "has changed since you sealed it, but is still version {detail}",
		"have changed since you sealed them, but are still version {detail}"},
	plan.VersionReused: {report.Caution, "font", "has changed since it was shipped, but is still version {detail}",
		"have changed since they were shipped, but are still version {detail}"},
	plan.LineSpacingChanged: {report.Caution, "font", "has other line spacing than in {detail}, so customers' documents will reflow",
		"have other line spacing than in {detail}, so customers' documents will reflow"},
	plan.CharactersRemoved: {report.Caution, "font", "lacks characters that {detail}", "lack characters that {detail}"},
	plan.EmbeddingChanged:  {report.Caution, "font", "has the embedding permission {detail}", "have the embedding permission {detail}"},
	plan.StyleRemoved:      {report.Caution, "style", "was in {detail}, and is gone", "were in {detail}, and are gone"},

	plan.LeavesOutHistory: {report.Neutral, "item", "belongs to version control, and is left out of the release",
		"belong to version control, and are left out of the release"},
	plan.LeavesOutEarlierCopy: {report.Neutral, "sealed package", "lies beside the destination, and is left out",
		"lie beside the destination, and are left out"},
	plan.ShipsHistory: {report.Caution, "item", "belongs to version control, and will be shipped, since it is in the zip",
		"belong to version control, and will be shipped, since they are in the zip"},
	plan.ShipsHidden: {report.Caution, "hidden item", "will be shipped", "will be shipped"},
	plan.ShipsSource: {report.Caution, "font source", "will be shipped", "will be shipped"},
	plan.ShipsArchive: {report.Caution, "archive", "is listed as it is, so any fonts in it stay unsigned",
		"are listed as they are, so any fonts in them stay unsigned"},
	plan.ZipBackslash: {report.Caution, "name", "has a backslash in the zip, where Windows makes a folder and other systems may not",
		"have backslashes in the zip, where Windows makes folders and other systems may not"},
	plan.ReadInCodePage: {report.Neutral, "name", "is read in the code page {detail}", "are read in the code page {detail}"},
}

func wordsFor(kind plan.NoteKind) (words wordsForNote, counted bool) {
	words, counted = noteWords[kind]
	if !counted {
		words, counted = slipWords[selfcheck.Kind(kind)]
	}
	return words, counted
}

// Note returns a note's sentence, without its places.
func Note(n plan.Note) string { return text.Sentence(noteClause(n)) }

func noteClause(n plan.Note) string {
	words, counted := wordsFor(n.Kind)
	if !counted {
		return n.Detail
	}
	clause := text.Counted(len(n.Places), words.noun, words.one, words.several)
	return strings.ReplaceAll(clause, "{detail}", n.Detail)
}

// NoteTone says how much a note should stand out.
func NoteTone(n plan.Note) report.Tone {
	if words, counted := wordsFor(n.Kind); counted {
		return words.tone
	}
	return report.Caution
}

// maxPlacesInLine keeps a note about a whole family to a few lines of a terminal.
// The JSON has them all.
const maxPlacesInLine = 20

// NoteLine returns a note's sentence with its places, for a terminal.
func NoteLine(n plan.Note) string {
	if _, counted := wordsFor(n.Kind); !counted {
		return Note(n) // it names its file
	}
	return text.Visible(text.Some(n.Places, maxPlacesInLine)) + ": " + Note(n)
}
