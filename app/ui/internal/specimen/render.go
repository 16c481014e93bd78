package specimen

import (
	"bytes"
	"errors"
	"image"
	"slices"
	"strings"
	"unicode"

	textrender "github.com/go-text/render"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"

	"github.com/fontseal/fontseal/app/internal/judge/woff2"
	"github.com/fontseal/fontseal/sfnt"
)

const (
	// LineHeight times its size is how high a line is.
	LineHeight = 1.5

	maxWidth = 1600 // points
	baseline = 1.1  // times the size, from the top
)

// samples are tried in order, and the first that the font covers is set.
var samples = []string{
	"The quick brown fox jumps over the lazy dog 0123456789",
	"The quick brown fox jumps over the lazy dog",
	"THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG",
	"Съешь же ещё этих мягких французских булок",
	"Ξεσκεπάζω την ψυχοφθόρα βδελυγμία",
	"أبجد هوز حطي كلمن سعفص قرشت ثخذ ضظغ",
	"דג סקרן שט בים מאוכזב ולפתע מצא חברה",
	"いろはにほへと ちりぬるを",
	"天地玄黄 宇宙洪荒",
}

func render(request Request, files [][]byte) (s Specimen, err error) {
	face, err := load(files[0], request.Member)
	if err != nil {
		return s, err
	}
	if request.Name != "" && covers(face, request.Name) {
		s.Name = set(request.Name, request.NameSize, face, request)
	}
	if request.LineSize == 0 {
		return s, nil
	}
	if s.Text = sampleFor(face); s.Text == "" {
		return s, errors.New("the font has no characters")
	}
	if s.Line = set(s.Text, request.LineSize, face, request); s.Line == nil {
		return s, errors.New("the font's outlines are missing")
	}
	return s, nil
}

func load(data []byte, member int) (*font.Face, error) {
	container, err := sfnt.Parse(data)
	if err == nil && container.Format() == sfnt.WOFF2 {
		container, err = woff2.Unpack(container)
	}
	if err != nil {
		return nil, err
	}
	loaders, err := opentype.NewLoaders(bytes.NewReader(container.Unpacked()))
	if err != nil || member >= len(loaders) {
		return nil, errors.New("the font can't be loaded")
	}
	loaded, err := font.NewFont(loaders[member])
	if err != nil {
		return nil, err
	}
	return font.NewFace(loaded), nil
}

func covers(face *font.Face, text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		glyph, ok := face.NominalGlyph(r)
		return r != ' ' && (!ok || glyph == 0)
	})
}

// sampleFor falls back on the font's own characters, letters before the rest.
func sampleFor(face *font.Face) string {
	const wanted = 24
	if i := slices.IndexFunc(samples, func(text string) bool { return covers(face, text) }); i >= 0 {
		return samples[i]
	}
	var letters, others []rune
	for all := face.Cmap.Iter(); all.Next(); {
		switch r, glyph := all.Char(); {
		case glyph == 0 || unicode.IsSpace(r) || unicode.IsMark(r):
		case unicode.IsLetter(r):
			letters = append(letters, r)
		case unicode.IsGraphic(r) || unicode.Is(unicode.Co, r): // icon fonts live in the private use area
			others = append(others, r)
		}
	}
	slices.Sort(letters)
	slices.Sort(others)
	own := append(letters, others...)
	return string(own[:min(wanted, len(own))])
}

// set returns nil if nothing shows, as with a font whose outlines can't be read.
func set(text string, size float32, face *font.Face, request Request) *image.NRGBA {
	pixels := size * request.Scale
	sheet := image.NewNRGBA(image.Rect(0, 0, int(maxWidth*request.Scale), int(pixels*LineHeight)))
	renderer := textrender.Renderer{FontSize: size, PixScale: request.Scale, Color: request.Ink}
	end := renderer.DrawStringAt(text, sheet, int(request.Scale), int(pixels*baseline), face)
	if slices.Max(sheet.Pix) == 0 {
		return nil
	}
	sheet.Rect.Max.X = min(max(end, 0)+int(pixels/2), sheet.Rect.Max.X) // with room for an italic's overhang
	return sheet
}
