package catalogue

import (
	"cmp"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/font/fingerprint"
)

// How many different curved outlines must be equal. Unrelated fonts share bars and boxes,
// and now and then a full stop.
const (
	fewestCurves        = 3
	fewestCurvesOfAPart = 10 // see holdsInPart
)

// agreement is how far two fonts have the same characters.
type agreement struct {
	shared, lacking, extra int
	equalOutlines          int
	equalWidths            int
	differing              []rune // in outline or in width

	curved, equalCurved int
	curves              map[uint32]bool // some of the equal ones, up to fewestCurvesOfAPart
}

func agreementOf(stray, shipped fingerprint.Print) agreement {
	a := agreement{curves: map[uint32]bool{}}
	own, other := stray.Characters, shipped.Characters
	for len(own) > 0 || len(other) > 0 {
		switch {
		case len(other) == 0 || len(own) > 0 && own[0].Code < other[0].Code:
			a.extra += counted(own[0])
			own = own[1:]
		case len(own) == 0 || other[0].Code < own[0].Code:
			a.lacking += counted(other[0])
			other = other[1:]
		default:
			a.compare(own[0], other[0])
			own, other = own[1:], other[1:]
		}
	}
	return a
}

// counted is 0 for the control characters, which converters add and drop at will.
func counted(c fingerprint.Character) int {
	if unicode.IsControl(c.Code) {
		return 0
	}
	return 1
}

func (a *agreement) compare(own, other fingerprint.Character) {
	if counted(own) == 0 {
		return
	}
	a.shared++
	if own.Curved || other.Curved {
		a.curved++
	}
	if own.Advance == other.Advance {
		a.equalWidths++
	}
	if own.Outline != other.Outline || own.Advance != other.Advance {
		a.differing = append(a.differing, own.Code)
	}
	if own.Outline != other.Outline {
		return
	}
	a.equalOutlines++
	if own.Curved {
		a.equalCurved++
	}
	if own.Curved && len(a.curves) < fewestCurvesOfAPart {
		a.curves[own.Outline] = true
	}
}

// holds looks only at the characters that both fonts have. A Nerd Font is mostly icons.
func (a agreement) holds() bool { return len(a.curves) >= fewestCurves && 2*a.equalCurved >= a.curved }

// holdsInPart makes a likeness of a copy whose overlaps were removed, as in Google's WOFF
// files. That can redraw more than half of a Cyrillic or Greek subset, which has no Latin
// letters to measure, but it changes no width. A sibling style shares under a fifth.
func (a agreement) holdsInPart() bool {
	return len(a.curves) >= fewestCurvesOfAPart && 3*a.equalCurved >= a.curved && 10*a.equalWidths >= 9*a.shared
}

func (a agreement) kind() lookup.Kind {
	switch {
	case a.holds():
		return lookup.Characters
	case a.holdsInPart():
		return lookup.Likeness
	}
	return lookup.None
}

// isNear reports whether nine in ten of the stray's characters are equal.
func (a agreement) isNear() bool { return a.holds() && 10*a.equalOutlines >= 9*(a.shared+a.extra) }

// compareTo is positive for the better fit: the better kind, then more equal outlines, then
// more equal widths, then the very same set of characters.
func (a agreement) compareTo(other agreement) int {
	otherSet := func(a agreement) int { return min(1, a.lacking+a.extra) }
	return cmp.Or(
		a.kind().Compare(other.kind()),
		a.equalOutlines-other.equalOutlines,
		(a.shared-len(a.differing))-(other.shared-len(other.differing)),
		otherSet(other)-otherSet(a),
	)
}
