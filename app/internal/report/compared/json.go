package compared

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/report"
)

// Scripts rely on these keys: add to them, and never rename or drop one.

// pairJSON is the whole answer for two fonts.
type pairJSON struct {
	Same       bool            `json:"same"`
	Tables     []string        `json:"tables"`
	Characters *charactersJSON `json:"characters,omitempty"`
	Glyphs     *glyphsJSON     `json:"glyphs,omitempty"`
	Unread     string          `json:"unread,omitempty"`
	Notes      []string        `json:"notes,omitempty"`
	Names      []nameJSON      `json:"names"`
	numbersJSON
	Old      fontJSON      `json:"old"`
	New      fontJSON      `json:"new"`
	Summary  string        `json:"summary"`
	Warnings []string      `json:"warnings"`
	Errors   []troubleJSON `json:"errors,omitempty"`
}

// severalJSON is the answer for releases and collections. Its tables and characters
// are those of all its pairs together.
type severalJSON struct {
	Same       bool            `json:"same"`
	Tables     []string        `json:"tables"`
	Characters *charactersJSON `json:"characters,omitempty"`
	Fonts      fontsJSON       `json:"fonts"`
	Files      listsJSON       `json:"files"`
	Unsearched []string        `json:"unsearched,omitempty"`
	Summary    string          `json:"summary"`
	Warnings   []string        `json:"warnings"`
	Errors     []troubleJSON   `json:"errors,omitempty"`
}

type fontsJSON struct {
	Added   []fontJSON `json:"added"`
	Removed []fontJSON `json:"removed"`
	Changed []pairJSON `json:"changed"`
	Same    int        `json:"same"`
}

type listsJSON struct {
	Added   []string `json:"added"`
	Removed []string `json:"removed"`
	Changed []string `json:"changed"`
}

type charactersJSON struct {
	Added    []string `json:"added"`
	Removed  []string `json:"removed"`
	Redrawn  []string `json:"redrawn"`
	Respaced []string `json:"respaced"`
}

// glyphsJSON is for the glyphs that no character reaches.
type glyphsJSON struct {
	Added   int       `json:"added"`
	Removed int       `json:"removed"`
	Changed int       `json:"changed"`
	Names   listsJSON `json:"names"`
}

type fontJSON struct {
	Path      string         `json:"path"`
	Member    int            `json:"member"`
	Name      string         `json:"name"`
	Format    compare.Format `json:"format"`
	Version   string         `json:"version"`
	Revision  string         `json:"revision"`
	Embedding string         `json:"embedding"`
}

type nameJSON struct {
	ID       int    `json:"id"`
	Platform int    `json:"platform"`
	Language int    `json:"language"`
	Old      string `json:"old"`
	New      string `json:"new"`
}

type troubleJSON struct {
	Path  string `json:"path"`
	Error string `json:"error"`
}

// JSON returns the comparison as one object on one line.
func JSON(r *compare.Result) []byte {
	var troubles []troubleJSON
	for _, t := range r.Troubles {
		troubles = append(troubles, troubleJSON{t.Path, t.Reason})
	}
	if OnePair(r) {
		whole := pairToJSON(r.Pairs[0])
		whole.Same = r.Same()
		whole.Errors = troubles
		return report.Marshal(whole)
	}
	whole := severalJSON{
		Same:       r.Same(),
		Fonts:      fontsJSON{Added: fontsToJSON(r.Added), Removed: fontsToJSON(r.Removed), Changed: []pairJSON{}},
		Files:      listsJSON{list(r.Files.Added), list(r.Files.Removed), list(r.Files.Changed)},
		Unsearched: r.Unsearched,
		Summary:    Summary(r),
		Warnings:   list(Warnings(r)),
		Errors:     troubles,
	}
	var tables []string
	for _, p := range r.Changed() {
		whole.Fonts.Changed = append(whole.Fonts.Changed, pairToJSON(p))
		tables = append(tables, p.Tables...)
	}
	whole.Fonts.Same = len(r.Pairs) - len(whole.Fonts.Changed)
	slices.Sort(tables)
	whole.Tables = list(slices.Compact(tables))
	if len(r.Troubles) == 0 {
		whole.Characters = charactersToJSON(r.Pairs...)
	}
	return report.Marshal(whole)
}

func pairToJSON(p compare.Pair) pairJSON {
	alone := &compare.Result{Pairs: []compare.Pair{p}}
	out := pairJSON{
		Same:        p.Same(),
		Tables:      list(p.Tables),
		Characters:  charactersToJSON(p),
		Notes:       caveats(p),
		Names:       []nameJSON{},
		numbersJSON: numbersToJSON(p),
		Old:         fontToJSON(p.Old),
		New:         fontToJSON(p.New),
		Summary:     Summary(alone),
		Warnings:    list(Warnings(alone)),
	}
	for _, change := range p.Names {
		out.Names = append(out.Names, nameJSON(change))
	}
	if p.Glyphs == nil {
		out.Unread = unread(p)
		return out
	}
	out.Glyphs = &glyphsJSON{}
	out.Glyphs.Added, out.Glyphs.Names.Added = unencoded(p.Glyphs.Added)
	out.Glyphs.Removed, out.Glyphs.Names.Removed = unencoded(p.Glyphs.Removed)
	out.Glyphs.Changed, out.Glyphs.Names.Changed = unencoded(slices.Concat(p.Glyphs.Redrawn, p.Glyphs.Respaced))
	return out
}

// unencoded counts the glyphs that no character reaches, each once, and names those that have names.
func unencoded(glyphs []compare.Glyph) (count int, names []string) {
	names = []string{}
	seen := map[[2]int]bool{}
	for _, g := range glyphs {
		ids := [2]int{g.Old, g.New}
		if g.Character != compare.NoCharacter || seen[ids] {
			continue
		}
		seen[ids] = true
		if g.Name != "" {
			names = append(names, g.Name)
		}
	}
	return len(seen), names
}

// charactersToJSON returns nil unless there are pairs, and all were read in full.
func charactersToJSON(pairs ...compare.Pair) *charactersJSON {
	if len(pairs) == 0 || slices.ContainsFunc(pairs, func(p compare.Pair) bool { return p.Glyphs == nil }) {
		return nil
	}
	codes := func(of func(*compare.Glyphs) []compare.Glyph) []string {
		var all []rune
		for _, p := range pairs {
			for _, g := range compare.Encoded(of(p.Glyphs)) {
				all = append(all, g.Character)
			}
		}
		slices.Sort(all)
		codes := []string{}
		for _, r := range slices.Compact(all) {
			codes = append(codes, Code(r))
		}
		return codes
	}
	return &charactersJSON{
		Added:    codes(func(g *compare.Glyphs) []compare.Glyph { return g.Added }),
		Removed:  codes(func(g *compare.Glyphs) []compare.Glyph { return g.Removed }),
		Redrawn:  codes(func(g *compare.Glyphs) []compare.Glyph { return g.Redrawn }),
		Respaced: codes(func(g *compare.Glyphs) []compare.Glyph { return g.Respaced }),
	}
}

func fontToJSON(f compare.Font) fontJSON {
	return fontJSON{f.Path, f.Member, f.Name, f.Format, f.Number.Named, f.Number.Revision, f.Embedding}
}

func fontsToJSON(fonts []compare.Font) []fontJSON {
	all := []fontJSON{}
	for _, f := range fonts {
		all = append(all, fontToJSON(f))
	}
	return all
}

// list makes an empty list of nil, which JSON would write as null.
func list(items []string) []string { return append([]string{}, items...) }
