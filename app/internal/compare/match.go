package compare

import (
	"crypto/sha256"
	"errors"
	"path"
	"slices"
	"strings"

	face "github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/source"
	"github.com/fontseal/fontseal/app/internal/source/sums"
	"github.com/fontseal/fontseal/sfnt"
)

// match is something in the old release and its counterpart in the new.
type match[T any] struct{ old, new T }

// likeness is what two things must share to be matched in one round. Each round
// fills some of its fields.
type likeness struct {
	style    face.Style
	format   Format
	curves   string
	variable bool
	member   int
	sum      [sha256.Size]byte
	tail     string // the end of its path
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
	const deepest = 6
	for depth := deepest; depth > 0; depth-- {
		m.round(func(thing T) likeness {
			parts := strings.Split(sums.Key(placeOf(thing)), "/")
			key := likenessOf(thing)
			key.tail = strings.Join(parts[max(0, len(parts)-depth):], "/")
			return key
		})
	}
}

func matchFonts(old, new *side) matching[*entry] {
	place := func(e *entry) string { return e.Place }
	style := func(e *entry) likeness { return likeness{style: face.StyleOf(e.Info)} }
	kind := func(e *entry) likeness {
		return likeness{style: face.StyleOf(e.Info), curves: e.curves, variable: len(e.Axes) > 0}
	}
	format := func(e *entry) likeness {
		return likeness{style: face.StyleOf(e.Info), format: e.Format, variable: len(e.Axes) > 0}
	}
	formatAndCurves := func(e *entry) likeness {
		key := format(e)
		key.curves = e.curves
		return key
	}
	m := matching[*entry]{oldLeft: old.fonts, newLeft: new.fonts}
	m.roundsByPath(place, formatAndCurves)
	m.round(func(e *entry) likeness { return likeness{sum: e.file.sum, member: e.Member} })
	m.round(formatAndCurves)
	m.round(format)
	// A file that kept its name while its style was renamed.
	m.roundsByPath(place, func(e *entry) likeness {
		if e.file.members > 1 {
			return format(e)
		}
		return likeness{format: e.Format}
	})
	if !old.isRelease || !new.isRelease {
		m.round(kind)
		m.round(style)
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
	return m
}

// matchFiles fills Files. A damaged font is trouble, unless the other release has its very bytes.
func (r *Result) matchFiles(old, new *side) {
	m := matching[*file]{oldLeft: old.others, newLeft: new.others}
	m.roundsByPath((*file).place, func(f *file) likeness { return likeness{sum: f.sum} })
	unchanged := len(m.pairs)
	for _, f := range slices.Concat(m.oldLeft, m.newLeft) {
		if f.isDamaged() {
			r.Troubles = append(r.Troubles, Trouble{f.Path, f.damage.Error()})
		}
	}
	m.roundsByPath((*file).place, func(*file) likeness { return likeness{} })
	for _, pair := range m.pairs[unchanged:] {
		r.Files.Changed = append(r.Files.Changed, pair.new.place())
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
			damaged[path.Base(f.place())] = true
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
		places = append(places, f.place())
	}
	slices.Sort(places)
	return places
}
