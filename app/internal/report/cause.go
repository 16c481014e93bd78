package report

import (
	"github.com/fontseal/fontseal/app/internal/judge"
)

// causeWords has, for each cause, a few words to go beside a file's name, and a
// sentence that suits one file or several.
var causeWords = map[judge.Cause]struct{ brief, sentence string }{
	judge.LineEnds: {
		"other line ends",
		"Only the line ends differ, so git or a transfer probably converted them. " +
			"Download the zip instead, or clone with core.autocrlf=false.",
	},
	judge.WebPage: {
		"a web page",
		"A web page was saved in place of the download. Sign in if need be, and download it again.",
	},
	judge.LFSPointer: {
		"a Git LFS pointer",
		`A Git LFS pointer stands in place of the content. Run "git lfs pull" to get that.`,
	},
}

// CauseSentence says what probably changed a file, or is empty.
func CauseSentence(f *judge.File) string { return causeWords[f.Cause].sentence }

// releaseCauses returns a sentence for each cause of a release's changed files.
func releaseCauses(r *judge.Release) (sentences []string) {
	names := map[judge.Cause][]string{}
	for _, f := range changedFiles(r) {
		names[f.Cause] = append(names[f.Cause], f.Place())
	}
	for _, cause := range []judge.Cause{judge.LineEnds, judge.WebPage, judge.LFSPointer} {
		if len(names[cause]) > 0 {
			sentences = append(sentences, someOf(names[cause])+": "+causeWords[cause].sentence)
		}
	}
	return sentences
}
