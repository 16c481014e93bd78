package planned

import (
	"github.com/fontseal/fontseal/app/internal/plan/selfcheck"
	"github.com/fontseal/fontseal/app/internal/report"
)

var slipWords = map[selfcheck.Kind]wordsForNote{
	selfcheck.WebFontVersion: {report.Caution, "web font",
		"is version {detail} like its desktop font",
		"are version {detail} like their desktop fonts"},
	selfcheck.WebFontDiffers: {report.Caution, "web font",
		"has its desktop font's version, but other outlines, characters, spacing or features. It may be out of date",
		"have their desktop fonts' version, but other outlines, characters, spacing or features. They may be out of date"},
	selfcheck.WebFontLineSpacing: {report.Caution, "web font", "has other line spacing than its desktop font",
		"have other line spacing than their desktop fonts"},
	selfcheck.WebFontSubset: {report.Neutral, "web font",
		"is a subset of its desktop font",
		"are subsets of their desktop fonts"},
	selfcheck.OlderVersion: {report.Caution, "font",
		"is version {detail} like the same style elsewhere",
		"are version {detail} like the same styles elsewhere"},

	selfcheck.StyleTwice: {report.Caution, "file", "has one style twice ({detail})",
		"repeat a style in one folder and format ({detail})"},
	selfcheck.SharedPostScriptName: {report.Caution, "file",
		"has different styles with one PostScript name ({detail})",
		"are different styles with one PostScript name ({detail})"},
	selfcheck.FormatLacksStyle: {report.Caution, "font", "is not in all of its family's formats ({detail})",
		"are not in all of their family's formats ({detail})"},
	selfcheck.OddVersion: {report.Caution, "font", "differs from its family in version ({detail})",
		"differ from their family in version ({detail})"},
	selfcheck.OddLineSpacing: {report.Caution, "font", "differs from its family in line spacing ({detail})",
		"differ from their family in line spacing ({detail})"},
	selfcheck.OddEmbedding: {report.Caution, "font",
		"differs from its family in the embedding that it allows ({detail})",
		"differ from their family in the embedding that they allow ({detail})"},
	selfcheck.SheetNamesMissingFont: {report.Caution, "style sheet",
		"names a font that is not in the release ({detail})",
		"name fonts that are not in the release ({detail})"},
	selfcheck.SheetNamesOtherCase: {report.Caution, "style sheet",
		"names a font in another letter case than its file's, which most web servers refuse ({detail})",
		"name fonts in another letter case than their files', which most web servers refuse ({detail})"},
	selfcheck.WrongExtension: {report.Caution, "font", "has another format's extension ({detail})",
		"have another format's extension ({detail})"},
	selfcheck.LFSPointer: {report.Caution, "file",
		`is only a Git LFS pointer; run "git lfs pull" to get the real one`,
		`are only Git LFS pointers; run "git lfs pull" to get the real ones`},
	selfcheck.SavedWebPage: {report.Caution, "file", "is a web page, probably saved in place of the real one",
		"are web pages, probably saved in place of the real ones"},
}
