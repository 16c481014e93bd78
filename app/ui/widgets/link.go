package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Link is a small name that leads somewhere in the window. Fyne's has a label's
// padding, and is for addresses.
type Link struct {
	widget.BaseWidget
	Label  *canvas.Text
	tapped func()
}

// NewLink returns plain text if tapped is nil.
func NewLink(s string, tapped func()) fyne.CanvasObject {
	if tapped == nil {
		return Small(s, theme.ColorNameForeground)
	}
	l := &Link{Label: Small(s, theme.ColorNamePrimary), tapped: tapped}
	l.ExtendBaseWidget(l)
	return l
}

func (l *Link) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(l.Label) }
func (l *Link) Tapped(*fyne.PointEvent)             { l.tapped() }
func (l *Link) Cursor() desktop.Cursor              { return desktop.PointerCursor }
