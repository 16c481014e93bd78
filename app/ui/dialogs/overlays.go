package dialogs

import (
	"fmt"
	"image"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/internal/report/compared"
	"github.com/fontseal/fontseal/app/ui/internal/overlay"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// Sizes of an overlaid glyph's square, in points.
const tileSize, enlargedSize = 84, 400

// The colours of what only the old glyph covers, and what only the new one does.
const (
	oldInk = theme.ColorNameError
	newInk = theme.ColorNamePrimary
)

// overlaidGlyphs shows redrawn glyphs in rows. A click enlarges one.
func overlaidGlyphs(sh *shell.Shell, glyphs *compare.Glyphs) fyne.CanvasObject {
	tiles := widgets.Flowing(6, 6)
	for i, o := range glyphs.Overlays {
		tile := newGlyphTile(sh, o, tileSize)
		tile.tapped = func() { showEnlarged(sh, glyphs.Overlays, i) }
		captions := widgets.Stack(0, tile, caption(compared.Caption(o)))
		if where := compared.Whereabouts(o); where != "" {
			captions.Add(caption(where))
		}
		tiles.Add(captions)
	}
	return widgets.Stack(4, widgets.Flush(tiles), widgets.Flush(legend("Click a glyph to enlarge it.")))
}

func caption(s string) fyne.CanvasObject {
	return container.NewCenter(widgets.Small(widgets.Shorten(s, 12), widgets.ColorMuted))
}

func legend(hint string) fyne.CanvasObject {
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
	row.Add(widgets.Small(hint, widgets.ColorMuted))
	return row
}

// showEnlarged shows one glyph large, and steps on through the others.
func showEnlarged(sh *shell.Shell, overlays []compare.Overlay, at int) {
	o := overlays[at]
	title := strings.TrimSpace(compared.Caption(o) + "  " + compared.Whereabouts(o))
	picture := container.NewCenter(newGlyphTile(sh, o, enlargedSize))
	sheet := sh.NewSheet(title, "Close", picture, container.NewCenter(legend(fmt.Sprintf("%d of %d", at+1, len(overlays)))))
	if len(overlays) > 1 {
		sheet.WithMain("Next", sheet.Closing(func() { showEnlarged(sh, overlays, (at+1)%len(overlays)) }))
	}
	sheet.Show(nil)
}

// GlyphTile is a square with one glyph's old and new outlines.
type GlyphTile struct {
	widget.BaseWidget
	Picture *canvas.Image // drawn off the UI thread
	tapped  func()
}

func newGlyphTile(sh *shell.Shell, o compare.Overlay, size float32) *GlyphTile {
	tile := &GlyphTile{Picture: canvas.NewImageFromImage(image.NewNRGBA(image.Rect(0, 0, 1, 1)))}
	tile.Picture.SetMinSize(fyne.NewSquareSize(size))
	tile.ExtendBaseWidget(tile)
	scale := sh.PixelsPerPoint()
	inks := overlay.Inks{Old: widgets.Tint(oldInk, 0xFF), New: widgets.Tint(newInk, 0xFF), Both: widgets.Tint(theme.ColorNameForeground, 0x40)}
	sh.Background(func() func() {
		picture := overlay.Draw(o, int(size*scale), float64(scale), inks)
		return func() {
			tile.Picture.Image = picture
			tile.Picture.Refresh()
		}
	})
	return tile
}

// CreateRenderer puts the picture on a panel.
func (t *GlyphTile) CreateRenderer() fyne.WidgetRenderer {
	ground := canvas.NewRectangle(theme.Color(widgets.ColorPanel))
	ground.CornerRadius = theme.SelectionRadiusSize()
	return widget.NewSimpleRenderer(container.NewStack(ground, t.Picture))
}

// Tapped enlarges a small tile.
func (t *GlyphTile) Tapped(*fyne.PointEvent) {
	if t.tapped != nil {
		t.tapped()
	}
}

// Cursor shows whether the tile can be clicked.
func (t *GlyphTile) Cursor() desktop.Cursor {
	if t.tapped == nil {
		return desktop.DefaultCursor
	}
	return desktop.PointerCursor
}
