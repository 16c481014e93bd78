package font

import "encoding/binary"

const glyphHeaderSize = 10

// AppendPlainGlyph appends a TrueType glyph without what converters write as they please:
// its padding, its hints, its flag for overlaps, and how it abbreviates its points.
// A glyph that is cut off is appended as it is.
func AppendPlainGlyph(plain, data []byte) []byte {
	glyph := NewReader("glyf", data)
	var longer []byte
	switch contours := glyph.Int16(0); {
	case contours == 0:
		return plain
	case contours < 0:
		longer = appendComponents(plain, glyph)
	default:
		longer = appendContours(plain, glyph, contours)
	}
	if !glyph.OK() {
		return append(plain, data...)
	}
	return longer
}

func appendComponents(plain []byte, glyph *Reader) []byte {
	const wordArguments, scale, more, twoScales, matrix = 0x1, 0x8, 0x20, 0x40, 0x80
	const hinted, overlaps = 0x100, 0x400
	plain = append(plain, glyph.Bytes(0, glyphHeaderSize)...)
	at := glyphHeaderSize
	for flags := more; flags&more != 0; {
		flags = glyph.Uint16(at)
		size := 4 + 2*(flags&wordArguments) // the glyph and two arguments
		switch {
		case flags&scale != 0:
			size += 2
		case flags&twoScales != 0:
			size += 4
		case flags&matrix != 0:
			size += 8
		}
		plain = binary.BigEndian.AppendUint16(plain, uint16(flags&^(hinted|overlaps)))
		plain = append(plain, glyph.Bytes(at+2, size)...)
		at += 2 + size
	}
	return plain
}

// appendContours appends the header, the contours' ends, a flag for each point, and its steps.
func appendContours(plain []byte, glyph *Reader, contours int) []byte {
	const onCurve, repeat, cubic = 0x01, 0x08, 0x80
	const xShort, yShort, xSame, ySame = 0x02, 0x04, 0x10, 0x20
	at := glyphHeaderSize + 2*contours
	plain = append(plain, glyph.Bytes(0, at)...)
	start := len(plain)
	end := start + glyph.Uint16(at-2) + 1
	at += 2 + glyph.Uint16(at) // the hints

	data := glyph.data
	for ; len(plain) < end && at < len(data); at++ {
		flag := data[at]
		plain = append(plain, flag)
		if flag&repeat != 0 {
			at++
			for range glyph.Uint8(at) {
				plain = append(plain, flag)
			}
		}
	}
	if len(plain) != end {
		glyph.Refuse()
		return plain
	}
	plain, at = appendSteps(plain, plain[start:end], xShort, xSame, data, at)
	plain, at = appendSteps(plain, plain[start:end], yShort, ySame, data, at)
	if at > len(data) {
		glyph.Refuse()
	}
	for i := start; i < end; i++ {
		plain[i] &= onCurve | cubic
	}
	return plain
}

// appendSteps appends each point's step along one axis, in two bytes. It returns the offset
// after the steps, which is past the data's end if they are cut off.
func appendSteps(plain, flags []byte, short, same byte, data []byte, at int) (_ []byte, next int) {
	for _, flag := range flags {
		var step uint16
		switch {
		case flag&(short|same) == same:
		case flag&short != 0 && at < len(data):
			step = uint16(data[at])
			at++
			if flag&same == 0 { // for a short step, this is the sign
				step = -step
			}
		case at+1 < len(data):
			step = binary.BigEndian.Uint16(data[at:])
			at += 2
		default:
			return plain, len(data) + 1
		}
		plain = binary.BigEndian.AppendUint16(plain, step)
	}
	return plain, at
}
