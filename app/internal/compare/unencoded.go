package compare

import (
	"slices"

	"github.com/fontseal/fontseal/app/internal/font/fingerprint"
)

// glyphMatching finds each new glyph's counterpart in the old font.
type glyphMatching struct {
	both     *drawings
	oldOf    []int // by new ID, or NoGlyph
	oldTaken []bool
}

func (m *glyphMatching) match(old, new int) {
	m.oldOf[new] = old
	m.oldTaken[old] = true
}

// matchUnencoded returns the glyphs that no character reaches, with their counterparts.
func matchUnencoded(both *drawings, encoded []Glyph) (all []Glyph) {
	m := glyphMatching{both, slices.Repeat([]int{NoGlyph}, both.new.NumGlyphs()), make([]bool, both.old.NumGlyphs())}
	isEncoded := make([]bool, len(m.oldOf))
	for _, g := range encoded {
		if g.Old != NoGlyph {
			m.oldTaken[g.Old] = true
		}
		if g.New != NoGlyph {
			m.oldOf[g.New] = g.Old
			isEncoded[g.New] = true
		}
	}
	m.byName(len(m.oldTaken) == len(m.oldOf) && !renumbered(encoded))
	m.byFingerprint(isEncoded)
	m.byNeighbour(isEncoded)
	for id, old := range m.oldOf {
		if !isEncoded[id] {
			all = append(all, Glyph{Character: NoCharacter, Old: old, New: id})
		}
	}
	for id, taken := range m.oldTaken {
		if !taken {
			all = append(all, Glyph{Character: NoCharacter, Old: id, New: NoGlyph})
		}
	}
	return all
}

// byName goes by numbers where there are no names, if the two fonts seem to be numbered alike.
func (m *glyphMatching) byName(numberedAlike bool) {
	oldByName := make(map[string]int, len(m.oldTaken))
	for id := range m.oldTaken {
		if name := m.both.old.name(id); name != "" {
			oldByName[name] = id
		}
	}
	for id := range m.oldOf {
		name := m.both.new.name(id)
		old, found := oldByName[name]
		isNotdef := id == 0 && len(m.oldTaken) > 0
		switch {
		case found:
			m.match(old, id)
		case isNotdef || numberedAlike && (name == "" || len(oldByName) == 0):
			m.match(id, id)
		}
	}
}

// byFingerprint finds the glyphs that were renamed or renumbered, and are otherwise as they were.
func (m *glyphMatching) byFingerprint(isEncoded []bool) {
	waiting := map[fingerprint.Glyph][]int{}
	for id, taken := range m.oldTaken {
		if !taken {
			likeness := m.both.old.fingerprint(id)
			waiting[likeness] = append(waiting[likeness], id)
		}
	}
	for id := 0; id < len(m.oldOf) && len(waiting) > 0; id++ {
		if m.oldOf[id] != NoGlyph || isEncoded[id] {
			continue
		}
		likeness := m.both.new.fingerprint(id)
		if alike := waiting[likeness]; len(alike) > 0 {
			m.match(alike[0], id)
			waiting[likeness] = alike[1:]
		}
	}
}

// byNeighbour takes a nameless glyph for the one that followed the same glyph in the old font.
// Otherwise each that a web font has redrawn would count as one lost and one gained.
func (m *glyphMatching) byNeighbour(isEncoded []bool) {
	for id := 1; id < len(m.oldOf); id++ {
		old := m.oldOf[id-1] + 1
		if m.oldOf[id] != NoGlyph || isEncoded[id] || m.oldOf[id-1] == NoGlyph || old == len(m.oldTaken) {
			continue
		}
		if !m.oldTaken[old] && (m.both.old.name(old) == "" || m.both.new.name(id) == "") {
			m.match(old, id)
		}
	}
}
