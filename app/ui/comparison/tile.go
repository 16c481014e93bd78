package comparison

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/report/compared"
	"github.com/fontseal/fontseal/app/ui/internal/specimen"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/internal/text"
)

// Tile is one glyph in a square, with its side bearings in the lower corners and its name beneath.
type Tile struct {
	widget.BaseWidget
	Exhibit compared.Exhibit
	Picture *specimen.GlyphPicture // nil until it is drawn
	Chosen  bool

	side   float32
	tapped func() // nil for an enlarged glyph

	ground      *canvas.Rectangle
	image       *canvas.Image
	left, right *canvas.Text
	refusal     *widget.RichText
	name, codes *widgets.FittedText
}

func newTile(side float32) *Tile {
	t := &Tile{
		side:    side,
		ground:  canvas.NewRectangle(theme.Color(widgets.ColorPanel)),
		image:   &canvas.Image{},
		left:    widgets.Small("", widgets.ColorMuted),
		right:   widgets.Small("", widgets.ColorMuted),
		refusal: widgets.Muted(""),
		name:    widgets.NewFittedText(widgets.Small("", theme.ColorNameForeground)),
		codes:   widgets.NewFittedText(widgets.Small("", widgets.ColorMuted)),
	}
	t.ground.CornerRadius = theme.SelectionRadiusSize()
	t.ground.StrokeColor = theme.Color(theme.ColorNamePrimary)
	t.left.TextSize = theme.CaptionTextSize() - 1
	t.right.TextSize = t.left.TextSize
	t.right.Alignment = fyne.TextAlignTrailing
	t.name.Alignment = fyne.TextAlignCenter
	t.codes.Alignment = fyne.TextAlignCenter
	t.ExtendBaseWidget(t)
	t.Resize(t.MinSize())
	return t
}

// show does nothing if the tile shows all that already.
func (t *Tile) show(e compared.Exhibit, picture *specimen.GlyphPicture, chosen bool) {
	const inset, chosenWidth = 3, 2
	if t.Exhibit == e && t.Picture == picture && t.Chosen == chosen {
		return
	}
	t.Exhibit, t.Picture, t.Chosen = e, picture, chosen
	t.ground.StrokeWidth = 0
	if chosen {
		t.ground.StrokeWidth = chosenWidth
	}
	t.showPicture()
	t.name.Whole = e.Label()
	t.codes.Whole = e.Caption()
	for _, square := range []fyne.CanvasObject{t.ground, t.image, t.refusal} {
		widgets.Put(square, 0, 0, t.side, t.side)
	}
	widgets.Put(t.left, inset, t.side-captionHeight, t.side-2*inset, captionHeight)
	widgets.Put(t.right, inset, t.side-captionHeight, t.side-2*inset, captionHeight)
	t.name.Put(0, t.side, t.side, captionHeight)
	t.codes.Put(0, t.side+captionHeight, t.side, captionHeight)
	t.Refresh()
}

func (t *Tile) showPicture() {
	t.image.Hidden = t.Picture == nil || t.Picture.Image == nil
	t.left.Text, t.right.Text = "", ""
	refusal := ""
	switch {
	case t.Picture == nil:
	case t.Picture.Image == nil && t.side > tileSize:
		refusal = text.Sentence(t.Picture.Refusal)
	case t.Picture.Image == nil:
		refusal = "Can't be drawn"
	default:
		t.image.Image = t.Picture.Image
	}
	if t.Picture != nil && t.Picture.HasInk {
		t.left.Text = compared.SideBearing(t.Picture.Left)
		t.right.Text = compared.SideBearing(t.Picture.Right)
	}
	widgets.SetText(t.refusal, refusal)
}

// MinSize is the square and two lines.
func (t *Tile) MinSize() fyne.Size { return fyne.NewSize(t.side, t.side+2*captionHeight) }

// CreateRenderer is for Fyne.
func (t *Tile) CreateRenderer() fyne.WidgetRenderer {
	parts := container.NewWithoutLayout(t.ground, t.image, t.refusal, t.left, t.right, t.name.Text, t.codes.Text)
	return widget.NewSimpleRenderer(parts)
}

// Tapped enlarges a small tile.
func (t *Tile) Tapped(*fyne.PointEvent) {
	if t.tapped != nil {
		t.tapped()
	}
}

// Cursor shows whether the tile can be clicked.
func (t *Tile) Cursor() desktop.Cursor {
	if t.tapped == nil {
		return desktop.DefaultCursor
	}
	return desktop.PointerCursor
}

// legend says which colour is which.
func legend() fyne.CanvasObject {
	row := container.NewHBox()
	for _, key := range []struct {
		word string
		ink  fyne.ThemeColorName
	}{{"Old", oldInk}, {"New", newInk}} {
		swatch := canvas.NewRectangle(theme.Color(key.ink))
		swatch.SetMinSize(fyne.NewSquareSize(9))
		row.Add(container.NewCenter(swatch))
		row.Add(widgets.Small(key.word+"  ", theme.ColorNameForeground))
	}
	return row
}
