package compare

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/sfnt"
)

// match is something in the old release and its counterpart in the new.
type match[T any] struct{ old, new T }

// likeness is what two things must share to be matched in one round. Each round
// fills some of its fields.
type likeness struct {
	style      font.Style
	format     Format
	curves     string
	variable   bool
	characters digest
	sum        [sha256.Size]byte
	tail       string // the end of its path
}

// matching pairs things off in rounds, each of which asks for less than the one before.
type matching[T any] struct {
	pairs            []match[T]
	oldLeft, newLeft []T
}

// round pairs, in their order, those that are left and alike.
func (m *matching[T]) round(likenessOf func(T) likeness) {
	waiting := map[likeness][]int{}
	for i, old := range m.oldLeft {
		key := likenessOf(old)
		waiting[key] = append(waiting[key], i)
	}
	taken := make([]bool, len(m.oldLeft))
	var oldLeft, newLeft []T
	for _, new := range m.newLeft {
		key := likenessOf(new)
		if len(waiting[key]) == 0 {
			newLeft = append(newLeft, new)
			continue
		}
		i := waiting[key][0]
		waiting[key] = waiting[key][1:]
		taken[i] = true
		m.pairs = append(m.pairs, match[T]{m.oldLeft[i], new})
	}
	for i, old := range m.oldLeft {
		if !taken[i] {
			oldLeft = append(oldLeft, old)
		}
	}
	m.oldLeft, m.newLeft = oldLeft, newLeft
}

// roundsByPath is round for things that must also have one file name. Those whose
// folders agree best go first, so that hinted/A.ttf is not paired with unhinted/A.ttf.
func (m *matching[T]) roundsByPath(placeOf func(T) string, likenessOf func(T) likeness) {
	for depth := deepest; depth > 0; depth-- {
		m.round(func(thing T) likeness {
			key := likenessOf(thing)
			key.tail = tailOf(placeOf(thing), depth)
			return key
		})
	}
}

// deepest is how many parts of a path are looked at.
const deepest = 6

// tailOf returns so many parts from the end of a place.
func tailOf(place string, depth int) string {
	start := len(place)
	for ; depth > 0 && start >= 0; depth-- {
		start = strings.LastIndexByte(place[:start], '/')
	}
	return sums.Key(place[start+1:])
}

// agreement counts the parts at the end of two places that are the same.
func agreement(a, b string) (depth int) {
	for depth < deepest && tailOf(a, depth+1) == tailOf(b, depth+1) {
		depth++
	}
	return depth
}

// fontMatching is a matching that also goes by characters.
type fontMatching struct{ matching[*entry] }

// roundByCharacters is round for fonts that may be subsets of one style. Those that have most of
// their characters in common go first, whatever their files are called.
func (m *fontMatching) roundByCharacters(likenessOf func(*entry) likeness) {
	type candidate struct {
		match[*entry]
		merits [4]float64 // the weightiest first
	}
	merit := func(is bool) float64 {
		if is {
			return 1
		}
		return 0
	}
	waiting := map[likeness][]*entry{}
	for _, old := range m.oldLeft {
		waiting[likenessOf(old)] = append(waiting[likenessOf(old)], old)
	}
	var candidates []candidate
	for _, new := range m.newLeft {
		for _, old := range waiting[likenessOf(new)] {
			shared := old.Characters - old.characters.Minus(new.characters).Len()
			overlap := float64(shared) / float64(max(1, old.Characters+new.Characters-shared))
			depth := agreement(old.Place, new.Place)
			if depth > 0 || 2*shared >= min(old.Characters, new.Characters) {
				merits := [...]float64{merit(overlap > 0.5), float64(depth), merit(old.Sum == new.Sum), overlap}
				candidates = append(candidates, candidate{match[*entry]{old, new}, merits})
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return slices.Compare(b.merits[:], a.merits[:]) })
	taken := map[*entry]bool{}
	for _, c := range candidates {
		if !taken[c.old] && !taken[c.new] {
			taken[c.old], taken[c.new] = true, true
			m.pairs = append(m.pairs, c.match)
		}
	}
	isTaken := func(e *entry) bool { return taken[e] }
	m.oldLeft = slices.DeleteFunc(slices.Clone(m.oldLeft), isTaken)
	m.newLeft = slices.DeleteFunc(slices.Clone(m.newLeft), isTaken)
}

func matchFonts(old, new *side) matching[*entry] {
	place := func(e *entry) string { return e.Place }
	style := func(e *entry) likeness { return likeness{style: font.StyleOf(e.Info)} }
	kind := func(e *entry) likeness {
		return likeness{style: font.StyleOf(e.Info), curves: e.curves, variable: len(e.Space.Axes) > 0}
	}
	format := func(e *entry) likeness {
		return likeness{style: font.StyleOf(e.Info), format: e.Format, variable: len(e.Space.Axes) > 0}
	}
	formatAndCurves := func(e *entry) likeness {
		key := format(e)
		key.curves = e.curves
		return key
	}
	exact := map[*entry]likeness{}
	for _, e := range slices.Concat(old.fonts, new.fonts) {
		key := formatAndCurves(e)
		key.characters = digestOf(fmt.Append(nil, e.characters))
		exact[e] = key
	}
	m := fontMatching{matching[*entry]{oldLeft: old.fonts, newLeft: new.fonts}}
	m.roundsByPath(place, func(e *entry) likeness { return exact[e] })
	m.roundByCharacters(formatAndCurves)
	m.roundByCharacters(format)
	// A file that kept its name while its style was renamed.
	m.roundsByPath(place, func(e *entry) likeness {
		if e.file.members > 1 {
			return format(e)
		}
		return likeness{format: e.Format}
	})
	if !old.isRelease || !new.isRelease {
		m.roundByCharacters(kind)
		m.roundByCharacters(style)
		m.matchInstances()
	}
	// Two files were named to be compared, even if they have no style in common.
	if !old.isRelease && !new.isRelease && len(m.pairs) == 0 && len(old.fonts) == len(new.fonts) {
		m.round(func(*entry) likeness { return likeness{} })
	}
	order := map[*entry]int{}
	for i, e := range new.fonts {
		order[e] = i
	}
	slices.SortFunc(m.pairs, func(a, b match[*entry]) int { return order[a.new] - order[b.new] })
	return m.matching
}

// matchInstances pairs a static font with a variable one that has an instance of its style.
func (m *fontMatching) matchInstances() {
	isCutFrom := func(static, variable *entry) bool {
		return len(static.Space.Axes) == 0 && slices.ContainsFunc(variable.Space.Instances, func(i font.Instance) bool {
			return font.StyleOf(static.Info) == font.StyleOf(sfnt.Info{Family: variable.Family, Style: i.Name})
		})
	}
	for o, old := range m.oldLeft {
		n := slices.IndexFunc(m.newLeft, func(new *entry) bool { return isCutFrom(old, new) || isCutFrom(new, old) })
		if n >= 0 && len(m.pairs) == 0 {
			m.pairs = append(m.pairs, match[*entry]{old, m.newLeft[n]})
			m.oldLeft = slices.Concat(m.oldLeft[:o], m.oldLeft[o+1:])
			m.newLeft = slices.Concat(m.newLeft[:n], m.newLeft[n+1:])
			return
		}
	}
}

// tails holds the ends of a release's places, at every depth.
type tails map[string]bool

func (t tails) add(place string) {
	for depth := 1; depth <= deepest; depth++ {
		t[fmt.Sprint(depth, tailOf(place, depth))] = true
	}
}

// isDisplaced reports whether a file has another name, or stands where another one stood.
// That its folder has moved is neither.
func (t tails) isDisplaced(oldPlace, newPlace string) bool {
	depth := agreement(oldPlace, newPlace)
	return depth == 0 || depth < deepest && t[fmt.Sprint(depth+1, tailOf(newPlace, depth+1))]
}

// notePlaces fills each pair's Renamed.
func (r *Result) notePlaces(old *side) {
	before := tails{}
	for _, e := range old.fonts {
		before.add(e.Place)
	}
	for i, pair := range r.Pairs {
		r.Pairs[i].Renamed = before.isDisplaced(pair.Old.Place, pair.New.Place)
	}
}

// matchFiles fills Files. A damaged font is trouble, unless the other release has its very bytes.
func (r *Result) matchFiles(old, new *side) {
	m := matching[*file]{oldLeft: old.others, newLeft: new.others}
	m.roundsByPath((*file).Place, func(f *file) likeness { return likeness{sum: f.sum} })
	unchanged := len(m.pairs)
	for _, f := range slices.Concat(m.oldLeft, m.newLeft) {
		if f.isDamaged() {
			r.Troubles = append(r.Troubles, Trouble{f.Path, f.damage.Error()})
		}
	}
	m.roundsByPath((*file).Place, func(*file) likeness { return likeness{} })
	before := tails{}
	for _, f := range old.others {
		before.add(f.Place())
	}
	for i, pair := range m.pairs {
		if i >= unchanged || before.isDisplaced(pair.old.Place(), pair.new.Place()) {
			r.Files.Changed = append(r.Files.Changed, pair.new.Place())
		}
	}
	slices.Sort(r.Files.Changed)
	r.Files.Removed = placesIn(m.oldLeft)
	r.Files.Added = placesIn(m.newLeft)
	r.dropTroubled(slices.Concat(m.oldLeft, m.newLeft))
}

// isDamaged is false for a compressed EOT, which is sound though it can't be read.
func (f *file) isDamaged() bool {
	packedEOT := errors.Is(f.damage, sfnt.ErrNotFont) && source.HasExtension(f.Name, ".eot")
	return f.damage != nil && !packedEOT
}

// dropTroubled keeps a font that is damaged in one release from being told as a style
// that went and a file that came.
func (r *Result) dropTroubled(unmatched []*file) {
	damaged := map[string]bool{}
	for _, f := range unmatched {
		if f.isDamaged() {
			damaged[path.Base(f.Place())] = true
		}
	}
	isDamaged := func(place string) bool { return damaged[path.Base(place)] }
	r.Files.Added = slices.DeleteFunc(r.Files.Added, isDamaged)
	r.Files.Removed = slices.DeleteFunc(r.Files.Removed, isDamaged)
	r.Added = slices.DeleteFunc(r.Added, func(f Font) bool { return isDamaged(f.Place) })
	r.Removed = slices.DeleteFunc(r.Removed, func(f Font) bool { return isDamaged(f.Place) })
}

func placesIn(files []*file) (places []string) {
	for _, f := range files {
		places = append(places, f.Place())
	}
	slices.Sort(places)
	return places
}
