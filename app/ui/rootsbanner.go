package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

// rootsBanner offers Microsoft's roots once for all the open files. It is hidden
// wherever they can't help.
type rootsBanner struct {
	*fyne.Container
	trust    *dialogs.Trust
	sentence *widget.RichText
	fetch    *widgets.Button
}

func newRootsBanner(trust *dialogs.Trust) *rootsBanner {
	b := &rootsBanner{trust: trust, sentence: widgets.OneLine(widgets.Paragraph("")), fetch: trust.Button("", trust.Fetch)}
	row := container.NewBorder(nil, nil, nil, container.NewCenter(b.fetch), widgets.Marked(report.Caution, b.sentence))
	b.Container = container.NewStack(canvas.NewRectangle(widgets.Tint(widgets.ToneColor(report.Caution), 0x1A)), widgets.Inset(6, 10, row))
	b.Hide()
	return b
}

// show brings the banner into line with the open files. It reports whether the
// banner came or went, so that what holds it must be laid out again.
func (b *rootsBanner) show(list *listing.List) (moved bool) {
	files := slices.DeleteFunc(list.All(), func(f *judge.File) bool {
		r := list.ReleaseOf(f.Path)
		return r != nil && r.Differs() // no root would mend it
	})
	sentence, label := listing.RootsOffer(files, b.trust.Microsoft)
	wanted := sentence != "" && b.trust.Loaded
	moved = wanted != b.Visible()
	if !wanted {
		b.Hide()
		return moved
	}
	widgets.SetText(b.sentence, sentence)
	b.fetch.SetText(label)
	widgets.Enable(b.fetch, !b.trust.Jobs.Busy())
	b.Show()
	b.Refresh() // the button's width follows its text
	return moved
}
