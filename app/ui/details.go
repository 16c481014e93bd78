package ui

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/internal/specimen"
	"github.com/fontseal/fontseal/sfnt"
)

// The tabs, in order.
const (
	signaturesTab = iota
	integrityTab
	tablesTab
	aboutTab
)

// details is the pane on the right: a file's specimen, its verdict and its tabs.
type details struct {
	window *window
	scroll *container.Scroll
	page   *fyne.Container
	body   *fyne.Container
	tabs   *container.AppTabs

	file        *judge.File
	member, tab int
	stopDrawing context.CancelFunc
}

func (d *details) build() fyne.CanvasObject {
	d.page, d.body = stack(6), stack(0)
	d.scroll = container.NewVScroll(inset(10, 16, d.page))
	return d.scroll
}

func (d *details) show(f *judge.File) {
	if f == d.file && len(d.page.Objects) > 0 {
		return
	}
	if f == nil || d.file == nil || f.RealPath != d.file.RealPath || d.member >= len(f.Members) {
		d.member, d.scroll.Offset = 0, fyne.Position{}
	}
	d.file = f
	d.fill()
}

func (d *details) fill() {
	f := d.file
	d.tabs = nil
	if f == nil {
		d.page.Objects = []fyne.CanvasObject{muted("No file matches the filter.")}
	} else {
		d.page.Objects = []fyne.CanvasObject{d.header(), flush(d.window.verdictCard(f))}
		if f.Format != "" || f.Label != nil {
			d.page.Objects = append(d.page.Objects, flush(d.tabBar()), d.body)
			d.fillTab()
		}
	}
	d.layOut()
}

func (d *details) layOut() {
	settle(d.scroll.Content, d.scroll.Size().Width)
	d.scroll.Refresh()
}

// tabBar uses Fyne's tabs for their bar alone, so that the page scrolls as one.
func (d *details) tabBar() fyne.CanvasObject {
	integrity := "Integrity"
	if d.file.Format != "" && d.file.Format != sfnt.WOFF2 {
		integrity += fmt.Sprintf(" %d/%d", len(sfnt.Checks())-len(d.file.Failing()), len(sfnt.Checks()))
	}
	d.tabs = container.NewAppTabs()
	for _, title := range []string{"Signatures", integrity, "Tables", "About"} {
		d.tabs.Append(container.NewTabItem(title, stack(0)))
	}
	d.tabs.SelectIndex(d.tab)
	d.tabs.OnSelected = func(*container.TabItem) {
		d.tab = d.tabs.SelectedIndex()
		d.fillTab()
		d.layOut()
	}
	return d.tabs
}

func (d *details) selectTab(tab int) {
	if d.tabs != nil {
		d.tabs.SelectIndex(tab)
	}
}

func (d *details) fillTab() {
	var content fyne.CanvasObject
	switch d.tab {
	case signaturesTab:
		content = d.window.signaturesView(d.file)
	case integrityTab:
		content = integrityView(d.file)
	case tablesTab:
		content = tablesView(d.file, d.member)
	case aboutTab:
		content = factList(report.Facts(d.file, d.member))
	}
	d.body.Objects = []fyne.CanvasObject{content}
}

// header shows the name in the window's own type until the specimen is drawn.
func (d *details) header() fyne.CanvasObject {
	f, name := d.file, ""
	if len(f.Members) > 0 {
		name = f.Members[d.member].Name
	}
	title := stack(0, oneLine(styled(cmp.Or(name, filepath.Base(f.Path)), widget.RichTextStyle{SizeName: theme.SizeNameHeadingText})))
	line := stack(0)
	header := stack(0, atLeast(0, specimen.NameSize*specimen.LineHeight+8, title))
	if d.stopDrawing != nil {
		d.stopDrawing()
	}
	if f.Format != "" && f.Format != sfnt.WOFF2 {
		header.Add(atLeast(0, specimen.LineSize*specimen.LineHeight+8, line))
		d.draw(name, title, line)
	}
	if len(f.Members) > 1 {
		header.Add(flush(d.memberChoice()))
	}
	return header
}

func (d *details) memberChoice() fyne.CanvasObject {
	names := make([]string, len(d.file.Members))
	for i, member := range d.file.Members {
		names[i] = fmt.Sprintf("Font %d of %d   %s", i+1, len(names), shorten(member.Name, 60))
	}
	// A menu makes a widget for every item, so thousands are offered by the page.
	const page = 100
	from := max(d.member-page/2, 0)
	choice := dropdown(names[from:min(from+page, len(names))], d.member-from)
	choice.OnChanged = func(string) {
		d.member = from + choice.SelectedIndex()
		d.fill()
	}
	return choice
}

func (d *details) draw(name string, title, line *fyne.Container) {
	ctx, stop := context.WithCancel(context.Background())
	d.stopDrawing = stop
	scale := d.window.pixelsPerPoint()
	request := specimen.Request{Path: d.file.Path, Member: d.member, Name: name, Scale: scale, Ink: tint(theme.ColorNameForeground, 0xFF)}
	d.window.background(func() func() {
		drawn, err := specimen.Draw(ctx, request)
		return func() {
			switch {
			case ctx.Err() != nil:
				return
			case err != nil:
				line.Objects = []fyne.CanvasObject{oneLine(muted("No specimen: " + err.Error() + "."))}
			default:
				if line.Objects = []fyne.CanvasObject{picture(drawn.Line, scale)}; drawn.Name != nil {
					title.Objects = []fyne.CanvasObject{picture(drawn.Name, scale)}
				}
			}
			title.Refresh()
			line.Refresh()
		}
	})
}

// picture shows an image pixel for pixel, or smaller if it would not fit.
func picture(img *image.NRGBA, scale float32) fyne.CanvasObject {
	shown := canvas.NewImageFromImage(img)
	width, height := float32(img.Rect.Dx())/scale, float32(img.Rect.Dy())/scale
	return container.New(placed{height, func(size fyne.Size) {
		shrink := min(1, (size.Width-theme.InnerPadding())/width)
		put(shown, theme.InnerPadding()-1, float32(int(height*(1-shrink)/2))+2, width*shrink, height*shrink)
	}}, shown)
}

// scrollBy scrolls by half pages.
func (d *details) scrollBy(halves float32) {
	d.scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, -halves*d.scroll.Size().Height/2)})
}
