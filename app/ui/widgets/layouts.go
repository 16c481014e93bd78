package widgets

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
)

// Columns lays objects side by side at given widths, from the top. The column of
// width 0 takes what is left, and asks for nothing, so long text wraps or is cut
// short instead of widening the window.
type Columns []float32

func (c Columns) fixed() (total float32) {
	for _, width := range c {
		total += width
	}
	return total
}

func (c Columns) width(column int, total float32) float32 {
	if c[column] == 0 {
		return max(total-c.fixed(), 0)
	}
	return c[column]
}

func (c Columns) MinSize(objects []fyne.CanvasObject) fyne.Size {
	size := fyne.NewSize(c.fixed(), 0)
	for _, o := range objects {
		size.Height = max(size.Height, o.MinSize().Height)
	}
	return size
}

func (c Columns) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var x float32
	for i, o := range objects {
		width := c.width(i, size.Width)
		o.Move(fyne.NewPos(x, 0))
		o.Resize(fyne.NewSize(width, o.MinSize().Height))
		x += width
	}
}

// Placed lays objects out with a function, at a fixed height.
func Placed(height float32, place func(fyne.Size), objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(placing{height, place}, objects...)
}

type placing struct {
	height float32
	place  func(fyne.Size)
}

func (p placing) MinSize([]fyne.CanvasObject) fyne.Size        { return fyne.NewSize(0, p.height) }
func (p placing) Layout(_ []fyne.CanvasObject, size fyne.Size) { p.place(size) }

// Put moves and sizes an object.
func Put(o fyne.CanvasObject, x, y, width, height float32) {
	o.Move(fyne.NewPos(x, y))
	o.Resize(fyne.NewSize(width, height))
}

// Settle lays an object out at a width until its wrapped text has found its
// height, and returns that.
func Settle(o fyne.CanvasObject, width float32) float32 {
	for range 2 {
		o.Resize(fyne.NewSize(width, o.MinSize().Height+1)) // a new size, or nothing is laid out
		o.Resize(fyne.NewSize(width, o.MinSize().Height))
	}
	return o.MinSize().Height
}

// Stack lays objects out from the top down, with a gap that may be negative.
func Stack(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(gap), objects...)
}

// Lines stacks text closer than its own padding would.
func Lines(objects ...fyne.CanvasObject) *fyne.Container { return Stack(-10, objects...) }

// Inset leaves margins around an object.
func Inset(vertical, horizontal float32, o fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(vertical, vertical, horizontal, horizontal), o)
}

// Flush lines an object up with the text of the labels around it.
func Flush(objects ...fyne.CanvasObject) *fyne.Container {
	return Inset(0, theme.InnerPadding(), Stack(theme.Padding(), objects...))
}

// OnPanel puts an object on the colour of the bars and the list.
func OnPanel(o fyne.CanvasObject) *fyne.Container {
	return container.NewStack(canvas.NewRectangle(theme.Color(ColorPanel)), o)
}

// AtLeast gives an object a minimum size.
func AtLeast(width, height float32, o fyne.CanvasObject) *fyne.Container {
	strut := canvas.NewRectangle(nil)
	strut.SetMinSize(fyne.NewSize(width, height))
	return container.NewStack(strut, o)
}

// Frame lays out a bar, a middle and a bar with no gaps between them.
type Frame struct{}

func (Frame) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(900, 500) }

func (Frame) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	top := objects[0].MinSize().Height
	bottom := objects[2].MinSize().Height
	Put(objects[0], 0, 0, size.Width, top)
	Put(objects[1], 0, top, size.Width, size.Height-top-bottom)
	Put(objects[2], 0, size.Height-bottom, size.Width, bottom)
}

// Sidebar lays out a pane, a line and a wider pane.
type Sidebar struct{}

func (Sidebar) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (Sidebar) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	left := float32(int(min(size.Width*0.35, 520)))
	Put(objects[0], 0, 0, left, size.Height)
	Put(objects[1], left, 0, 1, size.Height)
	Put(objects[2], left+1, 0, size.Width-left-1, size.Height)
}

// flow lays objects out like words, in as many lines as they need.
type flow struct{ across, down, height float32 }

// Flowing returns an empty container that lays objects out like words, with gaps
// across and down.
func Flowing(across, down float32) *fyne.Container {
	return container.New(&flow{across: across, down: down})
}

func (f *flow) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(0, f.height) }

func (f *flow) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	var x, y float32
	f.height = 0
	for _, o := range objects {
		own := o.MinSize()
		if x > 0 && x+own.Width > size.Width {
			x, y = 0, f.height+f.down
		}
		Put(o, x, y, own.Width, own.Height)
		x = wholePoints(x + own.Width + f.across)
		f.height = max(f.height, wholePoints(y+own.Height))
	}
}

// wholePoints rounds a position, which keeps a picture there sharp.
func wholePoints(position float32) float32 { return float32(math.Round(float64(position))) }
