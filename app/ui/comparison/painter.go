package comparison

import (
	"context"
	"slices"

	"fyne.io/fyne/v2/theme"

	"github.com/fontseal/fontseal/app/internal/report/compared"
	"github.com/fontseal/fontseal/app/ui/internal/overlay"
	"github.com/fontseal/fontseal/app/ui/internal/specimen"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// The colours of what only the old glyph covers, and what only the new one does.
const (
	oldInk = theme.ColorNameError
	newInk = theme.ColorNamePrimary
)

// maxPictures is several screens of them, or about 70 MB on a Retina screen.
const maxPictures = 400

// painter has glyphs drawn off the UI thread, one font's at a time, and keeps the latest.
type painter struct {
	shell   *shell.Shell
	size    float32 // of a picture, in points
	painted func()

	wanted   []compared.Exhibit
	pictures map[compared.Exhibit]*specimen.GlyphPicture
	cancel   context.CancelFunc // of the drawing that is under way, or nil
}

// picture returns nil for a glyph that has yet to be drawn.
func (p *painter) picture(e compared.Exhibit) *specimen.GlyphPicture { return p.pictures[e] }

// want replaces the glyphs that are to be drawn.
func (p *painter) want(exhibits []compared.Exhibit) {
	p.wanted = exhibits
	p.drawNext()
}

func (p *painter) stop() {
	p.wanted = nil
	p.painted = func() {}
	if p.cancel != nil {
		p.cancel()
	}
}

func (p *painter) drawNext() {
	batch := slices.DeleteFunc(slices.Clone(p.wanted), func(e compared.Exhibit) bool { return p.pictures[e] != nil })
	if p.cancel != nil || len(batch) == 0 {
		return
	}
	pair := batch[0].Pair
	batch = slices.DeleteFunc(batch, func(e compared.Exhibit) bool { return e.Pair != pair })
	request := specimen.GlyphsRequest{Old: pair.Old, New: pair.New, Spots: pair.Spots, Style: p.style()}
	for _, e := range batch {
		request.Glyphs = append(request.Glyphs, e.Glyph)
	}
	ctx, cancel := context.WithCancel(context.Background())
	p.cancel = cancel
	p.shell.Background(func() func() {
		defer cancel()
		pictures, err := specimen.DrawGlyphs(ctx, request)
		if err != nil {
			pictures = slices.Repeat([]specimen.GlyphPicture{{Refusal: err.Error()}}, len(batch))
		}
		return func() {
			p.cancel = nil
			p.keep(batch, pictures)
			p.painted()
			p.drawNext()
		}
	})
}

func (p *painter) keep(batch []compared.Exhibit, pictures []specimen.GlyphPicture) {
	if p.pictures == nil || len(p.pictures) > maxPictures {
		inView := map[compared.Exhibit]*specimen.GlyphPicture{}
		for _, e := range p.wanted {
			inView[e] = p.pictures[e]
		}
		p.pictures = inView
	}
	for i, e := range batch {
		p.pictures[e] = &pictures[i]
	}
}

func (p *painter) style() overlay.Style {
	const opaque, shared, faint = 0xFF, 0x58, 0x28
	scale := p.shell.PixelsPerPoint()
	return overlay.Style{
		Size:           int(p.size * scale),
		PixelsPerPoint: float64(scale),
		Ink:            widgets.Tint(theme.ColorNameForeground, opaque),
		Old:            widgets.Tint(oldInk, opaque),
		New:            widgets.Tint(newInk, opaque),
		Both:           widgets.Tint(theme.ColorNameForeground, shared),
		Guides:         widgets.Tint(theme.ColorNameForeground, faint),
	}
}
