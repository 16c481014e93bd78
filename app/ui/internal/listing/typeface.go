package listing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/sfnt"
)

// Style is one style of a family, with a file that can set its name.
type Style struct {
	Name   string
	File   *judge.File
	Member int
	Files  []*judge.File // all that hold it, whatever their format

	key    styleKey
	family string
}

// Typeface is a family as a release holds it, whatever the formats.
type Typeface struct {
	Name   string
	Styles []Style // by width, weight and slope, and then the variable fonts
}

// weights are the usual style words, lightest first. The empty one stands for
// all others, such as "Regular" and "Italic".
var weights = [][]string{
	{"hairline"}, {"thin"}, {"extralight", "ultralight"}, {"light"}, {"semilight", "demilight"}, {"book"}, {""},
	{"medium"}, {"semibold", "demibold", "demi"}, {"bold"}, {"extrabold", "ultrabold"}, {"heavy"}, {"black"}, {"extrablack", "ultrablack"},
}

const regularWeight = 6

// rank places a style by the longest weight word in its name.
func (s Style) rank() int {
	name := strings.NewReplacer(" ", "", "-", "").Replace(strings.ToLower(s.Name))
	rank, longest := regularWeight, 0
	for weight, words := range weights {
		for _, word := range words {
			if len(word) > longest && strings.Contains(name, word) {
				rank, longest = weight, len(word)
			}
		}
	}
	if strings.Contains(name, "italic") || strings.Contains(name, "oblique") {
		rank += len(weights)
	}
	return rank
}

// Design is the same for two versions of a style that differ only in their
// signatures, and so look alike.
func (s Style) Design() string {
	var design strings.Builder
	for _, t := range s.File.Members[s.Member].Tables {
		if t.Tag != "DSIG" && t.Tag != "head" {
			fmt.Fprint(&design, t.Tag, t.Length, t.Computed)
		}
	}
	if s.File.Format == sfnt.WOFF2 { // which states no checksums, and is never signed
		design.WriteString(s.File.SHA256)
	}
	return design.String()
}

// Regular returns the style that best stands for the family.
func (t Typeface) Regular() Style {
	distance := func(s Style) int { return max(s.rank()-regularWeight, regularWeight-s.rank()) }
	return slices.MinFunc(t.Styles, func(a, b Style) int { return cmp.Or(distance(a)-distance(b), len(a.Name)-len(b.Name)) })
}

// styleKey tells a variable font from the static one at its default instance.
type styleKey struct {
	style    font.Style
	variable bool
}

// styles returns those in the files, each once.
func styles(files []*judge.File) map[styleKey]Style {
	all := map[styleKey]Style{}
	for _, f := range files {
		for i, m := range f.Members {
			if m.Family == "" {
				continue
			}
			s := Style{Name: cmp.Or(m.Style, "Regular"), File: f, Member: i, family: m.Family}
			s.key = styleKey{font.StyleOf(m.Info), m.Traits != nil && m.Traits.Variable}
			known, seen := all[s.key]
			if seen && !s.isBetterThan(known) {
				s = known
			}
			s.Files = append(known.Files, f)
			all[s.key] = s
		}
	}
	return all
}

// isBetterThan picks the file that stands for a style. A shorter family name is the
// typographic one, which web converters often drop.
func (s Style) isBetterThan(other Style) bool {
	switch {
	case (s.File.Damage == nil) != (other.File.Damage == nil):
		return s.File.Damage == nil
	case len(s.family) != len(other.family):
		return len(s.family) < len(other.family)
	}
	return isWeb(other.File) && !isWeb(s.File)
}

// Typefaces returns the families in the files, the one with most styles first.
func Typefaces(files []*judge.File) (faces []Typeface) {
	families := map[string][]Style{}
	for _, s := range styles(files) {
		families[s.family] = append(families[s.family], s)
	}
	for name, all := range families {
		slices.SortFunc(all, func(a, b Style) int { return cmp.Or(a.rank()-b.rank(), strings.Compare(a.Name, b.Name)) })
		faces = append(faces, Typeface{name, all})
	}
	slices.SortFunc(faces, func(a, b Typeface) int { return cmp.Or(len(b.Styles)-len(a.Styles), strings.Compare(a.Name, b.Name)) })
	return faces
}

// Typeface returns the family that a release is of: the largest, if it and its kin
// by name have most of the styles. A folder of assorted fonts has none.
func (r *Release) Typeface() (face Typeface, ok bool) {
	faces := Typefaces(r.Fonts())
	if len(faces) == 0 {
		return face, false
	}
	own, all := 0, 0
	stem, _, _ := strings.Cut(faces[0].Name, " ")
	for _, other := range faces {
		all += len(other.Styles)
		if strings.HasPrefix(other.Name, stem) {
			own += len(other.Styles)
		}
	}
	if 2*own <= all {
		return face, false
	}
	return faces[0], true
}

func isWeb(f *judge.File) bool { return f.Format == sfnt.WOFF || f.Format == sfnt.WOFF2 }
