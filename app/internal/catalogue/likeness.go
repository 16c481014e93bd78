package catalogue

import (
	"encoding/binary"
	"hash/crc32"
	"math"

	"github.com/fontseal/fontseal/app/internal/catalogue/lookup"
	"github.com/fontseal/fontseal/app/internal/font/fingerprint"
)

// A likeness takes four in five of ten letters and digits at least, each within
// tolerance. A sibling style reaches about 15%.
const (
	tolerance   = 0.002 // of the em
	fewestAlike = 10
	likelyShare = 0.8

	// cellSize is the step of the grid by which proportions are indexed, in ems. Round
	// numbers of units rarely lie near its lines.
	cellSize = 0.0293
)

// cellKeys returns the keys of the grid's cells that lie within some reach of a letter.
func cellKeys(letter fingerprint.Proportion, unitsPerEm int, reach float64) (keys []lookup.Key) {
	cell := func(value float64) int16 { return int16(math.Round(value / cellSize)) }
	var visit func(prefix []byte, rest []float64)
	visit = func(prefix []byte, rest []float64) {
		if len(rest) == 0 {
			keys = append(keys, lookup.Key(crc32.ChecksumIEEE(prefix)))
			return
		}
		low, high := cell(rest[0]-reach), cell(rest[0]+reach)
		visit(binary.BigEndian.AppendUint16(prefix, uint16(low)), rest[1:])
		if high != low {
			visit(binary.BigEndian.AppendUint16(prefix, uint16(high)), rest[1:])
		}
	}
	measures := letter.InEms(unitsPerEm)
	visit(append(make([]byte, 0, 1+2*len(measures)), byte(letter.Code)), measures[:])
	return keys
}

// likenessKeys files a print in every cell where a likeness of it could fall, so that
// a search need look in only one for each letter.
func likenessKeys(p fingerprint.Print) (keys []lookup.Key) {
	for _, proportion := range p.Proportions {
		keys = append(keys, cellKeys(proportion, p.UnitsPerEm, tolerance)...)
	}
	return keys
}

// likeness is how near two fonts' proportions are.
type likeness struct {
	alike, compared int
	distance        float64 // of those that are alike, on average
}

func likenessOf(stray, shipped fingerprint.Print) (l likeness) {
	const slack = 1e-9 // two units in a thousand are within tolerance, however they are computed
	for distance := range stray.Distances(shipped) {
		l.compared++
		if distance <= tolerance+slack {
			l.alike++
			l.distance += distance
		}
	}
	l.distance /= float64(max(1, l.alike))
	return l
}

func (l likeness) holds() bool {
	return l.compared >= fewestAlike && float64(l.alike) >= likelyShare*float64(l.compared)
}

func (l likeness) closerThan(other likeness) bool {
	return l.alike > other.alike || l.alike == other.alike && l.distance < other.distance
}
