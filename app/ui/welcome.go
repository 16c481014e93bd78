package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// newWelcome returns the empty window's drop target.
func newWelcome(sh *shell.Shell, openSample func()) fyne.CanvasObject {
	centered := func(s string, size float32, name fyne.ThemeColorName) *canvas.Text {
		t := canvas.NewText(s, theme.Color(name))
		t.TextSize = size
		t.Alignment = fyne.TextAlignCenter
		return t
	}
	seal := canvas.NewImageFromResource(icon)
	seal.FillMode = canvas.ImageFillContain
	seal.ScaleMode = canvas.ImageScaleFastest
	seal.SetMinSize(fyne.NewSquareSize(128)) // half its pixels, which OpenGL scales well

	target := canvas.NewRectangle(widgets.Tint(theme.ColorNamePrimary, 0x08))
	target.StrokeColor = widgets.Tint(theme.ColorNamePrimary, 0x50)
	target.StrokeWidth = 1.5
	target.CornerRadius = 16

	return widgets.Inset(28, 28, container.NewStack(target, container.NewCenter(widgets.Stack(18,
		seal,
		widgets.Stack(4,
			centered("Drop a release here", 24, theme.ColorNameForeground),
			centered("A folder, a zip or single fonts. See whether it is sound and who signed it, then seal it with one click.", 14, widgets.ColorMuted)),
		container.NewCenter(sh.Button("Try it with a sample font", openSample).With(widget.HighImportance, nil)),
		centered("OTF, TTF, collections, WOFF and WOFF2", 12, widgets.ColorMuted),
	))))
}
