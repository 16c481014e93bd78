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

// Sizes of specimens, in points.
const titleSize, lineSize = 30, 18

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
	request.Scale, request.Ink = t.PixelsPerPoint(), widgets.Tint(theme.ColorNameForeground, 0xFF)
	t.Background(func() func() {
		s, err := specimen.Draw(ctx, f.FS, f.Name, request)
		return func() {
			if ctx.Err() == nil {
				drawn(s, err)
			}
		}
	})
}

// title is a name in the window's own type until it is drawn in f, which may be
// nil. line, unless it is nil, gets a line of text.
func (t *typesetter) title(f *judge.File, member int, name string, line *fyne.Container) fyne.CanvasObject {
	title := widgets.Stack(0, widgets.OneLine(widgets.Styled(name, widget.RichTextStyle{SizeName: theme.SizeNameHeadingText})))
	request := specimen.Request{Member: member, Name: name, NameSize: titleSize}
	if line != nil {
		request.LineSize = lineSize
	}
	if f != nil {
		t.draw(f, request, func(drawn specimen.Specimen, err error) {
			if drawn.Name != nil {
				fill(title, t.picture(drawn.Name))
			}
			switch {
			case line == nil:
			case err != nil:
				fill(line, widgets.OneLine(widgets.Muted("No specimen: "+err.Error()+".")))
			default:
				fill(line, t.picture(drawn.Line))
			}
		})
	}
	return widgets.AtLeast(0, titleSize*specimen.LineHeight+8, title)
}

func fill(holder *fyne.Container, o fyne.CanvasObject) {
	holder.Objects = []fyne.CanvasObject{o}
	holder.Refresh()
}

// word shows an image pixel for pixel, with a space after it.
func (t *typesetter) word(img *image.NRGBA) fyne.CanvasObject {
	const space = 6
	shown, scale := canvas.NewImageFromImage(img), t.PixelsPerPoint()
	width, height := float32(img.Rect.Dx())/scale, float32(img.Rect.Dy())/scale
	widgets.Put(shown, 0, 0, width, height)
	return widgets.AtLeast(width+space, height, container.NewWithoutLayout(shown))
}

// picture shows an image pixel for pixel, or smaller if it would not fit.
func (t *typesetter) picture(img *image.NRGBA) fyne.CanvasObject {
	shown, scale := canvas.NewImageFromImage(img), t.PixelsPerPoint()
	width, height := float32(img.Rect.Dx())/scale, float32(img.Rect.Dy())/scale
	return widgets.Placed(height, func(size fyne.Size) {
		shrink := min(1, (size.Width-theme.InnerPadding())/width)
		widgets.Put(shown, theme.InnerPadding()-1, float32(int(height*(1-shrink)/2))+2, width*shrink, height*shrink)
	}, shown)
}
