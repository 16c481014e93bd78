package outline

import (
	"math"

	gotext "github.com/go-text/typesetting/font"
)

// withFontMatrix applies the FontMatrix of a CFF glyph's font DICT and then the top
// DICT's, which go-text ignores. In nearly every font they do nothing.
func (f *Font) withFontMatrix(table *cffTable, id gotext.GID, path Path) Path {
	for _, operands := range [][]float64{table.privates[table.fdSelect[id]].fontMatrix, table.fontMatrix} {
		if matrix := f.inFontUnits(operands); matrix != identity {
			path = path.Transformed(matrix)
		}
	}
	return path
}

var identity = Matrix{XX: 1, YY: 1}

// inFontUnits takes out of a FontMatrix the step from font units to the em.
func (f *Font) inFontUnits(m []float64) Matrix {
	const operands, defaultScale = 6, 0.001
	if len(m) != operands {
		return identity
	}
	scale := float64(f.UnitsPerEm())
	switch {
	case m[3] == defaultScale: // tools leave the default in fonts of any em
		scale = 1 / defaultScale
	case math.Abs(m[3]) > 0.1: // in a CID-keyed font, the other matrix takes that step
		scale = 1
	}
	// 1/2048 is stored with as few as two digits.
	snapped := func(factor float64) float64 {
		if math.Abs(factor-1) < 0.005 {
			return 1
		}
		return factor
	}
	return Matrix{
		XX: snapped(scale * m[0]), YX: scale * m[1],
		XY: scale * m[2], YY: snapped(scale * m[3]),
		DX: scale * m[4], DY: scale * m[5],
	}
}
