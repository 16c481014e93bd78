package ui

import (
	"image"
	"image/color"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/software"
	"fyne.io/fyne/v2/test"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/font/outline"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

var withoutMarks = strings.NewReplacer("\u200E", "", "\u200F", "")

// painted returns each line that Fyne is given to paint, less the marks of
// direction. Its words are in the order in which they are seen, from the left.
func painted(o fyne.CanvasObject) (lines []string) {
	if !o.Visible() {
		return nil
	}
	var children []fyne.CanvasObject
	switch o := o.(type) {
	case *canvas.Text:
		return []string{withoutMarks.Replace(o.Text)}
	case *fyne.Container:
		children = o.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(o).Objects()
	}
	for _, child := range children {
		lines = append(lines, painted(child)...)
	}
	return lines
}

// Hebrew words, by name, since an editor would reorder them here.
const (
	house = "\u05D1\u05D9\u05EA"
	types = "\u05D2\u05D5\u05E4\u05E0\u05D9\u05DD"

	hebrewName = house + " " + types + " (2026)"
	// The brackets are mirrored as they are painted.
	hebrewNameAsSeen = ")2026( " + types + " " + house
)

func TestHebrewNamesOfFilesAndSignersAreInOrderEverywhere(t *testing.T) {
	h := newHarness(t)
	signer := issuer.Issue(hebrewName)
	h.trustRoot()
	h.signAs(signer)
	h.drop(h.write(hebrewName+".ttf", signedBy(signer, goregular.TTF, dsig.SignOptions{})))
	check := func(place string, atLeast int) {
		t.Helper()
		var lines []string
		h.onUI(func() { lines = painted(h.top()) })
		found := 0
		for _, line := range lines {
			if strings.Contains(line, hebrewNameAsSeen) {
				found++
			} else if strings.Contains(line, house+" "+types) {
				t.Errorf("%s has %+q", place, line)
			}
		}
		if found < atLeast {
			t.Errorf("%s has the name %d times: %+q", place, found, lines)
		}
	}
	check("the window", 4) // the toolbar, the row, the headline and the signature
	h.press("Certificate")
	check("the certificate viewer", 1)
}

func TestRightToLeftTextIsWrappedBeforeItIsOrdered(t *testing.T) {
	h := newHarness(t)
	h.onUI(func() {
		paragraph := widgets.Paragraph(strings.Repeat(house+" ", 12) + types)
		widgets.Settle(paragraph, 200)
		lines := painted(paragraph)
		if len(lines) < 2 || !strings.HasPrefix(lines[len(lines)-1], types) {
			t.Errorf("the last word is not at the left of the last line: %+q", lines)
		}
	})
}

// paintLarge paints a line in black on white, in the window's fonts.
func paintLarge(h *harness, line string, bold bool) (picture image.Image) {
	h.onUI(func() {
		text := canvas.NewText(line, color.Black)
		text.TextSize = 50
		text.TextStyle.Bold = bold
		picture = software.Render(container.NewStack(canvas.NewRectangle(color.White), text), widgets.NewTheme("light"))
	})
	return picture
}

// firstRowWith returns -1 if no pixel is as wanted.
func firstRowWith(picture image.Image, wanted func(color.NRGBA) bool) int {
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if pixel, _ := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA); wanted(pixel) {
				return y
			}
		}
	}
	return -1
}

func TestAThaiToneMarkStandsClearAboveItsVowel(t *testing.T) {
	h := newHarness(t)
	isInk := func(pixel color.NRGBA) bool { return pixel.R < 0x80 }
	for _, bold := range []bool{false, true} {
		vowel := firstRowWith(paintLarge(h, "ที", bold), isInk)
		tone := firstRowWith(paintLarge(h, "ที่", bold), isInk)
		if tone < 1 || vowel-tone < 8 {
			t.Errorf("the vowel starts at row %d, and the tone mark at %d", vowel, tone)
		}
	}
}

// A word whose letters came from two fonts would be in two parts, in the wrong order.
func TestTheWindowsFontsHaveEveryLetterOfUrduPersianAndYiddish(t *testing.T) {
	const words = "ٹیپ کے ہے ڈھڑں پچژگ ײַוואָ"
	for _, bold := range []bool{false, true} {
		font := widgets.NewTheme("").Font(fyne.TextStyle{Bold: bold})
		face := kit.Must(outline.Open(font.Content(), 0)).Face
		for _, letter := range words {
			if _, has := face.NominalGlyph(letter); !has {
				t.Errorf("%s lacks %U", font.Name(), letter)
			}
		}
	}
}

func TestAnEmojiInANameIsInColour(t *testing.T) {
	isOrange := func(pixel color.NRGBA) bool { return pixel.R > 0xC0 && pixel.B < 0x60 }
	if firstRowWith(paintLarge(newHarness(t), "a 🦊", false), isOrange) < 0 {
		t.Error("the fox is not painted")
	}
}
