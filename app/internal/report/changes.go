package report

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/dsig"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// ChangeSentences says which sides of a changed font differ and which are as they
// were signed, if its signature remembers its tables. It speaks to the user as
// "you" where the signature is theirs.
func ChangeSentences(f *judge.File) []string {
	s := f.Remembering()
	if s == nil {
		return nil
	}
	signer := SignerName(s.Certificate, s.Changes.Signer)
	if f.Owns(s) {
		signer = "you"
	}
	changes := s.Changes
	sentences := changedBlocks(changes)
	switch {
	case len(changes.Tables) > 0:
		sentences = append(sentences, aboutTables(changes.Tables, "differs", "differ")+".")
	case len(sentences) > 0:
		return append(sentences, "Every table is as "+signer+" signed it.")
	default:
		return []string{"Only the packing differs: every table is as " + signer + " signed it."}
	}
	if rest := asSigned(changes, signer); rest != "" {
		sentences = append(sentences, rest)
	}
	return sentences
}

func changedBlocks(changes *dsig.Changes) (sentences []string) {
	if changes.WOFFMetadata {
		sentences = append(sentences, "Its WOFF metadata, which may state a licence, differs.")
	}
	if changes.WOFFPrivate {
		sentences = append(sentences, "Its WOFF private data differs.")
	}
	return sentences
}

// aboutTables begins a sentence on some tables, with the verb that fits.
func aboutTables(tags []string, singular, plural string) string {
	words, isPlural := describeTables(tags)
	if isPlural {
		return "Its " + text.List(words) + " " + plural
	}
	return "Its " + text.List(words) + " " + singular
}

// asSigned vouches for a side of the font only if none of its tables has changed.
// Where no principal one is left, it counts the tables that are.
func asSigned(changes *dsig.Changes, signer string) string {
	var tags []string
	for _, a := range aspects {
		if a.principal && a.heldByAny(changes.Unchanged) && !a.heldByAny(changes.Tables) {
			tags = append(tags, a.tags...)
		}
	}
	one := "is as " + signer + " signed it."
	several := "are as " + signer + " signed them."
	switch {
	case len(tags) > 0:
		return aboutTables(tags, one, several)
	case len(changes.Unchanged) == 0:
		return ""
	case len(changes.Unchanged) == 1:
		return "Its one other table " + one
	}
	return "Its other " + text.Count(len(changes.Unchanged), "table") + " " + several
}

// changeReasons says all that can be told of how a Modified file was changed.
func changeReasons(f *judge.File) []string {
	clauses := ChangeSentences(f)
	if clauses == nil {
		clauses = []string{staleChecksums(f)}
	}
	if f.Format == sfnt.WOFF && !f.ByLabel() && mayBeConverted(f) {
		clauses = append(clauses, "most WOFF converters do this, by reordering the font's tables. Sign the WOFF itself, after converting")
	}
	return clauses
}

// mayBeConverted reports whether converting the font could be all that changed
// it. fontTools rewrites two tables unasked.
func mayBeConverted(f *judge.File) bool {
	s := f.Remembering()
	edited := func(tag string) bool { return tag != "head" && tag != "post" }
	return s == nil || !slices.ContainsFunc(s.Changes.Tables, edited) && changedBlocks(s.Changes) == nil
}

// staleChecksums names the tables whose checksums were left stale, which is the
// only clue where the signature has no record of its tables.
func staleChecksums(f *judge.File) string {
	var tables []string
	for _, finding := range f.Findings {
		name := quotedTag(finding.Table)
		if finding.Check == sfnt.TableChecksums && !slices.Contains(tables, name) {
			tables = append(tables, name)
		}
	}
	switch len(tables) {
	case 0:
		return ""
	case 1:
		return "the checksums point to the table " + tables[0]
	}
	return "the checksums point to the tables " + text.List(tables)
}
