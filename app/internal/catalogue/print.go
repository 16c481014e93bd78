package catalogue

import (
	"encoding/binary"
	"errors"
	"math"
	"unicode"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/internal/font/fingerprint"
)

// Each character's advance is stored with two flags below it.
const (
	curvedFlag = 1 << iota
	inkFlag
	flagBits = iota
)

const hashSize = 4

// encodePrint writes like beside like, which compresses best: the ranges of characters,
// their advances, the proportions, and last the hashes.
func encodePrint(p fingerprint.Print) (data []byte) {
	put := func(value int64) { data = binary.AppendVarint(data, value) }
	put(int64(p.UnitsPerEm))
	set := setOf(p)
	put(int64(len(set)))
	var last rune
	for _, r := range set {
		put(int64(r.First - last))
		put(int64(r.Last - r.First))
		last = r.Last
	}
	var hashes []byte
	for _, c := range p.Characters {
		value := int64(c.Advance) << flagBits
		if c.Curved {
			value |= curvedFlag
		}
		if c.Outline != 0 {
			value |= inkFlag
			hashes = binary.BigEndian.AppendUint32(hashes, c.Outline)
		}
		put(value)
	}
	put(int64(len(p.Proportions)))
	for _, proportion := range p.Proportions {
		put(int64(proportion.Code))
		put(int64(proportion.Advance))
		for _, edge := range proportion.Box {
			put(int64(edge))
		}
	}
	return append(data, hashes...)
}

func setOf(p fingerprint.Print) (set font.Set) {
	for _, c := range p.Characters {
		set = set.With(font.Range{First: c.Code, Last: c.Code})
	}
	return set
}

var errPrint = errors.New("a font's fingerprints make no sense")

// printReader gives zeros after the first fault, and remembers that.
type printReader struct {
	data   []byte
	broken bool
}

func (r *printReader) number(least, most int64) int64 {
	value, size := binary.Varint(r.data)
	if r.broken || size <= 0 || value < least || value > most {
		r.broken = true
		return 0
	}
	r.data = r.data[size:]
	return value
}

// count reads the number of some things that each take a byte at least.
func (r *printReader) count() int64 { return r.number(0, int64(len(r.data))) }

func (r *printReader) units() int32 { return int32(r.number(math.MinInt32, math.MaxInt32)) }

func (r *printReader) set() (set font.Set) {
	var last, leastGap int64
	for range r.count() {
		first := last + r.number(leastGap, unicode.MaxRune-last)
		last = first + r.number(0, unicode.MaxRune-first)
		set = append(set, font.Range{First: rune(first), Last: rune(last)})
		leastGap = 2
	}
	return set
}

func decodePrint(data []byte) (fingerprint.Print, error) {
	r := &printReader{data: data}
	p := fingerprint.Print{UnitsPerEm: int(r.number(1, math.MaxUint16))}
	set := r.set()
	if r.broken || set.Len() > len(r.data) {
		return p, errPrint
	}
	p.Characters = make([]fingerprint.Character, 0, set.Len())
	for code := range set.All() {
		value := r.number(math.MinInt32<<flagBits, math.MaxInt32<<flagBits|curvedFlag|inkFlag)
		glyph := fingerprint.Glyph{Advance: int32(value >> flagBits), Curved: value&curvedFlag != 0}
		glyph.Outline = uint32(value & inkFlag) // until its hash is read
		p.Characters = append(p.Characters, fingerprint.Character{Code: code, Glyph: glyph})
	}
	for range r.number(0, unicode.MaxASCII) {
		proportion := fingerprint.Proportion{Code: rune(r.number(0, unicode.MaxASCII)), Advance: r.units()}
		for i := range proportion.Box {
			proportion.Box[i] = r.units()
		}
		p.Proportions = append(p.Proportions, proportion)
	}
	for i := range p.Characters {
		if p.Characters[i].Outline == 0 {
			continue
		}
		if len(r.data) < hashSize {
			return p, errPrint
		}
		p.Characters[i].Outline = binary.BigEndian.Uint32(r.data)
		r.data = r.data[hashSize:]
	}
	if r.broken || len(r.data) > 0 {
		return p, errPrint
	}
	return p, nil
}
