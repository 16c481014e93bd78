package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
)

const noSignature = "A signature lets anyone confirm that a font comes from you and has not changed since. It leaves the outlines and every other table as they are."

// signaturesView is the tab of signers, time stamps and their chains.
type signaturesView struct {
	viewer      *certificateViewer
	importRoots func()
}

func (v signaturesView) list(f *judge.File) *fyne.Container {
	view, signatures := stack(4), f.Signatures()
	for i, s := range signatures {
		if len(signatures) > 1 {
			view.Add(strong(fmt.Sprintf("Signature %d of %d", i+1, len(signatures))))
		}
		view.Add(factList(report.SignatureFacts(f, s)))
		for _, chain := range report.Chains(s) {
			view.Add(field(chain.Of+" chain", v.chainPicture(chain)))
		}
	}
	return view
}

// of is the list with the background to it.
func (v signaturesView) of(f *judge.File) fyne.CanvasObject {
	view := v.list(f)
	for _, explanation := range report.Explanations(f) {
		view.Add(muted(explanation))
	}
	if len(view.Objects) == 0 {
		view.Add(muted(noSignature))
	}
	return view
}

// chainPicture draws a chain as steps down from its root. Each certificate opens
// the viewer.
func (v signaturesView) chainPicture(chain report.NamedChain) fyne.CanvasObject {
	const step, rowHeight, nodeHeight, longestName = 20, 33, 28, 44
	var nodes []*button
	if chain.MissingRoot != "" {
		missing := v.viewer.button("Missing: "+shorten(chain.MissingRoot, longestName), v.importRoots)
		nodes = append(nodes, missing.with(widget.LowImportance, toneIcon(report.Caution)))
	}
	for i := len(chain.Certificates) - 1; i >= 0; i-- {
		cert := chain.Certificates[i]
		node := v.viewer.button(shorten(report.CertificateName(cert), longestName), func() { v.viewer.show(cert) })
		nodes = append(nodes, node.with(widget.MediumImportance, toneIcon(chain.Tone)))
	}

	var parts []fyne.CanvasObject
	for i, node := range nodes {
		x, y := float32(i*step)+theme.InnerPadding(), float32(i*rowHeight)+3
		put(node, x, y, node.MinSize().Width, nodeHeight)
		if parts = append(parts, node); i > 0 {
			down, across := canvas.NewRectangle(theme.Color(colorMuted)), canvas.NewRectangle(theme.Color(colorMuted))
			put(down, x-step/2, y-(rowHeight-nodeHeight), 1, rowHeight-nodeHeight/2)
			put(across, x-step/2, y+nodeHeight/2, step/2, 1)
			parts = append(parts, down, across)
		}
	}
	return container.New(placed{float32(len(nodes) * rowHeight), func(fyne.Size) {}}, parts...)
}
