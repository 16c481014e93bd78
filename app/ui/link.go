package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// link is a small name that leads somewhere in the window. Fyne's has a label's
// padding, and is for addresses.
type link struct {
	widget.BaseWidget
	label  *canvas.Text
	tapped func()
}

// newLink returns plain text if tapped is nil.
func newLink(s string, tapped func()) fyne.CanvasObject {
	if tapped == nil {
		return small(s, theme.ColorNameForeground)
	}
	l := &link{label: small(s, theme.ColorNamePrimary), tapped: tapped}
	l.ExtendBaseWidget(l)
	return l
}

func (l *link) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(l.label) }
func (l *link) Tapped(*fyne.PointEvent)             { l.tapped() }
func (l *link) Cursor() desktop.Cursor              { return desktop.PointerCursor }
