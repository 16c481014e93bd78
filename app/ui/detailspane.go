package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/fontseal/fontseal/app/internal/compare"
	"github.com/fontseal/fontseal/app/ui/comparison"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/shell"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// details is the right half of the window, which scrolls as one page: the
// current file, the release that the current heading belongs to, or several releases.
type details struct {
	scroll   *container.Scroll
	page     *fyne.Container
	file     *filePane
	release  *releasePane
	shipment *shipmentPane
	path     string // of what is on show
	sizes    typeSizes

	comparison *comparison.Pane // in place of the scroll, or nil

	content *fyne.Container // the scroll, and what notices its size
}

func newDetails(sh *shell.Shell, file *filePane, shipment *shipmentPane, release *releasePane) *details {
	d := &details{page: widgets.Stack(0), file: file, release: release, shipment: shipment}
	d.scroll = container.NewVScroll(widgets.Inset(10, 16, d.page))
	d.content = widgets.Placed(0, func(size fyne.Size) {
		d.scroll.Resize(size)
		if d.comparison != nil {
			d.comparison.Content.Resize(size)
		}
		d.followSize(sh)
	}, d.scroll)
	file.resized = d.layOut
	release.resized = d.layOut
	release.family = newFamilyView(sh, d.layOut)
	shipment.resized = d.layOut
	d.resize(sizesFor(fyne.Size{}))
	file.since.expand = func(result *compare.Result) {
		d.showComparison(sh, sinceSigningTitle, result)
		sh.Refresh()
	}
	return d
}

// followSize sets the type anew once the window's edge has come to rest.
func (d *details) followSize(sh *shell.Shell) {
	const rest = 100 * time.Millisecond
	wanted := sizesFor(d.scroll.Size())
	if wanted == d.sizes {
		return
	}
	sh.Background(func() func() {
		time.Sleep(rest)
		return func() {
			if wanted == sizesFor(d.scroll.Size()) && wanted != d.sizes {
				d.resize(wanted)
				sh.Refresh()
			}
		}
	})
}

func (d *details) resize(sizes typeSizes) {
	d.sizes = sizes
	d.file.resize(sizes)
	d.release.resize(sizes)
	d.shipment.resize(sizes)
}

func (d *details) show(list *listing.List) {
	row := list.CurrentRow()
	f := row.File()
	releases := list.Wholes()
	switch {
	case releases != nil:
		d.turnTo("", d.shipment.content)
		d.shipment.show(releases)
	case f != nil:
		d.turnTo(f.RealPath, d.file.content)
		d.file.show(f)
	case row.Release != nil:
		d.turnTo(row.Release.Path, d.release.content)
		d.release.show(row)
	default:
		d.turnTo("", widgets.Muted("No file matches the filter."))
	}
}

// turnTo keeps the place on the page while the same thing is on show.
func (d *details) turnTo(path string, content fyne.CanvasObject) {
	if path != d.path {
		d.closeComparison()
		d.path = path
		d.scroll.Offset = fyne.Position{}
	}
	if len(d.page.Objects) == 0 || d.page.Objects[0] != content {
		d.page.Objects = []fyne.CanvasObject{content}
		d.layOut()
	}
}

// layOut shows a release's sample only where all of it fits beneath the rest.
func (d *details) layOut() {
	room := d.scroll.Size()
	sample := d.release.family.sample
	sample.Hidden = false
	height := widgets.Settle(d.scroll.Content, room.Width)
	if height > room.Height && slices.Contains(d.page.Objects, fyne.CanvasObject(d.release.content)) {
		sample.Hidden = true
		widgets.Settle(d.scroll.Content, room.Width)
	}
	d.scroll.Refresh()
}

// scrollBy scrolls by half pages.
func (d *details) scrollBy(halves float32) {
	distance := halves * d.scroll.Size().Height / 2
	if d.comparison != nil {
		d.comparison.ScrollBy(distance)
		return
	}
	d.scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, -distance)})
}
