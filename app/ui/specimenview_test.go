package ui

import (
	"image"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/font/outline"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	kit "github.com/fontseal/fontseal/internal/testkit"
)

func (h *harness) specimen() *specimenView { return h.w.details.file.specimen }

// pictureIn returns the image that a part of the specimen shows, or nil.
func (h *harness) pictureIn(holder *fyne.Container) (picture *image.NRGBA) {
	h.onUI(func() {
		walk(holder, func(o fyne.CanvasObject) {
			if shown, ok := o.(*canvas.Image); ok {
				picture, _ = shown.Image.(*image.NRGBA)
			}
		})
	})
	return picture
}

func TestTheSampleTextIsEditedInPlaceAndStaysFromFontToFont(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("a.ttf", goregular.TTF), h.write("b.ttf", gobold.TTF))
	h.click("a.ttf", 0)
	v := h.specimen()
	sampleWidth := h.pictureIn(v.line).Rect.Dx()
	height := v.content.Size().Height

	h.do(func() { v.editButton.Tapped(nil) })
	h.do(func() { test.Type(h.w.Canvas().Focused(), "a字") })
	h.sees("Not in the font: 字")
	if v.content.Size().Height != height {
		t.Errorf("editing moves the pane by %v", v.content.Size().Height-height)
	}
	h.key(fyne.KeyReturn)
	if v.editor.Visible() || h.pictureIn(v.title) == nil || h.w.TopSheet() != nil {
		t.Errorf("Return does more or less than bring the title back:\n%s", h.text())
	}

	h.click("b.ttf", 0)
	if width := h.pictureIn(v.line).Rect.Dx(); width > sampleWidth/10 {
		t.Errorf("the next font's line is %d wide", width)
	}
	h.do(func() { v.editor.SetText("") })
	h.lacks("Not in the font")
	if width := h.pictureIn(v.line).Rect.Dx(); width < sampleWidth {
		t.Errorf("the sample is not back: the line is %d wide", width)
	}
}

func TestAVariableFontListsItsAxesAndOffersItsInstances(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("a.otf", kit.Read(kit.Shared(t, "cases/files/cff2-subroutines.otf"))), h.write("b.ttf", goregular.TTF))
	h.click("a.otf", 0)
	v := h.specimen()
	h.sees("Weight 200 (200 to 900)")
	lightest := h.pictureIn(v.title)
	if v.variations.instances.Selected != "ExtraLight" {
		t.Errorf("%q is chosen among %q", v.variations.instances.Selected, v.variations.instances.Options)
	}

	h.do(func() { v.variations.instances.SetSelected("Black") })
	h.sees("Weight 900 (200 to 900)")
	if h.pictureIn(v.title).Rect == lightest.Rect {
		t.Error("the title is as it was")
	}

	h.click("b.ttf", 0)
	h.lacks("Weight")
	h.onUI(func() { h.w.files.clicked(slices.IndexFunc(h.w.workspace.Rows(), isNamed("a.otf")), 0) })
	beforeDrawing := v.content.MinSize()
	h.do(func() {})
	h.sees("Weight 200")
	if v.content.MinSize() != beforeDrawing {
		t.Errorf("the specimen goes from %v to %v as it is drawn", beforeDrawing, v.content.MinSize())
	}
}

func isNamed(name string) func(listing.Row) bool {
	return func(row listing.Row) bool { return row.Name == name }
}

func TestEveryInstanceCanBeChosenAndSoCanTheDefault(t *testing.T) {
	offered := offeredInstances(outline.DesignSpace{
		Axes:      []outline.Axis{{Minimum: 100, Default: 400, Maximum: 900}},
		Instances: []outline.Instance{{Name: "Bold", Location: outline.Location{700}}, {Name: "Bold", Location: outline.Location{800}}},
	})
	if got := optionsFor(offered); !slices.Equal(got, []string{"Default", "Bold", "Bold (3)"}) {
		t.Errorf("got %q", got)
	}
}

func TestANewVerdictLeavesTheSpecimenOnShow(t *testing.T) {
	h := newHarness(t)
	h.drop(h.write("a.ttf", goregular.TTF))
	pane := h.w.details.file
	judgedAgain := *pane.file
	h.onUI(func() { pane.show(&judgedAgain) })
	if h.pictureIn(pane.specimen.title) == nil || h.pictureIn(pane.specimen.line) == nil {
		t.Error("the specimen is blank until it is drawn again")
	}
	h.do(func() {})
}
