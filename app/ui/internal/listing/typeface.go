package listing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/internal/text"
	"github.com/fontseal/fontseal/sfnt"
)

// Style is one style of a family, with a file that can set its name.
type Style struct {
	Name   string
	File   *judge.File
	Member int
	Files  []*judge.File // all that hold it, whatever their format

	key         styleKey
	family      string
	classes     font.Classes
	namedWeight int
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
	{"medium"}, {"semibold", "demibold", "demi"}, {"bold"}, {"extrabold", "ultrabold"}, {"heavy"}, {"black"},
	{"extrablack", "ultrablack"},
}

const regularWeight = 6

var withoutGaps = strings.NewReplacer(" ", "", "-", "")

// namedWeight places a style by the longest weight word in its name.
func namedWeight(style string) int {
	name := withoutGaps.Replace(strings.ToLower(style))
	named, longest := regularWeight, 0
	for weight, words := range weights {
		for _, word := range words {
			if len(word) > longest && strings.Contains(name, word) {
				named, longest = weight, len(word)
			}
		}
	}
	return named
}

// isNamedItalic is for families that set the italic bit only in their linked styles,
// or in none.
func isNamedItalic(style string) bool {
	style = strings.ToLower(style)
	return strings.Contains(style, "italic") || strings.Contains(style, "oblique")
}

// compare keeps kin together, such as Acme Condensed and Acme, from narrow to wide.
func (t Typeface) compare(other Typeface) int {
	return cmp.Or(
		strings.Compare(firstWord(t.Name), firstWord(other.Name)),
		t.Styles[0].classes.Width-other.Styles[0].classes.Width,
		compareNames(t.Name, other.Name),
	)
}

// compare goes by the names where the weight classes are the same. For the sake of
// old Windows programs, many families give 250 to both Thin and ExtraLight.
func (s Style) compare(other Style) int {
	switch {
	case s.key.variable && !other.key.variable:
		return 1
	case other.key.variable && !s.key.variable:
		return -1
	}
	return cmp.Or(
		s.classes.Width-other.classes.Width,
		s.classes.Weight-other.classes.Weight,
		s.namedWeight-other.namedWeight,
		s.classes.Compare(other.classes),
		len(s.Name)-len(other.Name), // the plain one before its optical sizes
		strings.Compare(string(s.key.style), string(other.key.style)),
	)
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

// Regular returns the style that best stands for the family: an upright, if it has one.
func (t Typeface) Regular() Style {
	const normal, regular = 5, 400
	distance := func(s Style) []int {
		return []int{abs(s.classes.Width - normal), abs(s.classes.Weight - regular), abs(s.namedWeight - regularWeight)}
	}
	styles := t.Showing()
	sameSlope := slices.DeleteFunc(slices.Clone(styles), func(s Style) bool { return s.Slanted() != styles[0].Slanted() })
	return slices.MinFunc(sameSlope, func(a, b Style) int { return slices.Compare(distance(a), distance(b)) })
}

func abs(n int) int { return max(n, -n) }

// static counts the styles that are not variable fonts.
func (t Typeface) static() int {
	return len(slices.DeleteFunc(slices.Clone(t.Styles), func(s Style) bool { return s.key.variable }))
}

// Slanted reports whether the style is an italic or an oblique.
func (s Style) Slanted() bool { return s.classes.Slanted }

// Showing returns the styles as a foundry shows them: the uprights, then the italics.
// It has variable fonts only if the family has nothing else.
func (t Typeface) Showing() []Style {
	styles := t.Styles[:cmp.Or(t.static(), len(t.Styles))]
	uprights := slices.DeleteFunc(slices.Clone(styles), Style.Slanted)
	italics := slices.DeleteFunc(slices.Clone(styles), func(s Style) bool { return !s.Slanted() })
	return append(uprights, italics...)
}

// Shown returns the family to show for a heading of the release: a family's own, or
// else the release's. For assorted fonts, it has the release's name and no styles.
func (r *Release) Shown(family string) Typeface {
	for _, face := range Typefaces(r.Fonts()) {
		if face.Name == family {
			return face
		}
	}
	if face, found := r.Typeface(); found && len(r.Library.Members) == 0 {
		return face
	}
	return Typeface{Name: r.Title()}
}

// Count is as in "18 styles and 2 variable fonts".
func (t Typeface) Count() string {
	static := text.Count(t.static(), "style")
	variable := text.Count(len(t.Styles)-t.static(), "variable font")
	switch t.static() {
	case len(t.Styles):
		return static
	case 0:
		return variable
	}
	return static + " and " + variable
}

// highestVersion is empty for a library or for assorted fonts, which have no one version.
func (r *Release) highestVersion() string {
	all := versions(r.Files)
	_, isOneFamily := r.Typeface()
	if !isOneFamily || len(all) == 0 || len(r.Library.Members) > 0 {
		return ""
	}
	return all[len(all)-1]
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
			s.namedWeight = namedWeight(m.Style)
			s.key.style = font.StyleOf(m.Info)
			if m.Traits != nil {
				s.key.variable = m.Traits.Variable
				s.classes = m.Traits.Classes
			}
			s.classes.Slanted = s.classes.Slanted || isNamedItalic(m.Style)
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
		slices.SortFunc(all, Style.compare)
		nameVariableFonts(all)
		faces = append(faces, Typeface{name, all})
	}
	slices.SortFunc(faces, func(a, b Typeface) int { return cmp.Or(len(b.Styles)-len(a.Styles), strings.Compare(a.Name, b.Name)) })
	return faces
}

// nameVariableFonts calls each by its slope. Its own style name is only that of its
// default instance, and is kept where a family has two of one slope.
func nameVariableFonts(family []Style) {
	bySlope := map[bool][]*Style{}
	for i, s := range family {
		if s.key.variable {
			bySlope[s.classes.Slanted] = append(bySlope[s.classes.Slanted], &family[i])
		}
	}
	for slanted, fonts := range bySlope {
		for _, s := range fonts {
			switch {
			case len(fonts) > 1:
				s.Name = "Variable " + s.Name
			case slanted:
				s.Name = "Variable Italic"
			default:
				s.Name = "Variable"
			}
		}
	}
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
