package comparison

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// lineHeight is how far an arrow key scrolls the summary.
const lineHeight = 48

// keyCatcher is the page's stop for the Tab key. The chosen glyph shows where the keys act.
type keyCatcher struct {
	widget.BaseWidget
	typed func(*fyne.KeyEvent)
}

func newKeyCatcher(typed func(*fyne.KeyEvent)) *keyCatcher {
	k := &keyCatcher{typed: typed}
	k.ExtendBaseWidget(k)
	return k
}

func (*keyCatcher) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewWithoutLayout())
}

func (*keyCatcher) FocusGained()                    {}
func (*keyCatcher) FocusLost()                      {}
func (*keyCatcher) TypedRune(rune)                  {}
func (k *keyCatcher) TypedKey(event *fyne.KeyEvent) { k.typed(event) }

// Focus gives the page the keyboard.
func (p *Pane) Focus() { p.shell.Canvas().Focus(p.keys) }

// TypedKey scrolls the page, or moves among its glyphs once one is chosen.
func (p *Pane) TypedKey(event *fyne.KeyEvent) {
	room := p.scroll.Size().Height
	switch event.Name {
	case fyne.KeyEscape:
		p.closed()
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeySpace:
		p.grid.enlarge()
	case fyne.KeyLeft:
		p.step(-1)
	case fyne.KeyRight:
		p.step(1)
	case fyne.KeyUp:
		p.stepRow(-1)
	case fyne.KeyDown:
		p.stepRow(1)
	case fyne.KeyPageUp:
		p.turn(lineHeight - room)
	case fyne.KeyPageDown:
		p.turn(room - lineHeight)
	case fyne.KeyHome:
		p.turn(-p.page.MinSize().Height)
	case fyne.KeyEnd:
		p.turn(p.page.MinSize().Height)
	}
}

// turn scrolls, and lets go of the chosen glyph.
func (p *Pane) turn(distance float32) {
	p.grid.choose(noCell)
	p.ScrollBy(distance)
}

// step goes to the next glyph or the one before. With none chosen, it takes the first in view.
func (p *Pane) step(by int) {
	if p.grid.current == noCell {
		p.reveal(p.grid.firstFrom(p.scroll.Offset.Y - p.gridTop()))
	} else {
		p.reveal(p.grid.beside(p.grid.current, by))
	}
}

// stepRow goes up or down a row. Above the first row, and with no glyph chosen, it scrolls.
func (p *Pane) stepRow(by int) {
	if next := p.grid.rowBeside(p.grid.current, by); next != noCell {
		p.reveal(next)
	} else if p.grid.current == noCell || by < 0 {
		p.turn(float32(by * lineHeight))
	}
}

// reveal chooses a glyph, and scrolls no further than it takes to show it.
func (p *Pane) reveal(c cell) {
	if c == noCell {
		return
	}
	p.grid.choose(c)
	p.Focus()
	top := p.gridTop() + p.grid.position(c).Y
	lowest := top + rowHeight - p.scroll.Size().Height
	p.scrollTo(min(max(p.scroll.Offset.Y, lowest), top-headingHeight))
}
