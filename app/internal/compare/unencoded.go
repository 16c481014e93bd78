package compare

import "github.com/fontseal/fontseal/app/internal/font/fingerprint"

// matchUnencoded returns the glyphs that no character reaches. It matches them by name, or
// without names by number if the two fonts seem to be numbered alike. Those that are left
// over are matched by their fingerprints, so a renamed glyph has neither come nor gone.
func matchUnencoded(both *drawings, encoded []Glyph) (all []Glyph) {
	oldTaken, newEncoded := make([]bool, both.old.NumGlyphs()), make([]bool, both.new.NumGlyphs())
	for _, g := range encoded {
		if g.Old != NoGlyph {
			oldTaken[g.Old] = true
		}
		if g.New != NoGlyph {
			newEncoded[g.New] = true
		}
	}
	counterpart := counterparts(both, len(oldTaken) == len(newEncoded) && !renumbered(encoded))
	for id, isEncoded := range newEncoded {
		old := counterpart(id)
		if old != NoGlyph {
			oldTaken[old] = true
		}
		if !isEncoded {
			all = append(all, Glyph{Character: NoCharacter, Old: old, New: id})
		}
	}

	waiting := map[fingerprint.Glyph][]int{}
	for id, taken := range oldTaken {
		if !taken {
			likeness := both.old.fingerprint(id)
			waiting[likeness] = append(waiting[likeness], id)
		}
	}
	for i := 0; i < len(all) && len(waiting) > 0; i++ {
		if all[i].Old != NoGlyph {
			continue
		}
		likeness := both.new.fingerprint(all[i].New)
		if alike := waiting[likeness]; len(alike) > 0 {
			all[i].Old = alike[0]
			oldTaken[alike[0]] = true
			waiting[likeness] = alike[1:]
		}
	}
	for id, taken := range oldTaken {
		if !taken {
			all = append(all, Glyph{Character: NoCharacter, Old: id, New: NoGlyph})
		}
	}
	return all
}

// counterparts returns a function that finds a new glyph in the old font by its name or its number.
func counterparts(both *drawings, numberedAlike bool) func(newID int) (oldID int) {
	oldByName := make(map[string]int, both.old.NumGlyphs())
	for id := range both.old.NumGlyphs() {
		if name := both.old.name(id); name != "" {
			oldByName[name] = id
		}
	}
	return func(id int) int {
		name := both.new.name(id)
		old, found := oldByName[name]
		switch {
		case found:
			return old
		case id == 0 || numberedAlike && (name == "" || len(oldByName) == 0):
			return min(id, both.old.NumGlyphs()-1) // glyph 0 is always .notdef
		}
		return NoGlyph
	}
}
