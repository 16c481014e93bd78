package bidi

import (
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/language"
	classes "golang.org/x/text/unicode/bidi"
)

// The two invisible characters that have a direction.
const (
	leftToRightMark = "\u200E"
	rightToLeftMark = "\u200F"
)

// Arrange rewrites one line of a left-to-right interface for a toolkit that
// shapes each run properly, but lays the runs out in the order of the string, and
// starts a new one at each change of font.
//
// The result has its words and signs in the order in which they are seen, with
// marks that keep them there. It is only for showing. A line that is all left
// to right, or is arranged already, comes back as it is.
func Arrange(line string) string {
	if !strings.ContainsFunc(line, isRightToLeft) || strings.HasPrefix(line, leftToRightMark) {
		return line
	}
	runes := []rune(line)
	var arranged strings.Builder
	arranged.WriteString(leftToRightMark)
	for _, run := range Runs(runes, false) {
		text := runes[run.Start:run.End]
		if !run.RightToLeft {
			arranged.WriteString(string(text) + leftToRightMark)
			continue
		}
		for _, piece := range slices.Backward(pieces(text)) {
			// The marks around a bracket have the shaper mirror it.
			arranged.WriteString(rightToLeftMark + piece + rightToLeftMark + leftToRightMark)
		}
	}
	return arranged.String()
}

// isRightToLeft counts Arabic digits, since numbers made of them change places.
func isRightToLeft(r rune) bool {
	const firstHebrew = 0x0590
	if r < firstHebrew {
		return false
	}
	class := classOf(r)
	return class == classes.R || class == classes.AL || class == classes.AN
}

// pieces cuts text into parts that each come from one font: words of one script,
// and single signs.
func pieces(text []rune) []string {
	var parts []string
	var script language.Script // of the word so far, or 0 after a sign
	for _, r := range text {
		var own language.Script
		if unicode.IsLetter(r) {
			own = language.LookupScript(r)
		}
		const tatweel = '\u0640' // lengthens a word in any of the joining scripts
		attaches := unicode.In(r, unicode.M, unicode.Join_Control) || r == tatweel
		if len(parts) > 0 && (attaches || own != 0 && own == script) {
			parts[len(parts)-1] += string(r)
			continue
		}
		parts = append(parts, string(r))
		script = own
	}
	return parts
}
