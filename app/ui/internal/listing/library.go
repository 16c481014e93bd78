package listing

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/internal/text"
)

// Library is a folder of families, each of which could be a release of its own.
type Library struct {
	Members []string // the paths of their folders and zips
	Beside  []string // the names of the other things in the folder
}

// Offer says what the folder holds, and what treating it so would leave out.
func (l Library) Offer() (headline string, notes []Note) {
	if len(l.Beside) > 0 {
		sentence := text.Counted(len(l.Beside), "item", "lies", "lie") + " beside them, and would be in none:"
		notes = append(notes, Note{Sentence: sentence, Places: l.Beside})
	}
	return "This looks like a library of " + text.Count(len(l.Members), "release") + ".", notes
}

// library has no members for one family's folder, however that is divided into formats.
func (r *Release) library() Library {
	if r.Zip || r.Seal != nil {
		return Library{}
	}
	folders := map[string][]*judge.File{}
	for _, f := range r.Fonts() {
		place, _ := r.inside(f.Path)
		folder, _, inFolder := strings.Cut(place, "/")
		if !inFolder {
			return Library{}
		}
		folders[folder] = append(folders[folder], f)
	}
	var zips, beside []string
	for _, in := range slices.Concat(r.Inputs, r.Others) {
		place, _ := r.inside(in.Path)
		name, _, inFolder := strings.Cut(place, "/")
		switch {
		case folders[name] != nil || in.Omit != 0:
		case !inFolder && source.HasExtension(name, ".zip"):
			zips = append(zips, name)
		default:
			beside = append(beside, name)
		}
	}
	onlyZips := len(folders) == 0 && len(zips) > 1
	if !onlyZips && !areFamilies(folders) {
		return Library{}
	}
	slices.Sort(beside)
	library := Library{Beside: slices.Compact(beside)}
	for _, name := range slices.Sorted(slices.Values(slices.AppendSeq(zips, maps.Keys(folders)))) {
		library.Members = append(library.Members, filepath.Join(r.Path, name))
	}
	return library
}

// areFamilies reports whether most of some folders hold a family of their own. Kin
// such as Acme Sans and Acme Serif count only in folders that are named for them, since
// the folders "static" and "variable" may well hold Acme and Acme Variable.
func areFamilies(folders map[string][]*judge.File) bool {
	families := map[string]string{} // the largest in each folder
	kin := map[string]int{}         // how many of those start with a word
	for folder, fonts := range folders {
		if faces := Typefaces(fonts); len(faces) > 0 {
			families[folder] = faces[0].Name
			kin[firstWord(faces[0].Name)]++
		}
	}
	own := 0
	distinct := map[string]bool{}
	for folder, family := range families {
		named := strings.Contains(lettersOf(folder), firstWord(family)) ||
			strings.Contains(lettersOf(family), lettersOf(folder))
		if named || kin[firstWord(family)] == 1 {
			own++
			distinct[family] = true
		}
	}
	return len(distinct) > 1 && 2*own > len(folders)
}

func firstWord(family string) string {
	word, _, _ := strings.Cut(family, " ")
	return lettersOf(word)
}

func lettersOf(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
	return strings.Join(words, "")
}
