package ui

import (
	"image"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/fontseal/fontseal/app/internal/font"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig"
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
	sampleWidth := h.pictureIn(v.sample).Rect.Dx()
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
	if width := h.pictureIn(v.sample).Rect.Dx(); width > sampleWidth/2 {
		t.Errorf("the next font's line is %d wide", width)
	}
	h.do(func() { v.editor.SetText("") })
	h.lacks("Not in the font")
	if width := h.pictureIn(v.sample).Rect.Dx(); width < sampleWidth*3/4 {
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
	offered := offeredInstances(font.DesignSpace{
		Axes:      []font.Axis{{Minimum: 100, Default: 400, Maximum: 900}},
		Instances: []font.Instance{{Name: "Bold", Location: font.Location{700}}, {Name: "Bold", Location: font.Location{800}}},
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
	if h.pictureIn(pane.specimen.title) == nil || h.pictureIn(pane.specimen.sample) == nil {
		t.Error("the specimen is blank until it is drawn again")
	}
	h.do(func() {})
}

func TestTheSpecimenGrowsWithTheWindowAndLeavesTheVerdictInView(t *testing.T) {
	h := newHarness(t)
	changed := signedBy(rival, goregular.TTF, dsig.SignOptions{})
	at, _ := kit.Place(changed, "OS/2")
	changed[at+5]++
	h.drop(h.write("a.ttf", changed))
	small := h.pictureIn(h.specimen().sample).Rect.Size()
	button := h.buttonFor("Repair only")
	pane := h.w.details.scroll
	bottom := func(o fyne.CanvasObject) float32 {
		return h.w.App.Driver().AbsolutePositionForObject(o).Y + o.Size().Height
	}
	if small.Y < 120 || bottom(button) > bottom(pane) {
		t.Errorf("the sample is %v, and the verdict ends at %v of %v", small, bottom(button), bottom(pane))
	}

	h.do(func() { h.w.Resize(fyne.NewSize(1400, 900)) })
	if large := h.pictureIn(h.specimen().sample).Rect.Size(); large.Y < small.Y*3/2 || large.X <= small.X {
		t.Errorf("the sample goes from %v to %v", small, large)
	}
}

func TestAnInitialJKeepsItsHook(t *testing.T) {
	test.NewTempApp(t).Settings().SetTheme(widgets.NewTheme("light"))
	wrapped := widgets.Paragraph("Wwwwwwwwwwww Jost")
	widgets.Settle(wrapped, 150)
	for _, o := range []fyne.CanvasObject{widgets.Small("Jost", widgets.ColorMuted), widgets.Strong("Jost"), wrapped} {
		lines := painted(o)
		last := lines[len(lines)-1]
		before, _, _ := strings.Cut(last, "J")
		const hook = 78 // the J's overhang in Noto Sans, in thousandths of the em
		if room := fyne.MeasureText(before, 1000, fyne.TextStyle{}).Width; room < hook || room > 2*hook {
			t.Errorf("%q leaves %v before the J", lines, room)
		}
	}
}
