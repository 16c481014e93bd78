package fingerprint

import (
	"slices"
	"testing"

	gotext "github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/font/outline"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func TestPathsAreThoseThatGoTextDraws(t *testing.T) {
	for _, data := range [][]byte{goregular.TTF, goitalic.TTF} {
		reader, _ := readerOf(data)
		drawn := kit.Must(outline.Open(data, 0))
		for id := range gotext.GID(drawn.NumGlyphs()) {
			if got, want := kit.Must(reader.Path(id)), kit.Must(drawn.Glyph(id)); !slices.Equal(got, want) {
				t.Fatalf("glyph %d is %v, want %v", id, got, want)
			}
		}
		if reader.outlines != nil {
			t.Error("the font was loaded all the same")
		}
	}
}

func TestAContourMayStartOffTheCurve(t *testing.T) {
	type at = opentype.SegmentPoint
	a, b, c := point{x: 0, y: 0, kind: quadratic}, point{x: 8, y: 0, kind: quadratic}, point{x: 8, y: 8, kind: onCurve}
	move := func(to at) opentype.Segment { return opentype.Segment{Op: opentype.SegmentOpMoveTo, Args: [3]at{to}} }
	curve := func(by, to at) opentype.Segment {
		return opentype.Segment{Op: opentype.SegmentOpQuadTo, Args: [3]at{by, to}}
	}
	toMiddle, toCorner := curve(at{}, at{X: 4}), curve(at{X: 8}, at{X: 8, Y: 8})
	for _, test := range []struct {
		contour []point
		want    outline.Path
	}{
		{[]point{a, b, c}, outline.Path{move(at{X: 4}), toCorner, toMiddle}},
		{[]point{b, c, a}, outline.Path{move(at{X: 8, Y: 8}), toMiddle, toCorner}},
		{[]point{c, a, b}, outline.Path{move(at{X: 8, Y: 8}), toMiddle, toCorner}},
	} {
		if got := appendSegments(nil, test.contour); !slices.Equal(got, test.want) {
			t.Errorf("%v gives %v, want %v", test.contour, got, test.want)
		}
	}
}
