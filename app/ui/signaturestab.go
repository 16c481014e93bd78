package ui

import (
	"fmt"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/fontseal/fontseal/app/internal/judge"
	"github.com/fontseal/fontseal/app/internal/report"
	"github.com/fontseal/fontseal/app/ui/dialogs"
	"github.com/fontseal/fontseal/app/ui/widgets"
	"github.com/fontseal/fontseal/dsig"
)

const noSignature = "A signature lets anyone confirm that a font comes from you and has not changed since. It leaves the outlines and every other table as they are."

// signaturesView is the tab of signers, time stamps and their chains.
type signaturesView struct {
	viewer      *dialogs.CertificateViewer
	importRoots func()
}

func (v signaturesView) list(f *judge.File) *fyne.Container {
	view := widgets.Stack(4)
	signatures := f.Signatures()
	for i, s := range signatures {
		if len(signatures) > 1 {
			view.Add(widgets.Strong(fmt.Sprintf("Signature %d of %d", i+1, len(signatures))))
		}
		view.Add(v.signature(f, s))
	}
	return view
}

// signature starts with who signed: the first fact, and the signer's chain.
func (v signaturesView) signature(f *judge.File, s judge.Signature) fyne.CanvasObject {
	facts := report.SignatureFacts(f, s)
	signer := widgets.Stack(0, widgets.FactList(facts[:1]))
	rest := widgets.Stack(4, widgets.FactList(facts[1:]))
	for _, chain := range report.Chains(f, s) {
		picture := widgets.Field(chain.Of()+" chain", v.chainPicture(chain))
		if chain.Role == report.Signer {
			signer.Add(picture)
		} else {
			rest.Add(picture)
		}
	}
	return widgets.Stack(0, signer, rest)
}

// of is the list with the background to it.
func (v signaturesView) of(f *judge.File) fyne.CanvasObject {
	view := v.list(f)
	for _, explanation := range report.Explanations(f) {
		view.Add(widgets.Muted(explanation))
	}
	if len(view.Objects) == 0 {
		view.Add(widgets.Muted(noSignature))
	}
	return view
}

// signerButton goes beside a verdict's headline, and opens the signer's certificate.
// It names the signer where the headline does not. It is nil if f, which may itself
// be nil, has no signer.
func (v signaturesView) signerButton(f *judge.File) fyne.CanvasObject {
	const longestName = 26
	s, found := report.MainSignature(f)
	if !found {
		return nil
	}
	label := "“" + widgets.Shorten(report.CertificateName(s.Certificate), longestName) + "”"
	switch {
	case f.Status() == dsig.Trusted:
		label = "Certificate"
	case f.Owns(s.Signature):
		label = "Your certificate"
	}
	return v.viewer.Button(label, func() { v.viewer.ShowSigner(f, s) }).With(widget.MediumImportance, widgets.CertificateIcon())
}

// chainPicture draws a chain as steps down from its root. Each certificate opens
// the viewer.
func (v signaturesView) chainPicture(chain report.NamedChain) fyne.CanvasObject {
	const step, rowHeight, nodeHeight, longestName = 20, 33, 28, 44
	var nodes []*widgets.Button
	if root := chain.WantedRoot(); root != "" {
		missing := v.viewer.Button("Missing: "+widgets.Shorten(root, longestName), v.importRoots)
		nodes = append(nodes, missing.With(widget.LowImportance, widgets.ToneIcon(report.Caution)))
	}
	icon := widgets.CertificateIcon()
	if chain.Tone() == report.Good {
		icon = widgets.ToneIcon(report.Good)
	}
	for _, cert := range slices.Backward(chain.Certificates) {
		node := v.viewer.Button(widgets.Shorten(report.CertificateName(cert), longestName), func() {
			v.viewer.Show(cert, chain.Standing(cert, time.Now()))
		})
		nodes = append(nodes, node.With(widget.MediumImportance, icon))
	}

	var parts []fyne.CanvasObject
	for i, node := range nodes {
		x := float32(i*step) + theme.InnerPadding()
		y := float32(i*rowHeight) + 3
		widgets.Put(node, x, y, node.MinSize().Width, nodeHeight)
		parts = append(parts, node)
		if i > 0 {
			down := canvas.NewRectangle(theme.Color(widgets.ColorMuted))
			across := canvas.NewRectangle(theme.Color(widgets.ColorMuted))
			widgets.Put(down, x-step/2, y-(rowHeight-nodeHeight), 1, rowHeight-nodeHeight/2)
			widgets.Put(across, x-step/2, y+nodeHeight/2, step/2, 1)
			parts = append(parts, down, across)
		}
	}
	return widgets.Placed(float32(len(nodes)*rowHeight), func(fyne.Size) {}, parts...)
}
