package compared

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/internal/text"
)

// Warnings returns what a foundry should know before it ships the new one, each thing once.
func Warnings(r *compare.Result) (sentences []string) {
	for _, found := range gather(r.Pairs, warningsOf) {
		clause := found.key
		if !OnePair(r) {
			clause += ": " + found.fonts.describe(r.Pairs)
		}
		sentences = append(sentences, text.Sentence(clause))
	}
	return sentences
}

func warningsOf(p compare.Pair) (all findings) {
	warn := func(clause string) { all.add(note, clause) }
	if len(lineChanges(p)) > 0 {
		warn("Line spacing changed, so documents will reflow")
	}
	hasOtherWidth := func(g compare.Glyph) bool { return g.OldWidth != g.NewWidth }
	if p.Glyphs != nil && slices.ContainsFunc(compare.Encoded(p.Glyphs.Respaced), hasOtherWidth) {
		warn("Some characters' widths changed, so documents that use them will reflow")
	}
	if p.KeptVersion() {
		warn(keptVersion(p.New.Number))
	}
	if p.KeptRevision() {
		warn(fmt.Sprintf("The version changed to %s in the names, but not in the font header", p.New.Number.Named))
	}
	if p.EmbeddingChanged() {
		old, new := cmp.Or(p.Old.Embedding, "not stated"), cmp.Or(p.New.Embedding, "not stated")
		warn(fmt.Sprintf("Embedding permissions changed from %s to %s", old, new))
	}
	return all
}

func keptVersion(v font.Version) string {
	if v.Number() == "" {
		return "Changed, and has no version to tell it by"
	}
	return "Changed, but still version " + v.Number()
}

// Troubles says of each file that could not be compared why not.
func Troubles(r *compare.Result) (sentences []string) {
	for _, t := range r.Troubles {
		sentences = append(sentences, text.Visible(t.Path)+": "+text.Sentence(t.Reason))
	}
	return sentences
}
