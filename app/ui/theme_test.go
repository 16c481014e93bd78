package ui

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"regexp"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// contrast is WCAG's ratio, of ink over an opaque ground.
func contrast(ink, ground color.Color) float64 {
	luminance := func(c color.Color) (sum float64) {
		r, g, b, _ := c.RGBA()
		for i, channel := range []uint32{r, g, b} {
			linear := math.Pow((float64(channel)/0xFFFF+0.055)/1.055, 2.4)
			sum += []float64{0.2126, 0.7152, 0.0722}[i] * linear
		}
		return sum + 0.05
	}
	pixel := image.NewRGBA(image.Rect(0, 0, 1, 1))
	pixel.Set(0, 0, ground)
	draw.Draw(pixel, pixel.Rect, image.NewUniform(ink), image.Point{}, draw.Over)
	a, b := luminance(pixel.At(0, 0)), luminance(ground)
	return max(a, b) / min(a, b)
}

// textsIn returns the texts that an object draws, those inside widgets too.
func textsIn(o fyne.CanvasObject) (texts []*canvas.Text) {
	for _, part := range test.LaidOutObjects(o) {
		if t, ok := part.(*canvas.Text); ok {
			texts = append(texts, t)
		}
	}
	return texts
}

func TestAMenusShortcutsCanBeRead(t *testing.T) {
	for _, shade := range []string{"light", "dark"} {
		test.NewTempApp(t).Settings().SetTheme(widgets.NewTheme(shade))
		item := fyne.NewMenuItem("Open", func() {})
		item.Shortcut = key(fyne.KeyO)
		texts := textsIn(widget.NewMenu(fyne.NewMenu("", item)))
		if len(texts) < 3 {
			t.Fatalf("the menu draws %d texts, want a label, a modifier and a key", len(texts))
		}
		for _, drawn := range texts {
			if ratio := contrast(drawn.Color, theme.Color(theme.ColorNameMenuBackground)); ratio < 4.5 {
				t.Errorf("in a %s menu, %q has a contrast of %.1f", shade, drawn.Text, ratio)
			}
		}
	}
}

func TestEachToneHasAMarkOfItsOwnThatLooksLikeNoControl(t *testing.T) {
	test.NewTempApp(t).Settings().SetTheme(widgets.NewTheme("light"))
	shape := func(icon fyne.Resource) string {
		return strings.Join(regexp.MustCompile(` d="[^"]*"`).FindAllString(string(icon.Content()), -1), "")
	}
	taken := map[string]string{
		shape(theme.RadioButtonIcon()):        "a radio button",
		shape(theme.RadioButtonCheckedIcon()): "a chosen radio button",
		shape(theme.CheckButtonIcon()):        "a check box",
	}
	for _, tone := range []report.Tone{report.Neutral, report.Good, report.Caution, report.Bad} {
		mark := shape(widgets.ToneIcon(tone))
		if other, found := taken[mark]; found {
			t.Errorf("the mark of tone %d looks like %s", tone, other)
		}
		taken[mark] = "another tone's"
	}
}
