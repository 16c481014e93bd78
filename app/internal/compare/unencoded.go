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
	lostACharacter := make([]bool, len(m.oldTaken))
	for _, g := range encoded {
		if g.Old != NoGlyph {
			m.oldTaken[g.Old] = true
			lostACharacter[g.Old] = lostACharacter[g.Old] || g.New == NoGlyph
		}
		if g.New != NoGlyph {
			m.oldOf[g.New] = g.Old
			isEncoded[g.New] = true
		}
	}
	m.byName(len(m.oldTaken) == len(m.oldOf) && !renumbered(encoded))
	isLeftInOld := func(id int) bool { return !m.oldTaken[id] }
	isLeftInNew := func(id int) bool { return m.oldOf[id] == NoGlyph && !isEncoded[id] }
	m.byFingerprint(isLeftInOld, isLeftInNew)
	// A subset keeps the parts of its accented letters, without their characters or their names.
	m.byFingerprint(
		func(id int) bool { return lostACharacter[id] },
		func(id int) bool { return isLeftInNew(id) && both.new.name(id) == "" })
	m.byFingerprint(
		func(id int) bool { return isLeftInOld(id) && both.old.name(id) == "" },
		func(id int) bool { return m.oldOf[id] == NoGlyph && isEncoded[id] })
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

// byFingerprint matches those of some old and some new glyphs that are as they were, but for
// their names or numbers.
func (m *glyphMatching) byFingerprint(isOld, isNew func(id int) bool) {
	var newIDs []int
	for id := range m.oldOf {
		if isNew(id) {
			newIDs = append(newIDs, id)
		}
	}
	waiting := map[fingerprint.Glyph][]int{}
	for id := range m.oldTaken {
		if len(newIDs) > 0 && isOld(id) {
			likeness := m.both.old.fingerprint(id)
			waiting[likeness] = append(waiting[likeness], id)
		}
	}
	if len(waiting) == 0 {
		return
	}
	for _, id := range newIDs {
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
