package listing

import (
	"cmp"
	"slices"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/sfnt"
)

// Format is a kind of font file, as a style's row names it.
type Format int

// The formats, in the order of their columns.
const (
	OTF Format = iota
	TTF
	WOFF
	WOFF2
	EOT
	FormatCount
)

func (f Format) String() string { return [FormatCount]string{"otf", "ttf", "woff", "woff2", "eot"}[f] }

// formatOf is for a file of one font. An OTF and a TTF are told apart by their
// extensions, as in a foundry's own folders.
func formatOf(f *judge.File) Format {
	switch {
	case f.EOT:
		return EOT
	case f.Format == sfnt.WOFF:
		return WOFF
	case f.Format == sfnt.WOFF2:
		return WOFF2
	case source.HasExtension(f.Path, ".otf"):
		return OTF
	}
	return TTF
}

// In returns the row's files of a format.
func (r Row) In(format Format) []*judge.File {
	return keep(r.Files, func(f *judge.File) bool { return formatOf(f) == format })
}

func byFormat(files []*judge.File) []*judge.File {
	inOrder := func(a, b *judge.File) int { return cmp.Compare(formatOf(a), formatOf(b)) }
	return slices.SortedStableFunc(slices.Values(files), inOrder)
}
