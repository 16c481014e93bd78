//go:build linux

package e2e

import (
	"bytes"
	"image"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	kit "github.com/fontseal/fontseal/internal/testkit"
)

// pullTheFootOfL moves the lower right corner of the L to the right.
const pullTheFootOfL = `
import sys
from fontTools.ttLib import TTFont
font = TTFont(sys.argv[1])
points = font["glyf"]["L"].coordinates
corner = max(range(len(points)), key=lambda i: points[i][0] - points[i][1])
points[corner] = points[corner][0] + 300, points[corner][1]
font.save(sys.argv[1])
`

func TestAMovedPointIsOverlaidInTheRealWindow(t *testing.T) {
	python := kit.Python(t, "fontTools")
	useIdentity(t, acmeFile, "secret")
	font := kit.Write(t.TempDir(), "Go.ttf", goregular.TTF)
	d := newDesktop(t)
	d.launch()
	d.drop(font)
	d.clickMain()
	d.answer("secret")
	d.until("the font signed", func() bool { return !bytes.Equal(kit.Read(font), goregular.TTF) && d.marks(green, listIcons) > 0 })

	kit.Run(t, "", python, "-c", pullTheFootOfL, font)
	d.drop(font)
	d.until("a single grey L, with the new ink at the end of its foot", func() bool {
		const largestGlyph = 84
		glyph := d.greyInk(image.Rect(370, 250, 980, 600))
		middle := glyph.Min.Add(glyph.Max).Div(2)
		topRight := image.Rect(middle.X, glyph.Min.Y, glyph.Max.X, middle.Y)
		pastTheFoot := image.Rect(glyph.Max.X, middle.Y, glyph.Max.X+20, glyph.Max.Y+2)
		_, isNew := d.line(blue, 5, pastTheFoot)
		return glyph.Dx() > 25 && glyph.Dx() < largestGlyph && glyph.Dy() > glyph.Dx() && d.greyInk(topRight).Empty() && isNew
	})
}

// greyInk returns the bounds of what an overlay's two outlines both cover. Unlike the
// edges of text, that is grey in solid blocks.
func (s screen) greyInk(in image.Rectangle) (bounds image.Rectangle) {
	const block = 4
	isSolid := func(x, y int) bool {
		for i := range block * block {
			pixel := s.at(x+i%block, y+i/block)
			red, blue := int(pixel>>16), int(pixel&0xFF)
			if red < 0xA0 || red > 0xB4 || max(red-blue, blue-red) > 8 {
				return false
			}
		}
		return true
	}
	for y := in.Min.Y; y < in.Max.Y; y++ {
		for x := in.Min.X; x < in.Max.X; x++ {
			if isSolid(x, y) {
				bounds = bounds.Union(image.Rect(x, y, x+block, y+block))
			}
		}
	}
	return bounds
}
