package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
)

// rootsBanner offers Microsoft's roots once for all the open files. It is hidden
// wherever they can't help.
type rootsBanner struct {
	*fyne.Container
	trust    *trustDialogs
	sentence *widget.RichText
	fetch    *button
}

func newRootsBanner(trust *trustDialogs) *rootsBanner {
	b := &rootsBanner{trust: trust, sentence: oneLine(paragraph("")), fetch: trust.button("", trust.fetch)}
	row := container.NewBorder(nil, nil, nil, container.NewCenter(b.fetch), marked(report.Caution, b.sentence))
	b.Container = container.NewStack(canvas.NewRectangle(tint(tones[report.Caution].color, 0x1A)), inset(6, 10, row))
	b.Hide()
	return b
}

// show brings the banner into line with the open files. It reports whether the
// banner came or went, so that what holds it must be laid out again.
func (b *rootsBanner) show(files []*judge.File) (moved bool) {
	sentence, label := listing.RootsOffer(files, b.trust.microsoft)
	wanted := sentence != "" && b.trust.loaded
	if moved = wanted != b.Visible(); !wanted {
		b.Hide()
		return moved
	}
	setText(b.sentence, sentence)
	b.fetch.SetText(label)
	enable(b.fetch, !b.trust.jobs.Busy())
	b.Show()
	b.Refresh() // the button's width follows its text
	return moved
}
