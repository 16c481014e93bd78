package ui

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/internal/listing"
	"github.com/fontseal/fontseal/app/ui/internal/specimen"
	"github.com/fontseal/fontseal/app/ui/widgets"
)

const (
	styleSize = 17 // points

	// The pane names so many, and counts the rest.
	maxStyles, maxPlaces = 20, 3
)

// releasePane is a release as a whole: the family in its own type, one verdict
// with what needs attention, and what is in it.
type releasePane struct {
	typesetter
	list       *listing.List
	steps      nextSteps
	signatures signaturesView
	signer     func() listing.Signer
	revealed   func()
	resized    func()

	content *fyne.Container
	header  fyne.CanvasObject
	setFrom []string // the SHA-256 of each font that the header is set in

	release *listing.Release
	by      listing.Signer
}

func (p *releasePane) show(r *listing.Release) {
	by := p.signer()
	if r == p.release && by == p.by {
		return
	}
	p.release, p.by = r, by
	p.setHeader()
	p.content.Objects = []fyne.CanvasObject{p.header, p.verdict(), widgets.FactList(r.Contents())}
	if r.Seal != nil && len(r.Seal.Signatures()) > 0 {
		p.content.Objects = append(p.content.Objects, widgets.Flush(widget.NewSeparator()), p.signatures.list(r.Seal))
	}
	p.resized()
}

// setHeader sets the family's name, and beneath it each style's in that style.
// A new verdict on the same fonts leaves it as it is.
func (p *releasePane) setHeader() {
	face, found := p.release.Typeface()
	styles, setFrom := face.Styles, []string{p.release.Path}
	for _, s := range styles {
		setFrom = append(setFrom, s.File.SHA256)
	}
	if slices.Equal(setFrom, p.setFrom) {
		return
	}
	p.restart()
	if !found {
		p.header, p.setFrom = p.title(nil, 0, p.release.Title()), setFrom
		return
	}
	regular, names := face.Regular(), widgets.Flowing(0, 0)
	p.header, p.setFrom = widgets.Stack(-4, p.title(regular.File, regular.Member, face.Name), widgets.Inset(0, theme.InnerPadding()-1, names)), setFrom
	for _, s := range styles[:min(len(styles), maxStyles)] {
		names.Add(p.styleName(s))
	}
	if len(styles) > maxStyles {
		names.Add(widgets.Small(fmt.Sprintf("and %d more", len(styles)-maxStyles), widgets.ColorMuted))
	}
}

// styleName is in the window's own type until it is drawn.
func (p *releasePane) styleName(s listing.Style) fyne.CanvasObject {
	name := widgets.Shorten(s.Name, 40)
	plain := canvas.NewText(widgets.Ordered(name)+"   ", theme.Color(widgets.ColorMuted))
	plain.TextSize = styleSize
	holder := container.NewStack(plain)
	p.draw(s.File, specimen.Request{Member: s.Member, Name: name, NameSize: styleSize}, func(drawn specimen.Specimen, err error) {
		if err == nil && drawn.Name != nil {
			fill(holder, p.word(drawn.Name))
			p.resized()
		}
	})
	return widgets.AtLeast(0, styleSize*specimen.LineHeight+2, holder)
}

func (p *releasePane) verdict() fyne.CanvasObject {
	o := p.release.Overview(p.by)
	var reasons []fyne.CanvasObject
	for _, reason := range o.Reasons {
		reasons = append(reasons, widgets.Beneath(widgets.Paragraph(reason)))
	}
	for _, note := range o.Notes {
		reasons = append(reasons, widgets.Marked(note.Tone, widgets.Paragraph(note.Sentence)))
		if len(note.Places) > 0 {
			reasons = append(reasons, widgets.Beneath(widgets.Stack(0, p.places(note), widgets.AtLeast(0, 14, widgets.Stack(0)))))
		}
	}
	return widgets.VerdictCard(o.Tone, o.Headline, reasons, p.steps.forRelease(p.release))
}

// places names a note's files. One that has a row leads to it.
func (p *releasePane) places(note listing.Note) fyne.CanvasObject {
	names, r := widgets.Flowing(14, 2), p.release
	for _, place := range note.Places[:min(len(note.Places), maxPlaces)] {
		var open func()
		if path := r.PathAt(place); path != "" {
			open = func() {
				p.list.Reveal(path)
				p.revealed()
			}
		}
		names.Add(widgets.NewLink(widgets.Shorten(r.Shortened(place), 64), open))
	}
	if more := len(note.Places) - maxPlaces; more > 0 {
		names.Add(widgets.NewLink(fmt.Sprintf("and %d more…", more), func() {
			rows := make([]dialogs.OutcomeRow, len(note.Places))
			for i, place := range note.Places {
				rows[i] = dialogs.OutcomeRow{Tone: note.Tone, Name: r.Shortened(place)}
			}
			dialogs.NewOutcomeSheet(p.Shell, strings.TrimSuffix(note.Sentence, ":"), rows).Show(nil)
		}))
	}
	return widgets.Inset(0, theme.InnerPadding(), widgets.Stack(0, widgets.AtLeast(0, 4, widgets.Stack(0)), names))
}
