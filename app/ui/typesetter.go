package ui

import (
	"context"
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/ui/internal/specimen"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// typeSizes is the type of a pane, in points. It grows with the pane.
type typeSizes struct {
	width        float32 // between the pane's margins
	title, style float32 // of a font's or a family's name, and of a style's
	sampleHeight float32
}

// sizesFor keeps room beneath the type for a verdict with its buttons, and the tabs.
func sizesFor(pane fyne.Size) typeSizes {
	const (
		usualWidth, usualHeight = 649, 526 // the pane's, in a window as it opens
		margins                 = 48
		kept                    = 320
		sampleShare             = 0.6 // of the height that is not kept
	)
	if pane.IsZero() { // it has not been laid out yet
		pane = fyne.NewSize(usualWidth, usualHeight)
	}
	whole := func(points float32) float32 { return float32(math.Round(float64(points))) }
	growth := min(max(min(pane.Width/usualWidth, pane.Height/usualHeight), 1), 2)
	return typeSizes{
		width:        whole(pane.Width - margins),
		title:        2 * whole(16*growth), // even, for a whole height
		style:        2 * whole(10*growth),
		sampleHeight: whole(min(max((pane.Height-kept)*sampleShare, 72), 560)),
	}
}

func (s typeSizes) titleHeight() float32 { return s.title*specimen.LineHeight + 4 }

// typesetter sets text in the open fonts for one pane, off the UI thread.
type typesetter struct {
	*shell.Shell
	sizes typeSizes
	ctx   context.Context
	stop  context.CancelFunc
}

// restart drops the drawings under way, as when the pane moves on.
func (t *typesetter) restart() {
	if t.stop != nil {
		t.stop()
	}
	t.ctx, t.stop = context.WithCancel(context.Background())
}

// order completes a request with what all of the pane's have in common.
func (t *typesetter) order(f *judge.File, request specimen.Request) specimen.Order {
	request.Width = t.sizes.width
	request.Scale = t.PixelsPerPoint()
	request.Ink = widgets.Tint(theme.ColorNameForeground, 0xFF)
	return specimen.Order{File: specimen.File{FS: f.FS, Name: f.Name}, Request: request}
}

// draw calls drawn, unless the pane has moved on by then.
func (t *typesetter) draw(f *judge.File, request specimen.Request, drawn func(specimen.Specimen, error)) {
	ctx := t.ctx
	request = t.order(f, request).Request
	t.Background(func() func() {
		s, err := specimen.Draw(ctx, f.FS, f.Name, request)
		return func() {
			if ctx.Err() == nil {
				drawn(s, err)
			}
		}
	})
}

// drawAll is draw for a family. It does not call drawn if that can't be drawn.
func (t *typesetter) drawAll(orders []specimen.Order, drawn func([]specimen.Specimen)) {
	ctx := t.ctx
	t.Background(func() func() {
		all, err := specimen.DrawAll(ctx, orders)
		return func() {
			if ctx.Err() == nil && err == nil {
				drawn(all)
			}
		}
	})
}

// title is a name in the window's own type until it is drawn in f, which may be nil.
func (t *typesetter) title(f *judge.File, member int, name string) fyne.CanvasObject {
	title := container.NewStack(t.titleOf(name, nil))
	if f != nil {
		request := specimen.Request{Member: member, Name: name, NameSize: t.sizes.title}
		t.draw(f, request, func(drawn specimen.Specimen, _ error) {
			fill(title, t.titleOf(name, drawn.Name))
		})
	}
	return title
}

// titleOf shows a name's picture, or the name itself if that is nil.
func (t *typesetter) titleOf(name string, picture *image.NRGBA) fyne.CanvasObject {
	if picture == nil {
		return widgets.AtLeast(0, t.sizes.titleHeight(), plainTitle(name))
	}
	return widgets.AtLeast(0, t.sizes.titleHeight(), t.picture(picture, false))
}

// plainTitle is a name in the window's own type.
func plainTitle(name string) fyne.CanvasObject {
	return widgets.OneLine(widgets.Styled(name, widget.RichTextStyle{SizeName: theme.SizeNameHeadingText}))
}

func fill(holder *fyne.Container, o fyne.CanvasObject) {
	holder.Objects = []fyne.CanvasObject{o}
	holder.Refresh()
}

// sizeOf is an image's size in points.
func (t *typesetter) sizeOf(img *image.NRGBA) fyne.Size {
	scale := t.PixelsPerPoint()
	return fyne.NewSize(float32(img.Rect.Dx())/scale, float32(img.Rect.Dy())/scale)
}

// picture shows an image pixel for pixel, or smaller if it would not fit. It lines
// up with the text of a label, at the left or at the right.
func (t *typesetter) picture(img *image.NRGBA, atRight bool) fyne.CanvasObject {
	shown := canvas.NewImageFromImage(img)
	full := t.sizeOf(img)
	return widgets.Placed(0, func(room fyne.Size) {
		left := theme.InnerPadding() - 1
		width := max(room.Width-2*left, 0)
		shrink := min(1, width/full.Width, room.Height/full.Height)
		if atRight {
			left += float32(int(width - full.Width*shrink)) // whole points keep it sharp
		}
		widgets.Put(shown, left, 0, full.Width*shrink, full.Height*shrink)
	}, shown)
}
