package ui

import (
	"fmt"
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/internal/specimen"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// maxStyles is how many styles a family's header names. It counts the rest.
const maxStyles = 20

// familyView is a family in its own type, in two parts that go around a verdict.
type familyView struct {
	typesetter
	resized func()

	header *fyne.Container // its name, and beneath that each style's in that style
	sample *fyne.Container // some text in its regular

	setFrom []string // the title, and the design of each font in the header
}

func newFamilyView(sh *shell.Shell, resized func()) *familyView {
	return &familyView{
		typesetter: typesetter{Shell: sh},
		resized:    resized,
		header:     widgets.Stack(-2),
		sample:     widgets.Stack(0),
	}
}

// resize has the next show set the type anew.
func (v *familyView) resize(sizes typeSizes) {
	v.sizes = sizes
	v.sizes.sampleHeight = float32(int(sizes.sampleHeight * 2 / 3)) // the header has taken some of the room
	v.setFrom = nil
}

// show takes a family with no styles for a plain title. A new verdict on the same
// fonts leaves the view as it is.
func (v *familyView) show(face listing.Typeface) {
	setFrom := []string{face.Name}
	for _, s := range face.Styles {
		setFrom = append(setFrom, s.Design())
	}
	if slices.Equal(setFrom, v.setFrom) {
		return
	}
	v.setFrom = setFrom
	v.restart()
	v.fill(face, nil)
	if len(face.Styles) == 0 {
		return
	}
	regular := face.Regular()
	orders := []specimen.Order{v.order(regular.File, specimen.Request{
		Member: regular.Member, Name: face.Name, NameSize: v.sizes.title, Height: v.sizes.sampleHeight,
	})}
	for _, s := range namedStyles(face) {
		request := specimen.Request{Member: s.Member, Name: styleName(s), NameSize: v.sizes.style}
		orders = append(orders, v.order(s.File, request))
	}
	v.drawAll(orders, func(drawn []specimen.Specimen) {
		v.fill(face, drawn)
		v.resized()
	})
}

func namedStyles(face listing.Typeface) []listing.Style {
	styles := face.Showing()
	return styles[:min(len(styles), maxStyles)]
}

func styleName(s listing.Style) string { return widgets.Shorten(s.Name, 40) }

// fill takes the regular's specimen, then one for each named style. Until they are
// drawn, the names are in the window's own type.
func (v *familyView) fill(face listing.Typeface, drawn []specimen.Specimen) {
	styles := namedStyles(face)
	if drawn == nil {
		drawn = make([]specimen.Specimen, 1+len(styles))
	}
	v.header.Objects = []fyne.CanvasObject{v.titleOf(face.Name, drawn[0].Name)}
	var names *fyne.Container
	for i, s := range styles {
		if i == 0 || s.Slanted() != styles[i-1].Slanted() {
			names = widgets.Flowing(v.sizes.style*0.7, -2)
			v.header.Objects = append(v.header.Objects, widgets.Inset(0, theme.InnerPadding()-1, names))
		}
		names.Objects = append(names.Objects, v.word(styleName(s), drawn[1+i].Name))
	}
	if more := len(face.Showing()) - len(styles); more > 0 {
		names.Objects = append(names.Objects, v.word(fmt.Sprintf("and %d more", more), nil))
	}
	widgets.Settle(v.header, v.sizes.width+2*theme.InnerPadding()) // the names find their lines
	v.sample.Objects = nil
	if drawn[0].Sample != nil {
		v.sample.Add(widgets.AtLeast(0, v.sizes.sampleHeight, v.picture(drawn[0].Sample, drawn[0].RightToLeft)))
	}
}

// word shows a name's picture pixel for pixel, or the name itself if that is nil.
func (v *familyView) word(name string, picture *image.NRGBA) fyne.CanvasObject {
	height := v.sizes.style*specimen.LineHeight + 2
	if picture == nil {
		plain := canvas.NewText(widgets.Ordered(name), theme.Color(widgets.ColorMuted))
		plain.TextSize = v.sizes.style
		return widgets.AtLeast(0, height, plain)
	}
	shown := canvas.NewImageFromImage(picture)
	shown.Resize(v.sizeOf(picture))
	return widgets.AtLeast(shown.Size().Width, height, container.NewWithoutLayout(shown))
}
