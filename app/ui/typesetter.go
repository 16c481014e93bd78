package ui

import (
	"context"
	"image"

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

// A title's type, and its room, in points.
const (
	titleSize   = 30
	titleHeight = titleSize*specimen.LineHeight + 4
)

// typesetter sets text in the open fonts for one pane, off the UI thread.
type typesetter struct {
	*shell.Shell
	ctx  context.Context
	stop context.CancelFunc
}

// restart drops the drawings under way, as when the pane moves on.
func (t *typesetter) restart() {
	if t.stop != nil {
		t.stop()
	}
	t.ctx, t.stop = context.WithCancel(context.Background())
}

// draw calls drawn, unless the pane has moved on by then.
func (t *typesetter) draw(f *judge.File, request specimen.Request, drawn func(specimen.Specimen, error)) {
	ctx := t.ctx
	request.Scale = t.PixelsPerPoint()
	request.Ink = widgets.Tint(theme.ColorNameForeground, 0xFF)
	t.Background(func() func() {
		s, err := specimen.Draw(ctx, f.FS, f.Name, request)
		return func() {
			if ctx.Err() == nil {
				drawn(s, err)
			}
		}
	})
}

// title is a name in the window's own type until it is drawn in f, which may be nil.
func (t *typesetter) title(f *judge.File, member int, name string) fyne.CanvasObject {
	title := widgets.Stack(0, plainTitle(name))
	if f != nil {
		t.draw(f, specimen.Request{Member: member, Name: name, NameSize: titleSize}, func(drawn specimen.Specimen, _ error) {
			if drawn.Name != nil {
				fill(title, t.picture(drawn.Name))
			}
		})
	}
	return widgets.AtLeast(0, titleHeight+4, title)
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

// word shows an image pixel for pixel, with a space after it.
func (t *typesetter) word(img *image.NRGBA) fyne.CanvasObject {
	const space = 14
	shown := canvas.NewImageFromImage(img)
	shown.Resize(t.sizeOf(img))
	return widgets.AtLeast(shown.Size().Width+space, shown.Size().Height, container.NewWithoutLayout(shown))
}

// picture shows an image pixel for pixel, or smaller if it would not fit. It lines
// up with the text of a label.
func (t *typesetter) picture(img *image.NRGBA) fyne.CanvasObject {
	shown := canvas.NewImageFromImage(img)
	full := t.sizeOf(img)
	return widgets.Placed(full.Height, func(room fyne.Size) {
		shrink := min(1, max(room.Width-theme.InnerPadding(), 0)/full.Width)
		top := float32(int(full.Height * (1 - shrink) / 2)) // whole points keep it sharp
		widgets.Put(shown, theme.InnerPadding()-1, top+2, full.Width*shrink, full.Height*shrink)
	}, shown)
}
