package fingerprint

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"
)

// key is a rounded point in 64 bits: 31 for x, 31 for y, and 2 for its kind.
type key uint64

const (
	coordinateBits = 31
	coordinateMask = 1<<coordinateBits - 1
	kindBits       = 2
	bias           = 1 << (coordinateBits - 1) // makes a coordinate positive
)

func keyOf(p point, scale float64) key {
	coordinate := func(value float64) key {
		// The conversion keeps a processor from fusing this with the addition in round.
		scaled := float64(value * scale)
		return key(int64(round(scaled))+bias) & coordinateMask
	}
	return (coordinate(p.x)<<coordinateBits|coordinate(p.y))<<kindBits | key(p.kind)
}

func (k key) kind() kind { return kind(k & (1<<kindBits - 1)) }
func (k key) x() int64   { return int64(k >> (coordinateBits + kindBits)) }
func (k key) y() int64   { return int64(k >> kindBits & coordinateMask) }

// fewestPoints is what a contour needs to leave any ink.
const fewestPoints = 3

// contour is a closed contour in its one standard form.
type contour struct {
	keys     []key
	reversed bool // the font has it the other way round
}

// hasher holds memory that is used again for each glyph.
type hasher struct {
	rounded, kept, standard []key
	contours                []contour
	bytes                   []byte
}

func (h *hasher) hash(points []point, scale float64) (glyph Glyph) {
	h.contours = h.contours[:0]
	h.standard = h.standard[:0]
	for contour := range contoursOf(points) {
		h.rounded = h.rounded[:0]
		for _, p := range contour {
			h.rounded = append(h.rounded, keyOf(p, scale))
		}
		h.addContour(withoutRepeats(h.rounded))
	}
	if len(h.contours) == 0 {
		return Glyph{}
	}
	slices.SortStableFunc(h.contours, func(a, b contour) int { return slices.Compare(a.keys, b.keys) })
	h.bytes = h.bytes[:0]
	for _, c := range h.contours {
		h.bytes = binary.BigEndian.AppendUint32(h.bytes, uint32(len(c.keys)))
		for _, k := range c.keys {
			h.bytes = binary.BigEndian.AppendUint64(h.bytes, uint64(k))
			glyph.Curved = glyph.Curved || k.kind() != onCurve
		}
		glyph.Directions *= 3 // an odd factor loses no contour, however many follow
		if c.reversed != h.contours[0].reversed {
			glyph.Directions++
		}
	}
	sum := sha256.Sum256(h.bytes)
	glyph.Outline = max(1, binary.BigEndian.Uint32(sum[:]))
	return glyph
}

// withoutRepeats drops each on-curve point that repeats the one before it.
func withoutRepeats(keys []key) []key {
	repeats := func(a, b key) bool { return a == b && a.kind() == onCurve }
	keys = slices.CompactFunc(keys, repeats)
	if last := len(keys) - 1; last > 0 && repeats(keys[0], keys[last]) {
		return keys[:last]
	}
	return keys
}

func (h *hasher) addContour(keys []key) {
	h.kept = h.kept[:0]
	before := keys[len(keys)-1]
	for i, k := range keys {
		after := keys[0]
		if i+1 < len(keys) {
			after = keys[i+1]
		}
		if !isImplied(before, k, after) {
			h.kept = append(h.kept, k)
		}
		before = k
	}
	if len(h.kept) < fewestPoints {
		return
	}
	start := len(h.standard)
	h.standard = appendLeastRotation(h.standard, h.kept)
	forwards := h.standard[start:]
	slices.Reverse(h.kept)
	h.rounded = appendLeastRotation(h.rounded[:0], h.kept)
	reversed := slices.Compare(h.rounded, forwards) < 0
	if reversed {
		copy(forwards, h.rounded)
	}
	h.contours = append(h.contours, contour{forwards, reversed})
}

// isImplied reports whether a point lies within half a unit of the middle of two
// quadratic handles. Tools drop and restore such points at will.
func isImplied(before, k, after key) bool {
	near := func(twice int64) bool { return -1 <= twice && twice <= 1 }
	return k.kind() == onCurve && before.kind() == quadratic && after.kind() == quadratic &&
		near(before.x()+after.x()-2*k.x()) && near(before.y()+after.y()-2*k.y())
}

// appendLeastRotation takes linear time even where points repeat. Of two starts that
// agree for so many steps, the greater is ruled out with all those steps.
func appendLeastRotation(to, keys []key) []key {
	n := len(keys)
	at := func(i int) key {
		if i >= n {
			i -= n
		}
		return keys[i]
	}
	best, rival, agreed := 0, 1, 0
	for rival < n && agreed < n {
		switch a, b := at(best+agreed), at(rival+agreed); {
		case a == b:
			agreed++
		case a < b:
			rival += agreed + 1
			agreed = 0
		default:
			best = max(best+agreed+1, rival)
			rival = best + 1
			agreed = 0
		}
	}
	return append(append(to, keys[best:]...), keys[:best]...)
}
